using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Drmv.Strategy.Solver;

/// <summary>
/// Finds the long, fully invested weights nearest to the held ones that have Ax = share × A·held, with some weeks left out of A.
/// They minimise ‖A(x − share·held)‖, at zero. Such weights nearly always exist where assets far outnumber weeks.
/// </summary>
/// <remarks>
/// A's columns sum to zero, so adding a constant to every entry gives one system Bx = b for the exposure and the budget together.
/// The nearest solution is x = (held + B'y)₊, and Newton's method finds y. Its matrix is BB' over the weights above zero.
/// </remarks>
internal sealed class ExposureProjection : IDisposable
{
    private const int MaxSteps = 25;
    private const double Tolerance = 1e-12;

    private readonly int _assets;
    private readonly int _weeks;
    private readonly int _stride;
    private readonly double _constant;
    private readonly double[] _held;
    private readonly double[] _columns;
    private readonly double[] _heldExposure;
    private readonly double[] _multipliers;
    private readonly double[] _residual;
    private readonly double[] _weights;
    private readonly double[] _damping;
    private readonly double[] _matrix;
    private readonly bool[] _isInMatrix;
    private readonly Cholesky _cholesky = new();
    private double _lastShare = 1;
    private bool _hasFailed;

    public ExposureProjection(RiskMatrix risk, double[] held, Range leftOut)
    {
        (_assets, _held, _constant) = (risk.Assets, held, risk.TypicalStd / Math.Sqrt(risk.Weeks));
        var (start, skipped) = leftOut.GetOffsetAndLength(risk.Weeks);
        _weeks = risk.Weeks - skipped;
        _stride = VectorMath.Padded(_weeks);
        _columns = ArrayPool<double>.Shared.Rent(_stride * held.Length);
        (_heldExposure, _multipliers, _residual, _damping) = (new double[_stride], new double[_stride], new double[_stride], new double[_stride]);
        (_weights, _isInMatrix) = (new double[held.Length], new bool[held.Length]);
        _matrix = _assets > _weeks ? new double[_stride * _stride] : [];
        _damping.AsSpan().Fill(1e-14 * _constant * _constant);
        FillColumns(risk, start, skipped);
    }

    /// <summary>Null where no such weights were found. The answer lasts until the next call, whose share must be smaller.</summary>
    public double[]? Find(double share)
    {
        // While the same weights stay above zero, y grows in proportion to the share given up.
        VectorMath.Scale(_multipliers, _lastShare < 1 ? (1 - share) / (1 - _lastShare) : 0, _multipliers);
        _lastShare = share;
        for (var step = 0; step < MaxSteps && !_hasFailed; step++)
        {
            VectorMath.DotRows(_columns, _stride, _multipliers, _weights);
            var positions = Evaluate(share);
            if (VectorMath.Norm(_residual) <= Tolerance * _constant)
            {
                return _weights;
            }

            if (positions <= _weeks)
            {
                break;
            }

            UpdateMatrix();
            _cholesky.Factorise(_matrix, _weeks, _damping);
            _cholesky.Solve(_residual);
            VectorMath.AddScaled(_multipliers, 1, _residual);
        }

        // A smaller share is harder still to reach.
        _hasFailed = true;
        return null;
    }

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(_columns);
        _cholesky.Dispose();
    }

    private Span<double> Column(int asset) => _columns.AsSpan(asset * _stride, _stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillColumns(RiskMatrix risk, int start, int skipped)
    {
        _columns.AsSpan(_assets * _stride, (_held.Length - _assets) * _stride).Clear();
        var isWeek = new double[_stride];
        isWeek.AsSpan(0, _weeks).Fill(1);
        for (var asset = 0; asset < _assets; asset++)
        {
            var whole = risk.Column(asset);
            VectorMath.Write(Column(asset))[^1] = default;
            whole[..start].CopyTo(Column(asset));
            whole[(start + skipped)..risk.Weeks].CopyTo(Column(asset)[start..]);
        }

        for (var asset = 0; asset < _assets; asset++)
        {
            VectorMath.AddScaled(Column(asset), _constant - (VectorMath.Sum(Column(asset)) / _weeks), isWeek);
            VectorMath.AddScaled(_heldExposure, _held[asset], Column(asset));
        }
    }

    /// <summary>Turns B'y into the weights, sets the residual b − Bx, and counts the weights above zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Evaluate(double share)
    {
        VectorMath.Scale(_residual, share, _heldExposure, (1 - share) * _constant);
        _residual.AsSpan(_weeks).Clear();
        var weights = VectorMath.Write(_weights);
        var held = VectorMath.Read(_held);
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = Vector256.MaxNative(weights[i] + held[i], default);
        }

        var positions = 0;
        for (var i = 0; i < weights.Length; i++)
        {
            for (var lanes = Vector256.GreaterThan(weights[i], default).ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1, positions++)
            {
                var asset = (i * VectorMath.Lanes) + BitOperations.TrailingZeroCount(lanes);
                VectorMath.AddScaled(_residual, -_weights[asset], Column(asset));
            }
        }

        return positions;
    }

    /// <summary>Adds the assets that have come above zero, and takes out those that have fallen to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateMatrix()
    {
        for (var asset = 0; asset < _assets; asset++)
        {
            if (_weights[asset] > 0 != _isInMatrix[asset])
            {
                _isInMatrix[asset] = !_isInMatrix[asset];
                VectorMath.AddOuterProduct(_matrix, _isInMatrix[asset] ? 1 : -1, Column(asset));
            }
        }
    }
}
