using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;

namespace Drmv.Engine.Research;

/// <summary>Runs the weekly step over a period. Runs of one replay share the radii that it has worked out.</summary>
internal sealed class Replay(WeeklyPrices table, BacktestPeriod period)
{
    private readonly PointInTimePrices prices = new(table);
    private readonly RadiusCache radii = new();

    public BacktestPeriod Period => period;

    /// <summary>Every week from the first purchase, without its orders.</summary>
    public List<WeekRecord> Run(RebalanceOptions options, Action<StepResult>? onStep, CancellationToken cancellationToken)
    {
        var account = Account.Unopened;
        var weeks = new List<WeekRecord>(period.Weeks + 1);
        for (var week = period.FirstPurchase; week <= period.LastWeek; week = week.AddDays(7))
        {
            cancellationToken.ThrowIfCancellationRequested();
            var step = WeeklyStep.Run(account, options, prices, new(week), radii.Get);
            account = step.Account;
            onStep?.Invoke(step);
            weeks.Add(step.Week is { Decision: { } decision } decided ? decided with { Decision = decision with { Orders = [] } } : step.Week!);
        }

        return weeks;
    }

    /// <summary>Bootstraps θ on spare cores, from the last week backwards, until it reaches a week that a run has done.</summary>
    public void PrecomputeRadii(RebalanceOptions options, Func<bool> isFinished)
    {
        if (Environment.ProcessorCount == 1)
        {
            return;
        }

        var next = (period.Weeks / options.RebalanceWeeks) + 1;
        Parallel.For(0, Environment.ProcessorCount - 1, _ =>
        {
            for (int decision; (decision = Interlocked.Decrement(ref next)) >= 0 && !isFinished();)
            {
                var week = period.FirstPurchase.AddDays(7 * decision * options.RebalanceWeeks);
                if (radii.Has(week, options.Window, options.Strategy.Bootstrap))
                {
                    return;
                }

                if (Universe.Of(prices.Through(week), options, week).Window is { } window)
                {
                    radii.Get(window, options.Strategy.Bootstrap);
                }
            }
        });
    }
}
