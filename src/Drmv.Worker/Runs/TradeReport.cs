using Drmv.Worker.Settings;
using Drmv.Worker.Trading;

namespace Drmv.Worker.Runs;

/// <summary>One of the daemon's passes at the broker. It has an outcome or an error.</summary>
/// <param name="Next">The pass that follows. Null where only a new decision will need one.</param>
internal sealed record TradeReport(PortfolioSettings Portfolio, TradeOutcome? Outcome, Exception? Error, FollowUp? Next)
{
    public Failure? Failure => Error is null ? null : Worker.Failure.Of(Error);

    /// <summary>Whether it failed in a way that a person must mend.</summary>
    public bool NeedsAttention => Error is not null && !RunReport.IsTransient(Error);

    public string OutcomeName => Outcome?.Status.Name() ?? "failed";
}
