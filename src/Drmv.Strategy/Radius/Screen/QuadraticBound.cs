using System.Numerics;
using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Radius.Screen;

/// <summary>Builds z'Qz + constant, where z = counts − 1, that no resample's sum of squares over some assets can exceed.</summary>
/// <remarks>
/// Term k of an asset's sum depends only on d = Cₖ − k, the sum of z over the k smallest returns. It is at most aₖ·d² + eₖ, where
/// aₖ is its greatest ratio to d² for |d| ≥ 2, and eₖ makes up the shortfall at |d| = 1, where the term is the squared gap.
/// Then Σₖ aₖ·dₖ² = Σᵢⱼ zᵢ·zⱼ·min(Aᵢ, Aⱼ), with Aⱼ the sum of the aₖ above week j's return. So all assets share one N × N matrix.
/// </remarks>
internal sealed unsafe class QuadraticBound
{
    // Stands for P[C] where no resample can reach C, so that it never gives the greatest ratio.
    private const double OutOfReach = -1e30;

    private readonly int _weeks;
    private readonly int _stride;
    private readonly double[] _lowerTriangle;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public QuadraticBound(SortedWindow window, ResampleCounts counts, (int Start, int End) assets)
    {
        var weeks = _weeks = window.Weeks;
        var margin = Vector<double>.Count;
        _stride = (weeks + margin - 1) / margin * margin;
        _lowerTriangle = new double[weeks * _stride];
        var x = new double[weeks + margin];
        var prefix = new double[margin + weeks + 1 + 2 * margin];
        prefix.AsSpan().Fill(OutOfReach);
        var inverseSquares = new double[2 * (weeks + margin) + 1];
        for (var d = 2; d <= weeks + margin; d++)
        {
            inverseSquares[weeks + margin + d] = inverseSquares[weeks + margin - d] = 1.0 / (d * d);
        }

        var curvatures = new double[weeks + margin];
        var above = new double[_stride];
        for (var asset = assets.Start; asset < assets.End; asset++)
        {
            window.Load(asset, x.AsSpan(0, weeks), prefix.AsSpan(margin));
            FindCurvatures(x, prefix.AsSpan(margin), inverseSquares.AsSpan(weeks + margin), curvatures);
            var order = window.OrderOf(asset);
            var (total, shortfall) = (0.0, 0.0);
            above[counts.SlotOf(order[weeks - 1])] = 0;
            for (var k = weeks - 1; k > 0; k--)
            {
                total += curvatures[k];
                shortfall += double.MaxNative((x[k] - x[k - 1]) * (x[k] - x[k - 1]) - curvatures[k], 0);
                above[counts.SlotOf(order[k - 1])] = total;
            }

            AddPairs(above);
            Constant += shortfall;
            SquaredRanges += (x[weeks - 1] - x[0]) * (x[weeks - 1] - x[0]);
        }
    }

    public double Constant { get; }

    /// <summary>The sum of the assets' squared ranges, which no entry of Q exceeds.</summary>
    public double SquaredRanges { get; }

    /// <summary>Q's row for a slot, up to and including the diagonal.</summary>
    public ReadOnlySpan<double> Row(int slot) => _lowerTriangle.AsSpan(slot * _stride, slot + 1);

    // The spans have margins on both sides, as lanes at the edges read past them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCurvatures(double[] x, Span<double> prefixes, Span<double> inverseSquares, double[] curvatures)
    {
        fixed (double* prefix = prefixes, inverseSquare = inverseSquares)
        {
            for (var k = 1; k < _weeks; k += Vector<double>.Count)
            {
                var upper = new Vector<double>(x, k);
                var lower = new Vector<double>(x, k - 1);
                var middle = (upper + lower) * 0.5;
                var twoSteps = upper + lower;
                nint d = 1 - k - Vector<double>.Count;
                var line = Vector.Load(prefix + k) + middle * d;

                // Two values of d at a time, so that neither maximum waits for the other.
                Vector<double> first = default, second = default;
                for (; d <= _weeks - k; d += 2)
                {
                    first = Vector.MaxNative(first, (Vector.Load(prefix + k + d) - line) * inverseSquare[d]);
                    second = Vector.MaxNative(second, (Vector.Load(prefix + k + d + 1) - line - middle) * inverseSquare[d + 1]);
                    line += twoSteps;
                }

                (2 * (upper - lower) * Vector.MaxNative(first, second)).CopyTo(curvatures, k);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPairs(double[] aboveBySlot)
    {
        fixed (double* above = aboveBySlot, matrix = _lowerTriangle)
        {
            for (nint j = 0; j < _weeks; j += Vector<double>.Count)
            {
                var columns = Vector.Load(above + j);
                var entry = matrix + j * _stride + j;
                for (var i = j; i < _weeks; i++, entry += _stride)
                {
                    (Vector.Load(entry) + Vector.MinNative(columns, new Vector<double>(above[i]))).Store(entry);
                }
            }
        }
    }
}
