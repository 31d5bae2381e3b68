using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>Gives accounts that step side by side, on one thread, the same window for each week. It keeps only the latest.</summary>
internal sealed class ReplayCache(RadiusCache radii) : IEstimateCache
{
    private (DateOnly Week, Universe? Universe) latest;

    public Universe UniverseOf(PointInTimePrices prices, RebalanceOptions options, DateOnly week) =>
        (latest.Week == week ? latest : latest = (week, Universe.Of(prices, options, week))).Universe!;

    public double RadiusOf(ReturnWindow window, BootstrapOptions options) => radii.Get(window, options);
}
