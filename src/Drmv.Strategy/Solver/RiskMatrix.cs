using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Drmv.Strategy.Solver;

/// <summary>The means μ of a window and A = (R − μ)/√N, so that a portfolio's standard deviation is ‖Ax‖.</summary>
/// <remarks>Vectors over weeks or assets are padded to whole lanes. The storage is pooled, since a replay makes one every week.</remarks>
internal sealed class RiskMatrix : IDisposable
{
    private readonly int _start;
    private readonly bool _isPooled;
    private double[] _values;

    /// <param name="returnsByAsset">All of one asset's returns, then the next's.</param>
    /// <param name="order">Which of those assets each column is.</param>
    /// <param name="isPooled">Whether its memory is borrowed until it is disposed.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RiskMatrix(ReadOnlySpan<double> returnsByAsset, int[] order, bool isPooled = true)
    {
        var assets = order.Length;
        Assets = assets;
        Weeks = returnsByAsset.Length / assets;
        Stride = VectorMath.Padded(Weeks);
        Mean = new double[VectorMath.Padded(assets)];
        var length = (Stride * Mean.Length) + VectorMath.Lanes;
        (_values, _isPooled) = (isPooled ? ArrayPool<double>.Shared.Rent(length) : new double[length], isPooled);
        _start = VectorMath.AlignedStart(_values);
        _values.AsSpan(_start + (assets * Stride), (Mean.Length - assets) * Stride).Clear();

        var scale = 1 / Math.Sqrt(Weeks);
        var share = 1.0 / Weeks;
        var spare = Vector256.Create(Stride - VectorMath.Lanes + 0.0) + Vector256<double>.Indices;
        var isWeek = Vector256.LessThan(spare, Vector256.Create((double)Weeks));
        var squares = Vector256<double>.Zero;
        for (var asset = 0; asset < assets; asset++)
        {
            var returns = returnsByAsset.Slice(order[asset] * Weeks, Weeks);
            var whole = VectorMath.Read(returns);
            var column = VectorMath.Write(_values.AsSpan(_start + (asset * Stride), Stride));
            var rest = Rest(returns, whole.Length * VectorMath.Lanes);
            var sum = rest;
            foreach (var lanes in whole)
            {
                sum += lanes;
            }

            Mean[asset] = VectorMath.Total(sum) * share;
            var mean = Vector256.Create(Mean[asset]);
            var last = ((rest - mean) * scale) & isWeek;
            column[^1] = last;
            var own = whole.Length < column.Length ? last * last : default;
            for (var i = 0; i < whole.Length; i++)
            {
                var centred = (whole[i] - mean) * scale;
                column[i] = centred;
                own += centred * centred;
            }

            squares += own;
        }

        TypicalStd = Math.Sqrt(VectorMath.Total(squares) / assets);
    }

    public int Assets { get; }

    public int Weeks { get; }

    /// <summary>The padded number of weeks.</summary>
    public int Stride { get; }

    public double[] Mean { get; }

    /// <summary>The root mean square of the assets' standard deviations.</summary>
    public double TypicalStd { get; }

    public ReadOnlySpan<double> Column(int asset) => _values.AsSpan(_start + (asset * Stride), Stride);

    /// <summary>Ax.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(ReadOnlySpan<double> weights, Span<double> product)
    {
        product.Clear();
        var lanes = VectorMath.Read(weights);
        var sums = VectorMath.Write(product);
        var columns = VectorMath.Read(_values.AsSpan(_start));
        for (var i = 0; i < lanes.Length; i++)
        {
            // Most weights are zero. Four columns at a time leave the processor fewer branches to guess.
            if (lanes[i] != default)
            {
                var four = columns.Slice(i * VectorMath.Lanes * sums.Length, VectorMath.Lanes * sums.Length);
                var (first, second, third, fourth) = (Vector256.Create(lanes[i][0]), Vector256.Create(lanes[i][1]), Vector256.Create(lanes[i][2]), Vector256.Create(lanes[i][3]));
                for (var week = 0; week < sums.Length; week++)
                {
                    sums[week] = sums[week] + (four[week] * first) + (four[sums.Length + week] * second)
                        + (four[(2 * sums.Length) + week] * third) + (four[(3 * sums.Length) + week] * fourth);
                }
            }
        }
    }

    /// <summary>A'z, for as many assets from the first as the product has room for.</summary>
    public void MultiplyTransposed(ReadOnlySpan<double> z, Span<double> product, int first = 0) =>
        VectorMath.DotRows(_values.AsSpan(_start + (first * Stride)), Stride, z, product);

    /// <summary>AA', in rows of <see cref="Stride"/>.</summary>
    public double[] WeekByWeek()
    {
        var gram = new double[Stride * Stride];
        VectorMath.SumOuterProducts(_values.AsSpan(_start, Assets * Stride), Stride, gram);
        for (var row = 0; row < Stride; row++)
        {
            for (var column = 0; column < row; column++)
            {
                gram[(column * Stride) + row] = gram[(row * Stride) + column];
            }
        }

        return gram;
    }

    public double Std(ReadOnlySpan<double> weights)
    {
        Span<double> product = stackalloc double[Stride];
        Multiply(weights, product);
        return VectorMath.Norm(product);
    }

    public void Dispose()
    {
        if (_isPooled && _values.Length > 0)
        {
            ArrayPool<double>.Shared.Return(_values);
            _values = [];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Rest(ReadOnlySpan<double> values, int start) => (values.Length - start) switch
    {
        0 => default,
        1 => Vector256.Create(values[start], 0, 0, 0),
        2 => Vector256.Create(values[start], values[start + 1], 0, 0),
        _ => Vector256.Create(values[start], values[start + 1], values[start + 2], 0),
    };
}
