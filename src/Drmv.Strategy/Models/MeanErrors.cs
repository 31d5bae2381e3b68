using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Drmv.Strategy.Radius;
using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>The two-stage model's ε: for each asset, the 95% bootstrap quantile of the absolute error of its mean.</summary>
internal static class MeanErrors
{
    private const double Confidence = 0.95;

    // The errors are near normal, so about 8% of them lie beyond this many standard deviations, and the quantile among those.
    private const double TailStart = 1.75;

    // How many resamples stand side by side.
    private const int Tile = 2 * VectorMath.Lanes;

    // Bounds the counts and the errors that are kept at once, in numbers.
    private const int BatchSize = 1 << 20;

    /// <summary>Returns one value an asset, padded. The resamples are those that θ is drawn from.</summary>
    public static double[] Estimate(ReturnWindow window, RiskMatrix risk, BootstrapOptions options)
    {
        var counts = ResampleCounts.For(window, options);
        var width = (counts.Resamples + Tile - 1) / Tile * Tile;
        var chunk = Math.Min(width, BatchSize / window.Weeks / Tile * Tile);

        // Counts that fit are read once, and then a few assets at a time keep their errors in the cache.
        var batch = chunk == width ? VectorMath.Lanes : VectorMath.Padded(BatchSize / width);
        var draws = ArrayPool<double>.Shared.Rent(chunk * window.Weeks);
        var errors = ArrayPool<double>.Shared.Rent(batch * width);
        var tail = new double[counts.Resamples];
        var quantiles = new double[risk.Mean.Length];
        var rank = (int)Math.Ceiling((Confidence * counts.Resamples) - 1e-9);
        for (var first = 0; first < window.Assets; first += batch)
        {
            var size = Math.Min(batch, window.Assets - first);
            for (var start = 0; start < width; start += chunk)
            {
                var some = draws.AsSpan(0, Math.Min(chunk, width - start) * window.Weeks);
                if (first == 0 || chunk < width)
                {
                    Read(counts, start, some);
                }

                for (var i = 0; i < size; i += VectorMath.Lanes)
                {
                    Resample(risk, first + i, some, errors.AsSpan((i * width) + start), width);
                }
            }

            for (var i = 0; i < size; i++)
            {
                // A is already centred and divided by √N.
                var threshold = TailStart * VectorMath.Norm(risk.Column(first + i));
                quantiles[first + i] = Select(errors.AsSpan(i * width, counts.Resamples), rank, threshold, tail) / Math.Sqrt(window.Weeks);
            }
        }

        ArrayPool<double>.Shared.Return(draws);
        ArrayPool<double>.Shared.Return(errors);
        return quantiles;
    }

    /// <summary>Lays counts out as [tile, week, resample within the tile]. The last resample fills up the last tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Read(ResampleCounts counts, int start, Span<double> draws)
    {
        Span<byte> byWeek = stackalloc byte[counts.Weeks];
        for (var i = 0; i < draws.Length / byWeek.Length; i++)
        {
            counts.Read(Math.Min(start + i, counts.Resamples - 1), byWeek);
            var own = draws[((i / Tile * Tile * byWeek.Length) + (i % Tile))..];
            for (var week = 0; week < byWeek.Length; week++)
            {
                own[week * Tile] = byWeek[week];
            }
        }
    }

    /// <summary>Sets a row of |A'c| for each of four assets, over the counts c of the resamples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Resample(RiskMatrix risk, int asset, ReadOnlySpan<double> draws, Span<double> errors, int width)
    {
        var weeks = risk.Weeks;
        var a = risk.Column(asset)[..weeks];
        var b = risk.Column(asset + 1)[..weeks];
        var c = risk.Column(asset + 2)[..weeks];
        var d = risk.Column(asset + 3)[..weeks];
        for (var start = 0; start * weeks < draws.Length; start += Tile)
        {
            // The slice checks the bounds for the loads below.
            ref var tile = ref Unsafe.AsRef(in draws.Slice(start * weeks, Tile * weeks)[0]);
            Vector256<double> a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
            for (var week = 0; week < a.Length; week++)
            {
                var (low, high) = (Vector256.LoadUnsafe(ref tile, (nuint)week * Tile), Vector256.LoadUnsafe(ref tile, ((nuint)week * Tile) + VectorMath.Lanes));
                var value = Vector256.Create(a[week]);
                (a0, a1) = (a0 + (low * value), a1 + (high * value));
                value = Vector256.Create(b[week]);
                (b0, b1) = (b0 + (low * value), b1 + (high * value));
                value = Vector256.Create(c[week]);
                (c0, c1) = (c0 + (low * value), c1 + (high * value));
                value = Vector256.Create(d[week]);
                (d0, d1) = (d0 + (low * value), d1 + (high * value));
            }

            Store(a0, a1, errors.Slice(start, Tile));
            Store(b0, b1, errors.Slice(start + width, Tile));
            Store(c0, c1, errors.Slice(start + (2 * width), Tile));
            Store(d0, d1, errors.Slice(start + (3 * width), Tile));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<double> low, Vector256<double> high, Span<double> errors)
    {
        Vector256.Abs(low).CopyTo(errors);
        Vector256.Abs(high).CopyTo(errors[VectorMath.Lanes..]);
    }

    /// <summary>The value with the given rank, which is looked for above the threshold first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Select(Span<double> values, int rank, double threshold, double[] tail)
    {
        var above = 0;
        foreach (var value in values)
        {
            tail[above] = value;
            above += value > threshold ? 1 : 0;
        }

        var below = values.Length - above;
        return rank > below ? OrderStatistic.Select(tail.AsSpan(0, above), rank - below) : OrderStatistic.Select(values, rank);
    }
}
