using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Worker.Prices;

namespace Drmv.Worker.Research;

/// <summary>A stretch of history to fold the pipeline over.</summary>
/// <param name="FirstPurchase">The close before the first week whose return is earned.</param>
internal sealed record Replay(WeeklyPrices Table, PointInTimePrices Prices, DateOnly FirstPurchase, DateOnly LastWeek)
{
    private readonly RadiusCache radii = new();

    public DateOnly FirstWeek => FirstPurchase.AddDays(7);

    /// <summary>The number of weeks whose returns are earned.</summary>
    public int Weeks => (LastWeek.DayNumber - FirstPurchase.DayNumber) / 7;

    /// <summary>The prices that a replay between these dates reads.</summary>
    /// <param name="rules">Those with the longest window, where several are replayed.</param>
    public static PriceRange RangeOf(RebalanceOptions rules, DateOnly? from, DateOnly? to) => new()
    {
        From = from is { } first ? TradingCalendar.WeekOf(first).AddDays(-7 * rules.WeeksRead) : null,
        To = to is { } last ? rules.Calendar.WeekAsOf(last) : null,
    };

    /// <param name="from">Null starts as early as the prices allow.</param>
    public static Replay Over(WeeklyPrices table, RebalanceOptions rules, DateOnly? from)
    {
        var prices = new PointInTimePrices(table);
        var wanted = from is { } first ? TradingCalendar.WeekOf(first).AddDays(-7) : table.FirstWeek;
        if (wanted >= table.LastWeek && from is not null)
        {
            throw new MarketDataException(
                MarketDataFault.BadData, $"No week from {from:O} is in range: the last whole one is {table.LastWeek:O}. Choose an earlier --from.");
        }

        var earliest = wanted;
        while (earliest < table.LastWeek && Universe.Of(prices.Through(earliest), rules, earliest).Window is null)
        {
            earliest = earliest.AddDays(7);
        }

        if (earliest >= table.LastWeek)
        {
            throw Universe.TooLittleHistory(prices, rules, table.LastWeek.AddDays(-7));
        }

        return from is null || earliest == wanted ? new(table, prices, earliest, table.LastWeek) : throw new MarketDataException(
            MarketDataFault.BadData,
            $"Too little history in {table.Source} to start on {from:O} with a window of {rules.Window} weeks. "
            + $"Use --from {earliest.AddDays(7):O} or later, leave --from out, or lower Strategy:Window.");
    }

    /// <summary>Each week's step in turn, from the first purchase to the last week's decision.</summary>
    public IEnumerable<StepResult> Run(RebalanceOptions rules, CancellationToken cancellationToken)
    {
        var account = Account.Unopened;
        for (var week = FirstPurchase; week <= LastWeek; week = week.AddDays(7))
        {
            cancellationToken.ThrowIfCancellationRequested();
            var step = WeeklyStep.Run(account, rules, Prices, new(week), radii.Get);
            account = step.Account;
            yield return step;
        }
    }

    /// <summary>Bootstraps θ from the last week backwards on spare cores, until it meets the replay coming forwards.</summary>
    public void WorkAhead(RebalanceOptions rules, Func<bool> isOver)
    {
        if (!rules.BootstrapsTheta || Environment.ProcessorCount == 1)
        {
            return;
        }

        var next = (Weeks / rules.RebalanceWeeks) + 1;
        Parallel.For(0, Environment.ProcessorCount - 1, _ =>
        {
            for (int decision; (decision = Interlocked.Decrement(ref next)) >= 0 && !isOver();)
            {
                var week = FirstPurchase.AddDays(7 * decision * rules.RebalanceWeeks);
                if (radii.Has(week, rules.Window, rules.Strategy.Bootstrap))
                {
                    return;
                }

                if (Universe.Of(Prices.Through(week), rules, week).Window is { } window)
                {
                    radii.Get(window, rules.Strategy.Bootstrap);
                }
            }
        });
    }
}
