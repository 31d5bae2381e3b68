using Drmv.MarketData;

namespace Drmv.Engine.Accounting;

/// <summary>Some sources repeat a dead stock's last price. It looks free of risk, so it must count as having no price.</summary>
internal static class UnmovedPrices
{
    /// <summary>A week's last bar, unless it only repeats an old price.</summary>
    public static Bar? LiveCloseOf(this PointInTimePrices prices, int asset, DateOnly week, RebalanceOptions options) =>
        prices.IsUnmoved(asset, week, options) ? null : prices.CloseOf(asset, week);

    public static bool IsUnmoved(this PointInTimePrices prices, int asset, DateOnly week, RebalanceOptions options)
    {
        var closes = prices.AdjustedCloses(asset);
        var last = prices.IndexOfWeek(week);
        if (last < RebalanceOptions.UnmovedWeeks || last >= closes.Length || closes[last] != closes[last - RebalanceOptions.UnmovedWeeks])
        {
            return false;
        }

        foreach (var close in closes[(last - RebalanceOptions.UnmovedWeeks)..last])
        {
            if (close != closes[last] && !double.IsNaN(close))
            {
                return false;
            }
        }

        return !prices.MayStandStill(asset, week, options);
    }

    /// <summary>Cash and money market funds rightly do.</summary>
    public static bool MayStandStill(this PointInTimePrices prices, int asset, DateOnly week, RebalanceOptions options)
    {
        var ticker = prices.TickerOf(asset);
        return prices.CloseOf(asset, week) is { Close: 1 }
            || options.IsCashFund(ticker)
            || options.SteadyPrices.Append("CASH").Any(steady => TickerSymbol.Key(steady) == TickerSymbol.Key(ticker));
    }
}
