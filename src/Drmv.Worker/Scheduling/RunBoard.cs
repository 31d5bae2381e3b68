using System.Collections.Concurrent;

namespace Drmv.Worker.Scheduling;

/// <summary>What this daemon knows of its own runs, and the store does not.</summary>
internal sealed class RunBoard(DateTimeOffset startedAt)
{
    private readonly ConcurrentDictionary<string, (DateOnly Week, string Message)> troubles = new();
    private readonly ConcurrentDictionary<(string Portfolio, string Outcome), long> counts = new();

    public event Action<RunReport>? RunFinished;

    public DateTimeOffset StartedAt => startedAt;

    public IReadOnlyDictionary<(string Portfolio, string Outcome), long> Counts => counts;

    /// <summary>Why a portfolio's last run here failed, if it did.</summary>
    public (DateOnly Week, string Message)? TroubleOf(string portfolio) => troubles.TryGetValue(portfolio, out var trouble) ? trouble : null;

    public void Post(RunReport report)
    {
        var name = report.Portfolio.Name;
        if (report.Failure is { } failure)
        {
            troubles[name] = (report.Week, Summary(failure));
        }
        else
        {
            troubles.TryRemove(name, out _);
        }

        counts.AddOrUpdate((name, report.OutcomeName), 1, (_, count) => count + 1);
        RunFinished?.Invoke(report);
    }

    /// <summary>A fault's stack trace is for the log alone.</summary>
    public static string Summary(Failure failure) =>
        failure.Code == ExitCode.Fault ? "A fault in drmv stopped the run. The daemon's log has the details." : failure.Message;
}
