using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Worker.Prices;

/// <summary>What was read for one asset, and the paper's Table 1 for it.</summary>
/// <param name="Weeks">How many weeks have a price.</param>
/// <param name="Returns">Of the returns between neighbouring weeks that both have a price.</param>
internal sealed record AssetSummary(AssetWeeks Asset, DateOnly? FirstWeek, DateOnly? LastWeek, int Weeks, double? LastClose, ReturnDistribution Returns)
{
    public static AssetSummary Of(WeeklyPrices prices, AssetWeeks asset)
    {
        var closes = asset.AdjustedCloses.ToArray();
        var returns = ReturnDistribution.Of([.. closes.Zip(closes.Skip(1), (before, after) => (after / before) - 1).Where(double.IsFinite)]);
        var (first, last) = (Array.FindIndex(closes, double.IsFinite), Array.FindLastIndex(closes, double.IsFinite));
        return first < 0
            ? new(asset, null, null, 0, null, returns)
            : new(asset, prices.FirstWeek.AddDays(7 * first), prices.FirstWeek.AddDays(7 * last), closes.Count(double.IsFinite), closes[last], returns);
    }
}
