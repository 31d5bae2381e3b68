using Drmv.Engine.Accounting;
using Drmv.Strategy;

namespace Drmv.Engine.Pipeline;

/// <summary>Supplies what a decision works out from the prices alone, so that a replay can share it between accounts. It changes no result.</summary>
internal interface IEstimateCache
{
    Universe UniverseOf(PointInTimePrices prices, RebalanceOptions options, DateOnly week);

    double RadiusOf(ReturnWindow window, BootstrapOptions options);
}
