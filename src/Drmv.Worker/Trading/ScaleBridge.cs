using Drmv.MarketData;

namespace Drmv.Worker.Trading;

/// <summary>
/// Joins a mark from an earlier download to today's. Vendors rescale history, so a return must be a ratio within one download.
/// </summary>
/// <param name="QuantityFactor">Multiplies a quantity to put it on today's scale.</param>
/// <param name="PriceFactor">Multiplies today's prices to keep them on the mark's scale, where the two differ only by noise.</param>
internal readonly record struct ScaleBridge(decimal QuantityFactor, double PriceFactor)
{
    /// <summary>Two downloads of one adjusted history differ by rounding, which must not move shares.</summary>
    private const decimal Noise = 0.0001m;

    /// <summary>An as-traded close that changes by less than this was corrected. A larger change is a split that went unreported.</summary>
    private const decimal Correction = 0.02m;

    private static readonly ScaleBridge Same = new(1, 1);

    public static ScaleBridge From(Mark mark, KnownPrices prices, int asset)
    {
        var weekClose = prices.CloseOf(asset, TradingCalendar.WeekOf(mark.Date));
        if ((weekClose?.Date == mark.Date ? weekClose : prices.BarOn(asset, mark.Date) ?? weekClose) is not { } then)
        {
            return prices.IsAsTraded(asset) ? Same : throw new MarketDataException(
                MarketDataFault.BadData,
                $"{prices.Source} has no price of {prices.TickerOf(asset)} for {mark.Date:O}, when the account last valued it. "
                + "Adjusted prices can only be compared within one download, so supply prices that include that day.");
        }

        var price = prices.MarkOf(asset, then).Price;
        if (price == mark.Price)
        {
            return Same;
        }

        var ratio = mark.Price / price;
        return (prices.IsAsTraded(asset), Math.Abs(ratio - 1)) switch
        {
            (true, < Correction) => Same,
            (false, <= Noise) => new(1, (double)ratio),
            _ => new(ratio, 1),
        };
    }
}
