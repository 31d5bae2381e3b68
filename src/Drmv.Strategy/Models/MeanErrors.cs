using Drmv.Strategy.Radius;
using Drmv.Strategy.Solver;
using MathNet.Numerics.Statistics;

namespace Drmv.Strategy.Models;

/// <summary>The two-stage model's ε: for each asset, the 95% bootstrap quantile of the absolute error of its mean.</summary>
internal static class MeanErrors
{
    private const double Confidence = 0.95;

    // Bounds the errors that are kept at once, in numbers.
    private const int BatchSize = 1 << 20;

    /// <summary>Returns one value an asset, padded. The resamples are those that θ is drawn from.</summary>
    public static double[] Estimate(ReturnWindow window, RiskMatrix risk, BootstrapOptions options)
    {
        var counts = ResampleCounts.For(window, options);
        var draws = new byte[window.Weeks];
        var weights = new double[risk.Stride];
        var batch = Math.Min(VectorMath.Padded(BatchSize / counts.Resamples), risk.Mean.Length);
        var products = new double[batch];
        var errors = Array.ConvertAll(products, _ => new double[counts.Resamples]);
        var quantiles = new double[risk.Mean.Length];
        var rank = (int)Math.Ceiling((Confidence * counts.Resamples) - 1e-9);
        for (var first = 0; first < window.Assets; first += batch)
        {
            var size = Math.Min(batch, quantiles.Length - first);
            for (var resample = 0; resample < counts.Resamples; resample++)
            {
                counts.Read(resample, draws);
                for (var week = 0; week < draws.Length; week++)
                {
                    weights[week] = draws[week];
                }

                risk.MultiplyTransposed(weights, products.AsSpan(0, size), first);
                for (var i = 0; i < size; i++)
                {
                    errors[i][resample] = Math.Abs(products[i]);
                }
            }

            // A is already centred and divided by √N.
            for (var i = 0; i < size; i++)
            {
                quantiles[first + i] = ArrayStatistics.OrderStatisticInplace(errors[i], rank) / Math.Sqrt(window.Weeks);
            }
        }

        return quantiles;
    }
}
