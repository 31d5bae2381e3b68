namespace Drmv.Strategy.Solver;

/// <summary>Factorises positive definite matrices as LL', over and over in the same storage.</summary>
/// <remarks>MathNet's routine is not vectorised, and it gives up where rounding spoils a pivot.</remarks>
internal sealed class Cholesky : IDisposable
{
    private PooledArray _lower;
    private double[] _inverseDiagonal = [];
    private double[] _products = [];
    private int _size;
    private int _stride;

    /// <summary>
    /// Factorises a positive semidefinite matrix plus a positive diagonal, reading the lower triangle. An infinite
    /// diagonal entry takes its row and column out, so that its unknown comes out as zero.
    /// </summary>
    public void Factorise(double[] matrix, int size, double[] diagonal)
    {
        _size = size;
        _stride = VectorMath.Padded(size);
        var length = _stride * (_stride + VectorMath.Lanes);
        if (_products.Length < _stride)
        {
            _inverseDiagonal = new double[_stride];
            _products = new double[_stride];
        }

        _lower.Reserve(length);
        var lower = _lower.Values.AsSpan(0, length);
        lower.Clear();
        for (var j = 0; j < size; j++)
        {
            var products = _products.AsSpan(0, VectorMath.Padded(size - j));
            VectorMath.DotRows(lower[(j * _stride)..], _stride, lower.Slice(j * _stride, VectorMath.Padded(j)), products);

            // Without rounding, no pivot is less than what was added to the diagonal.
            var inverse = 1 / Math.Sqrt(Math.Max(0, matrix[(j * _stride) + j] - products[0]) + diagonal[j]);
            _inverseDiagonal[j] = inverse;
            for (var i = j + 1; i < size; i++)
            {
                lower[(i * _stride) + j] = (matrix[(i * _stride) + j] - products[i - j]) * inverse;
            }
        }
    }

    /// <summary>Replaces a padded right-hand side with the solution.</summary>
    public void Solve(Span<double> values)
    {
        for (var i = 0; i < _size; i++)
        {
            values[i] = (values[i] - VectorMath.Dot(_lower.Values.AsSpan(i * _stride, VectorMath.Padded(i)), values)) * _inverseDiagonal[i];
        }

        for (var i = _size - 1; i >= 0; i--)
        {
            values[i] *= _inverseDiagonal[i];
            VectorMath.AddScaled(values[..VectorMath.Padded(i)], -values[i], _lower.Values.AsSpan(i * _stride, _stride));
        }
    }

    public void Dispose() => _lower.Return();
}
