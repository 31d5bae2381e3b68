using System.Collections.Concurrent;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;

namespace Drmv.Engine.Research;

/// <summary>Runs the weekly step over a period. Runs of one replay share the radii that it has worked out.</summary>
internal sealed class Replay(WeeklyPrices table, BacktestPeriod period, CancellationToken cancellationToken)
{
    private readonly ConcurrentDictionary<object, RadiusCache> radiiByUniverse = [];

    public PointInTimePrices Prices { get; } = new(table);

    public BacktestPeriod Period => period;

    /// <summary>Steps several accounts side by side, so that each week's window is made once for all of them.</summary>
    /// <param name="batch">Options with the same <see cref="Universe.KeyOf"/>.</param>
    /// <param name="onStep">Gets a place in the batch, and that account's step.</param>
    public void Run(RebalanceOptions[] batch, Action<int, StepResult> onStep)
    {
        var accounts = Array.ConvertAll(batch, _ => Account.Unopened);
        var cache = new ReplayCache(RadiiOf(batch[0]));
        for (var week = period.FirstPurchase; week <= period.LastWeek; week = week.AddDays(7))
        {
            for (var place = 0; place < batch.Length; place++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                var step = WeeklyStep.Run(accounts[place], batch[place], Prices, new(week), cache);
                accounts[place] = step.Account;
                onStep(place, step);
            }
        }
    }

    public static RebalanceOptions WithoutCosts(RebalanceOptions options) => options with { Terms = options.Terms with { CostBps = 0, Commission = 0 } };

    public List<double> ReturnsWithoutCosts(RebalanceOptions options)
    {
        var returns = new List<double>(period.Weeks + 1);
        Run([WithoutCosts(options)], (_, step) => returns.Add(step.Week!.Valuation.Return ?? 0));
        return returns[1..];
    }

    /// <summary>Bootstraps θ on spare cores, from the last week backwards, until it reaches a week that a run has done.</summary>
    public void PrecomputeRadii(RebalanceOptions options, Func<bool> isFinished)
    {
        if (Environment.ProcessorCount == 1)
        {
            return;
        }

        var radii = RadiiOf(options);
        var next = (period.Weeks / options.RebalanceWeeks) + 1;
        Parallel.For(0, Environment.ProcessorCount - 1, _ =>
        {
            for (int decision; (decision = Interlocked.Decrement(ref next)) >= 0 && !isFinished();)
            {
                var week = period.FirstPurchase.AddDays(7 * decision * options.RebalanceWeeks);
                if (radii.Has(week, options.Strategy.Bootstrap))
                {
                    return;
                }

                if (Universe.Of(Prices.Through(week), options, week).Window is { } window)
                {
                    radii.Get(window, options.Strategy.Bootstrap);
                }
            }
        });
    }

    private RadiusCache RadiiOf(RebalanceOptions options) => radiiByUniverse.GetOrAdd(Universe.KeyOf(options), _ => new());
}
