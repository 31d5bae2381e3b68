using System.Runtime.ExceptionServices;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>Runs many variants of some options over the same prices, on all cores.</summary>
public static class Sweep
{
    /// <summary>Backtests the baseline and each variant over the same weeks, or solves a plan for each.</summary>
    /// <param name="prices">The history, with the longest window before the first purchase.</param>
    /// <param name="baseline">The unvaried options.</param>
    /// <param name="variants">The options of each cell.</param>
    /// <param name="sweep">The start, or the periods of a plan.</param>
    /// <param name="cancellationToken">Stops the sweep between weeks.</param>
    /// <exception cref="MarketDataException">The prices cannot serve one of the options.</exception>
    public static SweepResult Run(
        WeeklyPrices prices,
        RebalanceOptions baseline,
        IEnumerable<RebalanceOptions> variants,
        SweepOptions? sweep = null,
        CancellationToken cancellationToken = default)
    {
        sweep ??= new();
        RebalanceOptions[] all = [baseline, .. variants];
        var replay = sweep.PlanPeriods is null ? new Replay(prices, BacktestPeriod.Of(prices, all.MaxBy(options => options.Window)!, sweep.From)) : null;
        var cells = new SweepCell[all.Length];
        var progress = new ProgressCounter(sweep.Progress, all.Length);
        try
        {
            Parallel.For(0, all.Length, new() { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellationToken }, index =>
            {
                cells[index] = replay is null ? PlanCell(prices, all[index], sweep.PlanPeriods!.Value) : BacktestCell(replay, all[index], cancellationToken);
                progress.Advance();
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return new(prices, replay?.Period, cells[0], cells[1..]);
    }

    private static SweepCell BacktestCell(Replay replay, RebalanceOptions options, CancellationToken cancellationToken)
    {
        var weeks = replay.Run(options, null, cancellationToken);
        var statistics = AccountStatistics.Of(weeks, options.RiskFreeRate);
        return weeks.FindLast(week => week.Decision is not null) is { Decision: { } last }
            ? new(options) { Performance = statistics.Performance, Statistics = statistics, LastAllocation = last.Allocation }
            : new(options) { Statistics = statistics, Failure = $"Every week was skipped. {weeks[0].Reason}" };
    }

    private static SweepCell PlanCell(WeeklyPrices prices, RebalanceOptions options, int periods)
    {
        try
        {
            var run = PlanRun.Solve(prices, options, periods);
            return new(options) { Performance = run.Performance, LastAllocation = run.Plan.Periods[^1].Allocation, Warnings = run.Warnings };
        }
        catch (AllocationException failure)
        {
            return new(options) { Failure = failure.Message };
        }
    }
}
