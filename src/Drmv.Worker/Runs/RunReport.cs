using Drmv.MarketData;
using Drmv.Worker.Live;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Runs;

internal enum RunCause
{
    Start,
    Schedule,
    FollowUp,

    /// <summary>A pass at the broker, which decides no week.</summary>
    Trade,
}

/// <summary>One run of the job for one portfolio. It has an outcome or an error.</summary>
/// <param name="Week">The latest closed week when it began.</param>
internal sealed record RunReport(PortfolioSettings Portfolio, RunCause Cause, DateOnly Week, RebalanceOutcome? Outcome, Exception? Error)
{
    public FollowUp? FollowUp { get; init; }

    public Failure? Failure => Error is null ? null : Worker.Failure.Of(Error);

    /// <summary>Whether it failed in a way that a person must mend.</summary>
    public bool NeedsAttention => Error is not null && !IsTransient(Error);

    public string OutcomeName => Outcome switch
    {
        null => "failed",
        { IsNew: false, Steps.Count: > 0 } => "settled",
        _ => Outcome.StatusName,
    };

    /// <summary>Whether an error may go away by itself, as an outage does.</summary>
    public static bool IsTransient(Exception error) => error is DrmvException { MayPass: true }
        or MarketDataException { Fault: MarketDataFault.Stale or MarketDataFault.Unavailable or MarketDataFault.Throttled };
}
