using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>One week's window and θ, made once for all the accounts whose options have the same <see cref="Universe.KeyOf"/>.</summary>
internal sealed class WeekEstimates(DateOnly friday, RadiusCache radii) : IEstimateCache
{
    private Universe? universe;

    public DateOnly Week => friday;

    /// <summary>Two threads that race here make equal universes, so either may win.</summary>
    public Universe UniverseOf(PointInTimePrices prices, RebalanceOptions options, DateOnly week) => universe ??= Universe.Of(prices, options, week);

    public double RadiusOf(ReturnWindow window, BootstrapOptions options) => radii.Get(window, options);

    /// <summary>Does the work before an account asks for it.</summary>
    public void Prepare(PointInTimePrices prices, RebalanceOptions options)
    {
        if (UniverseOf(prices.Through(Week), options, Week).Window is { } window && options.BootstrapsTheta)
        {
            RadiusOf(window, options.Strategy.Bootstrap);
        }
    }
}
