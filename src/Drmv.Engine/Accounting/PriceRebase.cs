using Drmv.MarketData;

namespace Drmv.Engine.Accounting;

/// <summary>
/// Joins a mark from an earlier download to today's. Vendors rescale history, so a return must be a ratio within one download.
/// </summary>
/// <param name="QuantityFactor">Multiplies a quantity to put it on today's scale.</param>
/// <param name="PriceFactor">Multiplies today's prices to keep them on the mark's scale, where the two differ only by noise.</param>
/// <param name="CorrectedClose">What the mark's close should have been, on the mark's scale, where the source has corrected it.</param>
internal readonly record struct PriceRebase(decimal QuantityFactor, double PriceFactor, decimal? CorrectedClose = null)
{
    /// <summary>Two downloads of one history differ by rounding, which must not move shares.</summary>
    private const double Noise = 0.0001;

    private static readonly PriceRebase Same = new(1, 1);

    public static PriceRebase From(Mark mark, PointInTimePrices prices, int asset) =>
        TryFrom(mark, prices, asset) ?? (prices.IsAsTraded(asset) ? Same : throw prices.Unreachable(asset, mark));

    /// <summary>Null where today's download lacks the mark's day.</summary>
    public static PriceRebase? TryFrom(Mark mark, PointInTimePrices prices, int asset)
    {
        // Only that very day will do: a neighbour's close would pass a day's move off as a rescaling.
        var weekClose = prices.CloseOf(asset, TradingCalendar.WeekOf(mark.Date));
        if ((weekClose?.Date == mark.Date ? weekClose : prices.BarOn(asset, mark.Date)) is not { } then)
        {
            return null;
        }

        var price = prices.ToMoney(asset, then.Date, then.Close);
        if (price == mark.Price)
        {
            return Same;
        }

        var ratio = mark.Price / price;
        if (IsOne((double)ratio))
        {
            return prices.IsAsTraded(asset) ? Same : new(1, (double)ratio);
        }

        return ScaleOfHistory(mark, prices.MarkOf(asset, then), (double)ratio) is { } scale
            ? new((decimal)scale, 1, price * (decimal)scale)
            : new(ratio, 1);
    }

    /// <summary>A rescaling moves all earlier closes by one ratio. Gives their ratio where it is not the mark's own, which was then corrected.</summary>
    private static double? ScaleOfHistory(Mark old, Mark today, double ratio)
    {
        double[] earlier =
        [
            .. new[] { (Old: old.Earlier.FourWeeksBefore, Today: today.Earlier.FourWeeksBefore), (Old: old.Earlier.WeekBefore, Today: today.Earlier.WeekBefore) }
                .Where(closes => closes is { Old: > 0, Today: > 0 })
                .Select(closes => ratio * closes.Old / closes.Today),
        ];
        var rounding = (2 * Noise) + RoundingOf(old.Price) + RoundingOf(today.Price);
        bool Agrees(double other) => Math.Abs((other / ratio) - 1) <= rounding;

        return earlier.All(Agrees) ? null : earlier.Any(IsOne) ? 1 : earlier.Any(Agrees) ? null : earlier[0];
    }

    /// <summary>The last digit of a price as a share of it, taking it to be quoted in cents at least.</summary>
    private static double RoundingOf(decimal price) => Math.Pow(10, -Math.Max(2, (int)price.Scale)) / (double)price;

    private static bool IsOne(double ratio) => Math.Abs(ratio - 1) <= Noise;
}
