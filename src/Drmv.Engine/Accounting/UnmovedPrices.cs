using Drmv.MarketData;

namespace Drmv.Engine.Accounting;

/// <summary>Some sources repeat a dead stock's last price. It looks free of risk, so it must count as having no price.</summary>
internal static class UnmovedPrices
{
    /// <summary>A week's last bar, unless it only repeats an old price.</summary>
    public static Bar? LiveCloseOf(this PointInTimePrices prices, int asset, DateOnly week, RebalanceOptions options) =>
        prices.IsUnmoved(asset, week, options) ? null : prices.CloseOf(asset, week);

    public static bool IsUnmoved(this PointInTimePrices prices, int asset, DateOnly week, RebalanceOptions options) =>
        prices.IsUnmoved(asset, prices.ClosesOf(week)[asset], options);

    public static bool IsUnmoved(this PointInTimePrices prices, int asset, in WeekClose close, RebalanceOptions options) =>
        close.IsRepeated && !prices.MayStandStill(asset, TradingCalendar.WeekOf(close.Mark.Date), options);

    /// <summary>Cash and money market funds rightly do.</summary>
    public static bool MayStandStill(this PointInTimePrices prices, int asset, DateOnly week, RebalanceOptions options)
    {
        var ticker = prices.TickerOf(asset);
        return prices.CloseOf(asset, week) is { Close: 1 }
            || options.IsCashFund(ticker)
            || options.SteadyPrices.Append("CASH").Any(steady => TickerSymbol.Key(steady) == TickerSymbol.Key(ticker));
    }
}
