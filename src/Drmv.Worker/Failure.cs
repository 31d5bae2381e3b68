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

/// <summary>Output that the user asked for could not be written.</summary>
internal sealed class OutputException(string message) : IOException(message);

/// <summary>What to tell the user about an exception.</summary>
internal readonly record struct Failure(ExitCode Code, string Message)
{
    /// <summary>The exception, where it is a fault of ours. Its stack is shown at the debug level.</summary>
    public Exception? Fault { get; init; }

    /// <summary>Set while prices are only as late as their source usually is, so that nobody is alarmed before then.</summary>
    public DateTimeOffset? ExpectedBy { get; init; }

    public static Failure Of(Exception exception)
    {
        var failure = Classify(exception);
        return failure with { Message = SettingNames.Reword(failure.Message), ExpectedBy = (exception as MarketDataException)?.ExpectedBy };
    }

    /// <summary>What OR-Tools' native library needs that the system may lack.</summary>
    public static string SolverNeeds(bool isWindows, bool isLinux) =>
        isWindows ? " On Windows it needs the Microsoft Visual C++ Redistributable (x64)."
        : isLinux ? " On Linux it needs glibc and libstdc++, so it does not run on Alpine."
        : "";

    private static Failure Classify(Exception exception) => exception switch
    {
        DrmvException known => new(known.Code, known.Message),
        SolverUnavailableException => new(ExitCode.BadUsage, exception.Message + SolverNeeds(OperatingSystem.IsWindows(), OperatingSystem.IsLinux())),
        AllocationException => new(ExitCode.NoAnswer, exception.Message),
        MarketDataException { Fault: MarketDataFault.Unavailable or MarketDataFault.Throttled } => new(ExitCode.Unreachable, exception.Message),
        MarketDataException { Fault: MarketDataFault.BadKey } => new(ExitCode.BadUsage, exception.Message),
        MarketDataException => new(ExitCode.BadData, exception.Message),
        OutputException => new(ExitCode.BadUsage, exception.Message),
        AggregateException { InnerException: { } inner } => Classify(inner),
        _ => new(ExitCode.Fault, FaultMessage(exception)) { Fault = exception },
    };

    /// <summary>It leaves out the exception's own message, which could quote a secret.</summary>
    private static string FaultMessage(Exception fault) =>
        $"This is a fault in drmv ({fault.GetType().Name}); please report it. Set Logging__LogLevel__Default=Debug to see its cause and its stack.";
}
