using MathNet.Numerics.Providers.LinearAlgebra;

namespace Drmv.Strategy.Solver;

/// <summary>Factorises positive definite matrices as LL', over and over in the same storage.</summary>
/// <remarks>
/// MathNet factorises the small ones. Its routine is not vectorised, so it falls far behind on long windows, and it gives up where
/// rounding spoils a pivot. The loop here takes over in both cases.
/// </remarks>
internal sealed class Cholesky
{
    private const int LargestForMathNet = 48;

    private double[] _packed = [];
    private double[] _lower = [];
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
        if (_lower.Length < length)
        {
            _lower = new double[length];
            _inverseDiagonal = new double[_stride];
            _products = new double[_stride];
        }

        Array.Clear(_lower, 0, length);
        if (size > LargestForMathNet || !TryMathNet(matrix, diagonal))
        {
            FactoriseInLanes(matrix, diagonal);
        }
    }

    /// <summary>Replaces a padded right-hand side with the solution.</summary>
    public void Solve(Span<double> values)
    {
        for (var i = 0; i < _size; i++)
        {
            values[i] = (values[i] - VectorMath.Dot(_lower.AsSpan(i * _stride, VectorMath.Padded(i)), values)) * _inverseDiagonal[i];
        }

        for (var i = _size - 1; i >= 0; i--)
        {
            values[i] *= _inverseDiagonal[i];
            VectorMath.AddScaled(values[..VectorMath.Padded(i)], -values[i], _lower.AsSpan(i * _stride, _stride));
        }
    }

    private bool TryMathNet(double[] matrix, double[] diagonal)
    {
        _packed = _packed.Length == _size * _size ? _packed : new double[_size * _size];
        for (var j = 0; j < _size; j++)
        {
            for (var i = j; i < _size; i++)
            {
                _packed[(j * _size) + i] = matrix[(i * _stride) + j] + (i == j ? diagonal[j] : 0);
            }
        }

        try
        {
            // The managed provider by name: a host may install a native one, whose last bits differ.
            ManagedLinearAlgebraProvider.Instance.CholeskyFactor(_packed, _size);
        }
        catch (ArgumentException)
        {
            return false;
        }

        for (var j = 0; j < _size; j++)
        {
            _inverseDiagonal[j] = 1 / _packed[(j * _size) + j];
            for (var i = j + 1; i < _size; i++)
            {
                _lower[(i * _stride) + j] = _packed[(j * _size) + i];
            }
        }

        return true;
    }

    private void FactoriseInLanes(double[] matrix, double[] diagonal)
    {
        for (var j = 0; j < _size; j++)
        {
            var products = _products.AsSpan(0, VectorMath.Padded(_size - j));
            VectorMath.DotRows(_lower.AsSpan(j * _stride), _stride, _lower.AsSpan(j * _stride, VectorMath.Padded(j)), products);

            // Without rounding, no pivot is less than what was added to the diagonal.
            var inverse = 1 / Math.Sqrt(Math.Max(0, matrix[(j * _stride) + j] - products[0]) + diagonal[j]);
            _inverseDiagonal[j] = inverse;
            for (var i = j + 1; i < _size; i++)
            {
                _lower[(i * _stride) + j] = (matrix[(i * _stride) + j] - products[i - j]) * inverse;
            }
        }
    }
}
