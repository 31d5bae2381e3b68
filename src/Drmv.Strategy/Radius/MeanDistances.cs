using System.Runtime.CompilerServices;
using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Radius;

/// <summary>‖μ* − μ‖² for each resample, where μ* is its vector of means.</summary>
/// <remarks>With d the resample's counts less 1, that is ‖A'd‖²/N. Where assets outnumber weeks, d'(AA')d/N takes less work.</remarks>
internal static class MeanDistances
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Compute(ReturnWindow window, ResampleCounts counts)
    {
        using var risk = new RiskMatrix(window.Values, window.SortedOrder);
        var gram = window.Assets > window.Weeks ? risk.WeekByWeek() : null;
        var draws = new byte[window.Weeks];
        var surplus = new double[risk.Stride];
        var products = new double[gram is null ? risk.Mean.Length : risk.Stride];
        var distances = new double[counts.Resamples];
        for (var resample = 0; resample < distances.Length; resample++)
        {
            counts.Read(resample, draws);
            for (var week = 0; week < draws.Length; week++)
            {
                surplus[week] = draws[week] - 1;
            }

            if (gram is null)
            {
                risk.MultiplyTransposed(surplus, products);
            }
            else
            {
                VectorMath.DotRows(gram, risk.Stride, surplus, products);
            }

            distances[resample] = Math.Max(0, VectorMath.Dot(products, gram is null ? products : surplus)) / window.Weeks;
        }

        return distances;
    }
}
