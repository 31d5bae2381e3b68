using System.Collections.Concurrent;

namespace Drmv.Worker.Runs;

/// <summary>Counts this daemon's runs and passes, and remembers their last failures, which the store does not hold.</summary>
internal sealed class RunTracker(DateTimeOffset startedAt)
{
    private readonly ConcurrentDictionary<string, (DateOnly Week, Failure Failure)> troubles = new();
    private readonly ConcurrentDictionary<(string Portfolio, string Outcome), long> counts = new();
    private readonly ConcurrentDictionary<(string Portfolio, string Outcome), long> tradeCounts = new();
    private readonly ConcurrentDictionary<string, TradeReport> lastTrades = new();

    public event Action<RunReport>? RunFinished;

    public event Action<TradeReport>? TradeFinished;

    public DateTimeOffset StartedAt => startedAt;

    public IReadOnlyDictionary<(string Portfolio, string Outcome), long> Counts => counts;

    public IReadOnlyDictionary<(string Portfolio, string Outcome), long> TradeCounts => tradeCounts;

    /// <summary>Why a portfolio's last run here failed, if it did.</summary>
    public (DateOnly Week, Failure Failure)? TroubleOf(string portfolio) => troubles.TryGetValue(portfolio, out var trouble) ? trouble : null;

    /// <summary>Whether its last run here waited for prices that are not yet late, or whose next retry is still to come.</summary>
    public bool AwaitsPrices(string portfolio, DateTimeOffset now) => now < TroubleOf(portfolio)?.Failure.ExpectedBy + RunTiming.LongestRetry;

    /// <summary>Why the last pass here failed, until its retry is due: another daemon may make that one.</summary>
    public Failure? TradeTroubleOf(string portfolio, DateTimeOffset now) => lastTrades.GetValueOrDefault(portfolio) is { } last && now <= last.Next?.At ? last.Failure : null;

    public void Record(TradeReport report)
    {
        lastTrades[report.Portfolio.Name] = report;
        tradeCounts.AddOrUpdate((report.Portfolio.Name, report.OutcomeName), 1, (_, count) => count + 1);
        TradeFinished?.Invoke(report);
    }

    public void Record(RunReport report)
    {
        var name = report.Portfolio.Name;
        if (report.Failure is { } failure)
        {
            troubles[name] = (report.Week, failure);
        }
        else
        {
            troubles.TryRemove(name, out _);
        }

        counts.AddOrUpdate((name, report.OutcomeName), 1, (_, count) => count + 1);
        RunFinished?.Invoke(report);
    }
}
