using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Radius;

/// <summary>The plain counting formula in double precision. It defines θ: a screen only chooses which resamples come here.</summary>
/// <remarks>
/// With C the resample's draws among an asset's k smallest returns, the squared differences between the sorted resample and the
/// sorted sample add up to Σₖ (xₖ − xₖ₋₁)·(2(P[C] − P[k]) − (C − k)(xₖ + xₖ₋₁)). No term is negative, and a resample that equals
/// the sample gives exactly zero. Assets are added as integers, so neither their order nor the threads can change a bit.
/// </remarks>
internal static class ExactDistances
{
    public const double CyclesPerTerm = 2;

    private const int CountsPerBlock = 1 << 20;

    // An asset's sum is below 4N < 2¹⁴, so 2⁸⁰ times the sum over 10,000 assets fits 128 bits with room to spare.
    private const int CoarseBits = 32;
    private const int FineBits = 48;

    /// <summary>The sum of squared differences over all assets, in the window's scaled units, for each of the resamples.</summary>
    public static double[] Compute(SortedWindow window, ResampleCounts counts, int[] resamples, int maxThreads)
    {
        var terms = (double)window.Assets * window.Weeks * resamples.Length;
        var threads = ParallelWork.For(terms * CyclesPerTerm, maxThreads);

        // Blocks of resamples bound the memory. Threads share out the assets first, so that each asset is loaded once a block.
        var groups = Math.Min(threads, window.Assets);
        var blocks = Math.Max(threads / groups, 1 + resamples.Length * window.Weeks / CountsPerBlock);
        var totals = new Int128[resamples.Length];
        ParallelWork.Run(blocks * groups, threads, part =>
        {
            var (start, end) = ParallelWork.Share(resamples.Length, part / groups, blocks);
            var assets = ParallelWork.Share(window.Assets, part % groups, groups);
            var sums = SumBlock(window, counts, resamples.AsSpan(start..end), assets);
            lock (totals)
            {
                for (var i = 0; i < sums.Length; i++)
                {
                    totals[start + i] += sums[i];
                }
            }
        });

        var distances = new double[totals.Length];
        for (var i = 0; i < totals.Length; i++)
        {
            distances[i] = Math.ScaleB((double)totals[i], -(CoarseBits + FineBits));
        }

        return distances;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Int128[] SumBlock(SortedWindow window, ResampleCounts counts, ReadOnlySpan<int> resamples, (int Start, int End) assets)
    {
        var weeks = window.Weeks;
        var drawn = new byte[resamples.Length * weeks];
        for (var i = 0; i < resamples.Length; i++)
        {
            counts.Read(resamples[i], drawn.AsSpan(i * weeks, weeks));
        }

        var sums = new Int128[resamples.Length];
        var x = new double[weeks];
        var prefix = new double[weeks + 1];
        for (var asset = assets.Start; asset < assets.End; asset++)
        {
            window.Load(asset, x, prefix);
            var order = window.OrderOf(asset);
            for (var i = 0; i < sums.Length; i++)
            {
                sums[i] += ToFixedPoint(SumOfSquares(x, prefix, order, drawn.AsSpan(i * weeks, weeks)));
            }
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SumOfSquares(double[] x, double[] prefix, ReadOnlySpan<ushort> order, ReadOnlySpan<byte> drawn)
    {
        var running = 0;
        var sum = 0.0;
        for (var k = 1; k < x.Length; k++)
        {
            running += drawn[order[k - 1]];
            sum += (x[k] - x[k - 1]) * (2 * (prefix[running] - prefix[k]) - (running - k) * (x[k] + x[k - 1]));
        }

        return Math.Max(sum, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Int128 ToFixedPoint(double value)
    {
        var shifted = value * (1L << CoarseBits);
        var coarse = (long)shifted;
        var fine = (long)((shifted - coarse) * (1L << FineBits));
        return ((Int128)coarse << FineBits) + fine;
    }
}
