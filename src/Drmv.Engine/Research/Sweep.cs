using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>Runs many variants of some options over the same prices, on all cores.</summary>
public static class Sweep
{
    /// <summary>Enough cells to share the cost of a window, and few enough that their accounts stay in the processor's cache.</summary>
    private const int MaxBatch = 25;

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
        var cells = new SweepCell[all.Length];
        var progress = new ProgressCounter(sweep.Progress, all.Length);
        if (sweep.PlanPeriods is { } periods)
        {
            Cores.For(all.Length, index =>
            {
                cells[index] = PlanCell(prices, all[index], periods);
                progress.Advance();
            }, cancellationToken);
            return new(prices, null, cells[0], cells[1..]);
        }

        var replay = new Replay(prices, BacktestPeriod.Of(prices, all.MaxBy(options => options.Window)!, sweep.From), cancellationToken);
        var picker = new WalkForwardPicker(replay.Period);
        var batches = Batches(all);
        Cores.For(batches.Count, batch =>
        {
            var running = Array.ConvertAll(batches[batch], index => new RunningCell(all[index], replay.Period, picker));
            replay.Run(Array.ConvertAll(batches[batch], index => all[index]), (place, step) => running[place].Add(step));
            foreach (var (index, cell) in batches[batch].Zip(running))
            {
                cells[index] = cell.Finish();
                if (index > 0 && cells[index].Failure is null)
                {
                    picker.Offer(index, cells[index], cell.AccountsAtPicks);
                }

                progress.Advance();
            }
        }, cancellationToken);
        return new(prices, replay.Period, cells[0], cells[1..])
        {
            WalkForward = picker.Finish(cells[0], replay),
            Warnings = [.. CashRate.StaleWarnings(baseline, replay.Prices, replay.Period.LastWeek, replay.Period.Weeks)],
        };
    }

    /// <summary>Groups the cells that have the same windows, in batches small enough to keep every core busy.</summary>
    /// <remarks>The groups take turns, so that two cores seldom work out the same θ at once.</remarks>
    private static List<int[]> Batches(RebalanceOptions[] all)
    {
        var size = Math.Clamp(all.Length / (4 * Environment.ProcessorCount), 1, MaxBatch);
        var batches = Enumerable.Range(0, all.Length).GroupBy(index => Universe.KeyOf(all[index])).SelectMany(alike => alike.Chunk(size).Index());
        return [.. batches.OrderBy(batch => batch.Index).Select(batch => batch.Item)];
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

    /// <summary>The little that a sweep keeps of a backtest while it runs.</summary>
    private sealed class RunningCell(RebalanceOptions options, BacktestPeriod period, WalkForwardPicker picker)
    {
        private readonly StatisticsBuilder builder = new(options.RiskFreeRate, period.Weeks);
        private Decision? lastDecision;
        private string? firstReason;

        public List<Account> AccountsAtPicks { get; } = [];

        public void Add(StepResult step)
        {
            var week = step.Week!;
            builder.Add(step);
            lastDecision = week.Decision ?? lastDecision;
            firstReason ??= week.Reason;
            if (picker.PicksAt(week.Week))
            {
                AccountsAtPicks.Add(step.Account);
            }
        }

        public SweepCell Finish()
        {
            var statistics = builder.Build();
            return lastDecision is { } last
                ? new(options) { Performance = statistics.Performance, Statistics = statistics, LastAllocation = last.Allocation, LastCashWeight = last.CashWeight }
                : new(options) { Statistics = statistics, Failure = $"Every week was skipped. {firstReason}" };
        }
    }
}
