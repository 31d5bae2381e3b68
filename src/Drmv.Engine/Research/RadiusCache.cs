using System.Collections.Concurrent;
using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>
/// The θ of each window of one universe, worked out once. It depends on the data and the date alone, so other cores can work ahead
/// of a replay, and the cells of a sweep can share it.
/// </summary>
internal sealed class RadiusCache
{
    private readonly ConcurrentDictionary<(DateOnly Week, BootstrapOptions Options), double> known = [];

    /// <summary>The scale only multiplies θ, so one bootstrap serves every scale.</summary>
    public double Get(ReturnWindow window, BootstrapOptions options) => options.Scale * known.GetOrAdd(
        (window.LastWeek, options with { Scale = 1 }), static (key, window) => BootstrapRadius.Estimate(window, key.Options, maxThreads: 1), window);
}
