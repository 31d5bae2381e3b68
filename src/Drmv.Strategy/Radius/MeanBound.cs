namespace Drmv.Strategy;

/// <summary>A 95% lower bound on a portfolio's mean weekly return, which assumes that the next weeks are drawn like the window's.</summary>
/// <remarks>
/// It is μ'x − √θ‖x‖, with θ the 95% radius of <see cref="BootstrapMethod.Mean"/>. That radius covers every portfolio at once, so
/// the bound allows for weights that were chosen on the same window, which <see cref="Allocation.WorstCaseReturn"/> need not.
/// </remarks>
public static class MeanBound
{
    internal const double Confidence = 0.95;

    /// <summary>Works out the bound, whichever model and θ chose the weights.</summary>
    /// <param name="window">The returns.</param>
    /// <param name="weights">One weight for each of the window's tickers.</param>
    /// <param name="options">Gives the number of resamples and the seed. Its method, quantile and scale are not used.</param>
    /// <exception cref="ArgumentException">An option is out of range, or the weights do not fit the window.</exception>
    public static double Of(ReturnWindow window, IReadOnlyList<double> weights, BootstrapOptions options)
    {
        ArgumentNullException.ThrowIfNull(window);
        ArgumentNullException.ThrowIfNull(weights);
        ArgumentNullException.ThrowIfNull(options);
        if (weights.Count != window.Assets || !weights.All(double.IsFinite))
        {
            throw new ArgumentException("There must be one finite weight for each ticker.", nameof(weights));
        }

        var theta = BootstrapRadius.Estimate(window, options with { Method = BootstrapMethod.Mean, Quantile = Confidence, Scale = 1 });
        double earned = 0, squares = 0;
        foreach (var asset in window.SortedOrder)
        {
            foreach (var weekly in window.ReturnsOf(asset))
            {
                earned += weights[asset] * weekly;
            }

            squares += weights[asset] * weights[asset];
        }

        return (earned / window.Weeks) - Math.Sqrt(theta * squares);
    }
}
