using System.Collections.Concurrent;
using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>
/// The θ of each window of one price table, worked out once. It depends on the data and the date alone, so other cores can work ahead
/// of a replay, and the cells of a sweep can share it.
/// </summary>
internal sealed class RadiusCache
{
    private readonly ConcurrentDictionary<(DateOnly Week, int Window, BootstrapOptions Options), double> known = [];

    public double Get(ReturnWindow window, BootstrapOptions options) => known.GetOrAdd(
        (window.LastWeek, window.Weeks, options),
        static (key, window) => BootstrapRadius.Estimate(window, key.Options, maxThreads: 1),
        window);

    public bool Has(DateOnly week, int window, BootstrapOptions options) => known.ContainsKey((week, window, options));
}
