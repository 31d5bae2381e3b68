using Drmv.Strategy.Radius;
using Drmv.Strategy.Radius.Screen;
using Drmv.Strategy.Solver;

namespace Drmv.Strategy;

/// <summary>Estimates θ, the squared Wasserstein radius, by resampling a window's weeks.</summary>
/// <remarks>
/// A resample draws N whole weeks with replacement, and <see cref="BootstrapMethod"/> defines its distance from the window.
/// θ is the ⌈Quantile × Resamples⌉-th smallest distance, times Scale. It is the same to the last bit for every processor, thread
/// count and order of tickers. Safe to call from several threads at once.
/// </remarks>
public static class BootstrapRadius
{
    /// <summary>Estimates θ, on every core where the work is large enough to pay for it.</summary>
    /// <param name="window">The returns to resample.</param>
    /// <param name="options">The number of resamples, the quantile, the scale and the seed.</param>
    /// <exception cref="ArgumentException">An option is out of range, or θ is too large for a <see cref="double"/>.</exception>
    public static double Estimate(ReturnWindow window, BootstrapOptions options) => Estimate(window, options, Environment.ProcessorCount);

    /// <summary>Estimates θ on a limited number of threads.</summary>
    /// <param name="window">The returns to resample.</param>
    /// <param name="options">The number of resamples, the quantile, the scale and the seed.</param>
    /// <param name="maxThreads">One or more. With 1, all the work stays on the calling thread.</param>
    /// <exception cref="ArgumentException">An option is out of range, or θ is too large for a <see cref="double"/>.</exception>
    public static double Estimate(ReturnWindow window, BootstrapOptions options, int maxThreads) =>
        Estimate(window, options, maxThreads, RadiusPaths.Fastest);

    /// <summary>Estimates θ on a chosen path, for tests and benchmarks.</summary>
    internal static double Estimate(ReturnWindow window, BootstrapOptions options, int maxThreads, RadiusPath path)
    {
        ArgumentNullException.ThrowIfNull(window);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfLessThan(maxThreads, 1);
        var counts = ResampleCounts.For(window, options);
        var distance = options.Method == BootstrapMethod.Mean
            ? OrderStatistic.Select(MeanDistances.Compute(window, counts), options.Rank)
            : SortedDistance(window, counts, options.Rank, maxThreads, path);
        var theta = distance * options.Scale;
        return double.IsFinite(theta)
            ? theta
            : throw new ArgumentException("θ is too large to hold. Look for a wild price in the window, or lower BootstrapOptions.Scale.");
    }

    private static double SortedDistance(ReturnWindow window, ResampleCounts counts, int rank, int maxThreads, RadiusPath path)
    {
        using var sorted = new SortedWindow(window, maxThreads);
        var candidates = CandidateResamples.Find(sorted, counts, rank, path, maxThreads);
        var sums = ExactDistances.Compute(sorted, counts, candidates.Resamples, maxThreads);
        return sorted.ToDistance(OrderStatistic.Select(sums, candidates.Rank));
    }
}
