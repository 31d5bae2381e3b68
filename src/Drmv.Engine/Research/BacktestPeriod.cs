using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;

namespace Drmv.Engine.Research;

/// <summary>The weeks that a backtest covers, each named by its Friday.</summary>
public sealed record BacktestPeriod
{
    private BacktestPeriod(DateOnly firstPurchase, DateOnly lastWeek) => (FirstPurchase, LastWeek) = (firstPurchase, lastWeek);

    /// <summary>The week of the first decision, which is the one before <see cref="FirstWeek"/>.</summary>
    public DateOnly FirstPurchase { get; }

    /// <summary>The first week whose return is earned.</summary>
    public DateOnly FirstWeek => FirstPurchase.AddDays(7);

    /// <summary>The last week whose return is earned.</summary>
    public DateOnly LastWeek { get; }

    /// <summary>The number of weeks whose returns are earned.</summary>
    public int Weeks => (LastWeek.DayNumber - FirstPurchase.DayNumber) / 7;

    /// <summary>Finds the period that ends with the prices.</summary>
    /// <param name="prices">The history, with the window that comes before the first purchase.</param>
    /// <param name="options">Those with the longest window, where several are replayed.</param>
    /// <param name="from">A day in the first week. Null starts as early as the prices allow.</param>
    /// <exception cref="MarketDataException">The prices are too short for the window, or for that start.</exception>
    public static BacktestPeriod Of(WeeklyPrices prices, RebalanceOptions options, DateOnly? from = null)
    {
        ArgumentNullException.ThrowIfNull(prices);
        ArgumentNullException.ThrowIfNull(options);
        var view = new PointInTimePrices(prices);
        var wanted = from is { } first ? TradingCalendar.WeekOf(first).AddDays(-7) : prices.FirstWeek;
        if (wanted >= prices.LastWeek && from is not null)
        {
            throw new MarketDataException(
                MarketDataFault.BadData,
                $"No week from {from:O} is in range: the last whole one is {prices.LastWeek:O}. Choose an earlier BacktestOptions.From.");
        }

        var earliest = wanted;
        while (earliest < prices.LastWeek && Universe.Of(view.Through(earliest), options, earliest).Window is null)
        {
            earliest = earliest.AddDays(7);
        }

        if (earliest >= prices.LastWeek)
        {
            throw Universe.TooLittleHistory(view, options, prices.LastWeek.AddDays(-7));
        }

        return from is null || earliest == wanted ? new(earliest, prices.LastWeek) : throw new MarketDataException(
            MarketDataFault.BadData,
            $"Too little history in {prices.Source} to start on {from:O} with a window of {options.Window} weeks. "
            + $"Use BacktestOptions.From {earliest.AddDays(7):O} or later, leave BacktestOptions.From out, or lower RebalanceOptions.Window.");
    }
}
