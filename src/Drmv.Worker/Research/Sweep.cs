using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Strategy;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Research;

/// <summary>One backtest or plan of a sweep.</summary>
/// <param name="Values">One for each axis. Empty for the unvaried settings.</param>
internal sealed record SweepCell(IReadOnlyList<string> Values, PortfolioSettings Portfolio)
{
    /// <summary>Null where there was no proved answer at all: see <see cref="Failure"/>.</summary>
    public PerformanceSummary? Performance { get; init; }

    /// <summary>Set for a backtest.</summary>
    public AccountStatistics? History { get; init; }

    /// <summary>The last target that the backtest or the plan arrived at.</summary>
    public Allocation? LastAllocation { get; init; }

    public string? Failure { get; init; }

    /// <summary>A plan's warnings.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>A figure by which cells are compared.</summary>
/// <param name="Key">Its name in JSON.</param>
internal sealed record SweepFigure(string Key, string Label, Func<PerformanceSummary, double?> Read)
{
    public static IReadOnlyList<SweepFigure> All { get; } =
    [
        new("finalWealth", "Final wealth", performance => performance.FinalWealth),
        new("stdWeekly", "Standard deviation", performance => performance.StdWeekly),
        new("sharpe", "Sharpe ratio", performance => performance.Sharpe),
        new("maxDrawdown", "Largest drawdown", performance => performance.MaxDrawdown),
    ];

    public double? Of(SweepCell cell) => cell.Performance is { } performance ? Read(performance) : null;

    /// <summary>The change from the unvaried settings, as a fraction of their figure's size. Null where that is 0.</summary>
    public double? Relative(SweepCell cell, SweepCell unvaried) =>
        Of(unvaried) is { } reference and not 0 ? (Of(cell) - reference) / Math.Abs(reference) : null;
}

/// <param name="Periods">Set for a sweep of plans.</param>
/// <param name="Replay">Set for a sweep of backtests.</param>
/// <param name="Cells">Every combination of values, the last axis changing fastest.</param>
internal sealed record SweepResult(
    WeeklyPrices Prices, int? Periods, Replay? Replay, IReadOnlyList<SweepAxis> Axes, SweepCell Unvaried, IReadOnlyList<SweepCell> Cells)
{
    /// <summary>The cell with the highest Sharpe ratio.</summary>
    public SweepCell? Best => Cells.Where(cell => cell.Performance?.Sharpe is not null).MaxBy(cell => cell.Performance!.Sharpe);
}

/// <summary>Runs a grid of settings over the same prices, on all cores.</summary>
internal static class Sweep
{
    private const int MaxCells = 10_000;

    /// <summary>The unvaried settings, and then each combination.</summary>
    public static List<SweepCell> Grid(SettingsRequest request, PortfolioSettings unvaried, IReadOnlyList<SweepAxis> axes)
    {
        if (axes.CountBy(axis => axis.Path, StringComparer.OrdinalIgnoreCase).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            var note = repeated.EndsWith(":Scale", StringComparison.Ordinal) ? " Changing a bootstrapped Theta by a share varies Scale." : "";
            throw new DrmvException(ExitCode.BadUsage, $"--vary names {repeated} twice.{note} List all its values in one --vary.");
        }

        if (axes.Aggregate(1.0, (cells, axis) => cells * axis.Values.Count) is > MaxCells and var count)
        {
            throw new DrmvException(ExitCode.BadUsage, $"The grid has {count:N0} cells, and the limit is {MaxCells:N0}. Vary fewer values.");
        }

        var combinations = axes.Aggregate(
            (IEnumerable<string[]>)[[]], (grid, axis) => grid.SelectMany(_ => axis.Values, (values, value) => (string[])[.. values, value]));
        return
        [
            new([], unvaried),
            .. combinations.Select(values => new SweepCell(
                values, SettingsLoader.Load(request with { Variation = [.. axes.Select(axis => axis.Path).Zip(values)] }).OnePortfolio())),
        ];
    }

    public static SweepCell Backtest(SweepCell cell, Replay replay, CancellationToken cancellationToken)
    {
        var weeks = replay.Run(cell.Portfolio.Rules, cancellationToken).Select(step => Research.Backtest.WithoutOrders(step.Week!)).ToList();
        var history = AccountStatistics.Of(weeks, cell.Portfolio.Rules.RiskFreeRate);
        return weeks.FindLast(week => week.Decision is not null) is { Decision: { } last }
            ? cell with { Performance = history.Performance, History = history, LastAllocation = last.Allocation }
            : cell with { History = history, Failure = $"Every week was skipped. {weeks[0].Reason}" };
    }

    public static SweepCell Plan(SweepCell cell, WeeklyPrices prices, int periods)
    {
        try
        {
            var run = PlanRun.Solve(cell.Portfolio, prices, periods);
            return cell with { Performance = run.Performance, LastAllocation = run.Plan.Periods[^1].Allocation, Warnings = run.Warnings };
        }
        catch (AllocationException failure)
        {
            return cell with { Failure = failure.Message };
        }
    }

    public static SweepCell[] RunAll(IReadOnlyList<SweepCell> cells, Func<SweepCell, SweepCell> run, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var results = new SweepCell[cells.Count];
        var done = 0;
        var options = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellationToken };
        Parallel.For(0, cells.Count, options, index =>
        {
            results[index] = run(cells[index]);
            progress?.Report((double)Interlocked.Increment(ref done) / cells.Count);
        });
        return results;
    }
}
