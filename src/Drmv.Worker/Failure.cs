using Drmv.Engine.Sizing;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Worker;

internal enum ExitCode
{
    Done = 0,

    /// <summary>A fault of ours, or <c>verify</c> found a difference.</summary>
    Fault = 1,
    BadUsage = 2,
    BadData = 3,
    NoAnswer = 4,

    /// <summary>A feed, the store or the broker cannot be reached.</summary>
    Unreachable = 5,

    /// <summary>The broker filled only some of the orders.</summary>
    PartlyDone = 6,
}

/// <summary>A failure that the user can mend. The message names the cause and the fix.</summary>
internal sealed class DrmvException(ExitCode code, string message) : Exception(message)
{
    public ExitCode Code { get; } = code;

    /// <summary>Whether waiting may be all that it needs, as with a server that is down and unlike a store that is damaged.</summary>
    public bool MayPass { get; init; }
}

/// <summary>What to tell the user about an exception.</summary>
internal readonly record struct Failure(ExitCode Code, string Message)
{
    public static Failure Of(Exception exception)
    {
        var failure = Classify(exception);
        return failure with { Message = SettingNames.Reword(failure.Message) };
    }

    private static Failure Classify(Exception exception) => exception switch
    {
        DrmvException known => new(known.Code, known.Message),
        SolverUnavailableException => new(ExitCode.BadUsage, exception.Message),
        AllocationException => new(ExitCode.NoAnswer, exception.Message),
        MarketDataException { Fault: MarketDataFault.Unavailable or MarketDataFault.Throttled } => new(ExitCode.Unreachable, exception.Message),
        MarketDataException { Fault: MarketDataFault.BadKey } => new(ExitCode.BadUsage, exception.Message),
        MarketDataException => new(ExitCode.BadData, exception.Message),
        OverflowException => new(ExitCode.BadData, "The amounts are too large to count. Check the prices, the quantities and the cash for a wrong unit."),

        // Files that are read, feeds and the store all word their own failures, so what is left is output: a full disk or a lost share.
        IOException => new(ExitCode.BadUsage, $"The output cannot be written: {exception.Message}. Free some space, or send it elsewhere."),
        AggregateException { InnerException: { } inner } => Classify(inner),
        _ => new(ExitCode.Fault, $"This is a fault in drmv; please report it. {exception}"),
    };
}
