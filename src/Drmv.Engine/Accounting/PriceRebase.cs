using Drmv.MarketData;

namespace Drmv.Engine.Accounting;

/// <summary>
/// Joins a mark from an earlier download to today's. Vendors rescale history, so a return must be a ratio within one download.
/// </summary>
/// <param name="QuantityFactor">Multiplies a quantity to put it on today's scale.</param>
/// <param name="PriceFactor">Multiplies today's prices to keep them on the mark's scale, where the two differ only by noise.</param>
internal readonly record struct PriceRebase(decimal QuantityFactor, double PriceFactor)
{
    /// <summary>Two downloads of one history differ by rounding, which must not move shares.</summary>
    private const decimal Noise = 0.0001m;

    private static readonly PriceRebase Same = new(1, 1);

    public static PriceRebase From(Mark mark, PointInTimePrices prices, int asset)
    {
        // Only that very day will do: a neighbour's close would pass a day's move off as a rescaling.
        var weekClose = prices.CloseOf(asset, TradingCalendar.WeekOf(mark.Date));
        if ((weekClose?.Date == mark.Date ? weekClose : prices.BarOn(asset, mark.Date)) is not { } then)
        {
            return prices.IsAsTraded(asset) ? Same : throw prices.Unreachable(asset, mark);
        }

        var price = prices.MarkOf(asset, then).Price;
        if (price == mark.Price)
        {
            return Same;
        }

        var ratio = mark.Price / price;
        return Math.Abs(ratio - 1) > Noise ? new(ratio, 1) : prices.IsAsTraded(asset) ? Same : new(1, (double)ratio);
    }
}
