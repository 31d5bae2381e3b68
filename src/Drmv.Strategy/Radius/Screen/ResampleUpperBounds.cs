using System.Numerics;
using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Radius.Screen;

/// <summary>For each resample, a number that its sum of squares cannot exceed, from one quadratic form in its counts.</summary>
internal sealed unsafe class ResampleUpperBounds
{
    /// <summary>Keeps each thread's N × N matrix near 8 MB.</summary>
    public const int MaxWeeks = 1_040;

    private const int MaxMatrices = 8;
    private const double CyclesPerAssetAndPair = 0.7;
    private const double CyclesPerResampleAndPair = 0.08;
    private const double SingleRounding = 1.0 / (1 << 24);

    private readonly CountTiles _tiles;
    private readonly float[] _coefficients;
    private readonly double _constant;

    public ResampleUpperBounds(SortedWindow window, ResampleCounts counts, CountTiles tiles, int maxThreads)
    {
        _tiles = tiles;
        var threads = ParallelWork.For(Cycles(window, counts.Resamples), Math.Min(maxThreads, MaxMatrices));
        var parts = new QuadraticBound[threads];
        ParallelWork.Run(threads, threads, part => parts[part] = new QuadraticBound(window, counts, ParallelWork.Share(window.Assets, part, threads)));
        _coefficients = ToCoefficients(parts, window.Weeks);

        // Double precision loses less than this. Each aₖ is off by some N² roundings and each entry of Q by n more,
        // and they are multiplied by at most (2N)².
        var pairs = (double)window.Weeks * window.Weeks;
        var doubleRounding = Math.ScaleB(pairs * (pairs + window.Assets), -48);
        _constant = doubleRounding;
        foreach (var part in parts)
        {
            _constant += part.Constant + doubleRounding * part.SquaredRanges;
        }

        Values = new double[counts.Resamples];
        ParallelWork.Run(threads, threads, part => Evaluate(ParallelWork.Share(tiles.Count, part, threads)));
    }

    public double[] Values { get; }

    /// <summary>Roughly what the upper bounds cost.</summary>
    public static double Cycles(SortedWindow window, int resamples) =>
        (CyclesPerAssetAndPair * window.Assets + CyclesPerResampleAndPair * resamples) * window.Weeks * window.Weeks;

    /// <summary>The coefficients of zᵢ·zⱼ for j ≤ i, row after row, raised to cover all rounding in single precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] ToCoefficients(QuadraticBound[] parts, int weeks)
    {
        var matrix = new double[weeks * (weeks + 1) / 2];
        var rowMeans = new double[weeks];
        var mean = 0.0;
        foreach (var part in parts)
        {
            for (int i = 0, entry = 0; i < weeks; i++)
            {
                var row = part.Row(i);
                for (var j = 0; j <= i; j++, entry++)
                {
                    matrix[entry] += row[j];
                    var share = (j == i ? 0.5 : 1) * row[j] / weeks;
                    rowMeans[i] += share;
                    rowMeans[j] += share;
                    mean += 2 * share / weeks;
                }
            }
        }

        // As z sums to zero, taking out the row and column means changes no value, but leaves far less to round.
        var coefficients = new float[matrix.Length];
        var rowSizes = new double[weeks];
        for (int i = 0, entry = 0; i < weeks; i++)
        {
            for (var j = 0; j <= i; j++, entry++)
            {
                matrix[entry] += mean - rowMeans[i] - rowMeans[j];
                coefficients[entry] = (float)(2 * matrix[entry]);
                rowSizes[i] += Math.Abs(matrix[entry]);
                rowSizes[j] += Math.Abs(matrix[entry]);
            }
        }

        // Each product meets fewer than 2N + 4 roundings, and Σᵢⱼ |Qᵢⱼ·zᵢ·zⱼ| ≤ Σᵢ rowSizeᵢ·zᵢ².
        for (var i = 0; i < weeks; i++)
        {
            var diagonal = i * (i + 3) / 2;
            coefficients[diagonal] = (float)(matrix[diagonal] + 1.01 * SingleRounding * (2 * weeks + 4) * rowSizes[i]);
        }

        return coefficients;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate((int Start, int End) tiles)
    {
        var weeks = _tiles.Weeks;
        var group = 4 * Vector<float>.Count;

        // At most 266 kB. Aligned, so that no load straddles two cache lines.
        var room = stackalloc Vector<float>[4 * weeks + 1];
        var z = (Vector<float>*)((nint)(room + 1) & -Vector<byte>.Count);
        var totals = stackalloc Vector<float>[4];
        var end = Math.Min(tiles.End * CountTiles.Width, Values.Length);
        for (var first = tiles.Start * CountTiles.Width; first < end; first += group)
        {
            totals[0] = totals[1] = totals[2] = totals[3] = default;
            var entry = 0;
            for (var i = 0; i < weeks; i++)
            {
                var own = z + 4 * i;
                var (drawn0, drawn1, drawn2, drawn3) = _tiles.ReadVectors(first, i);
                own[0] = drawn0 - Vector<float>.One;
                own[1] = drawn1 - Vector<float>.One;
                own[2] = drawn2 - Vector<float>.One;
                own[3] = drawn3 - Vector<float>.One;
                Vector<float> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
                for (var other = z; other <= own; other += 4)
                {
                    var coefficient = new Vector<float>(_coefficients[entry++]);
                    sum0 = Vector.MultiplyAddEstimate(coefficient, other[0], sum0);
                    sum1 = Vector.MultiplyAddEstimate(coefficient, other[1], sum1);
                    sum2 = Vector.MultiplyAddEstimate(coefficient, other[2], sum2);
                    sum3 = Vector.MultiplyAddEstimate(coefficient, other[3], sum3);
                }

                totals[0] += sum0 * own[0];
                totals[1] += sum1 * own[1];
                totals[2] += sum2 * own[2];
                totals[3] += sum3 * own[3];
            }

            for (var lane = 0; lane < Math.Min(group, end - first); lane++)
            {
                Values[first + lane] = ((float*)totals)[lane] + _constant;
            }
        }
    }
}
