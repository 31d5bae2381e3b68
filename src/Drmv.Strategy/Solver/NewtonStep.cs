using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Drmv.Strategy.Solver;

/// <summary>A damped Newton step for the dual function.</summary>
/// <remarks>
/// The Hessian is −WW', where W has a row for each week and each constraint in play, and a column for each free weight.
/// No matrix of assets by assets is formed. Rows are divided by their units, so that every unknown is a cost per unit of weight.
/// </remarks>
internal sealed class NewtonStep(Problem problem, DualPoint point)
{
    private readonly int _weeks = problem.RiskWeight > 0 ? problem.Risk!.Weeks : 0;
    private readonly double _riskUnit = Math.Max(problem.Risk?.TypicalStd ?? 0, 1e-12);
    private readonly QuadraticModel _model = new(point.Z.Length + point.Multipliers.Length);
    private readonly List<int> _free = [];
    private readonly List<int> _inPlay = [];
    private readonly double[] _scattered = new double[problem.Costs.Length];
    private double[] _rows = [];
    private int _width;

    public double[] Z { get; } = new double[point.Z.Length];

    public double[] Multipliers { get; } = new double[point.Multipliers.Length];

    /// <summary>The step's length, as a cost per unit of weight.</summary>
    public double Length { get; private set; }

    /// <summary>The multiplier ν of ½‖z‖² ≤ ½γ² at the step's end.</summary>
    public double BallMultiplier => _model.BallMultiplier * _riskUnit * _riskUnit;

    /// <summary>Finds a step that is no longer than about the reach.</summary>
    public void Find(PrimalPoint primal, double reach)
    {
        FillRows(primal);
        var residual = FillModel();
        var basis = _weeks > 128 && _free.Count + 2 < _weeks / 2 ? Compress() : null;
        var inBall = basis?.ColumnCount ?? _weeks;
        var size = inBall + _inPlay.Count;
        _model.Resize(size, inBall);
        FillHessian(size);
        _model.Maximise(problem.RiskWeight * _riskUnit, Math.Max(residual, 1e-15) / reach);

        Length = VectorMath.Norm(_model.Step);
        var stepInBall = basis is null ? _model.Step : (basis * new DenseVector(_model.Step[..inBall])).ToArray();
        for (var week = 0; week < _weeks; week++)
        {
            Z[week] = stepInBall[week] / _riskUnit;
        }

        Array.Clear(Multipliers);
        for (var k = 0; k < _inPlay.Count; k++)
        {
            var j = _inPlay[k];
            var reachesZero = _model.Step[inBall + k] <= -_model.Point[inBall + k];
            Multipliers[j] = reachesZero ? -point.Multipliers[j] : _model.Step[inBall + k] / problem.Constraints[j].Unit;
        }
    }

    private Span<double> Row(int row) => _rows.AsSpan(row * _width, _width);

    private void FillRows(PrimalPoint primal)
    {
        _free.Clear();
        for (var asset = 0; asset < problem.Assets; asset++)
        {
            if (primal.IsFree(asset))
            {
                _free.Add(asset);
            }
        }

        _inPlay.Clear();
        for (var j = 0; j < point.Multipliers.Length; j++)
        {
            if (point.Multipliers[j] > 0 || point.Excess[j] > 0)
            {
                _inPlay.Add(j);
            }
        }

        // Two spare rows serve ApplyResponse.
        _width = VectorMath.Padded(_free.Count);
        var length = VectorMath.Padded(_weeks + _inPlay.Count + 2) * _width;
        _rows = _rows.Length < length ? new double[length] : _rows;
        Array.Clear(_rows, 0, length);
        for (var f = 0; f < _free.Count && _weeks > 0; f++)
        {
            var column = problem.Risk!.Column(_free[f]);
            for (var week = 0; week < _weeks; week++)
            {
                _rows[(week * _width) + f] = column[week];
            }
        }

        for (var k = 0; k < _inPlay.Count; k++)
        {
            FillConstraint(Row(_weeks + k), problem.Constraints[_inPlay[k]], primal);
        }

        if (_free.Count > 0)
        {
            ApplyResponse(primal);
        }
    }

    private void FillConstraint(Span<double> row, Constraint constraint, PrimalPoint primal)
    {
        Array.Clear(_scattered);
        constraint.AddTo(_scattered, 1);
        var normSlope = constraint.NormWeight / primal.Norm;
        for (var f = 0; f < _free.Count; f++)
        {
            var asset = _free[f];
            var weight = primal.Weights[asset];
            row[f] = _scattered[asset] + (normSlope * weight) + Math.CopySign(constraint.TradeWeight, weight - problem.Held[asset]);
        }
    }

    /// <summary>
    /// Multiplies each row by the square root of how the free weights respond to their costs. Within the budget that response
    /// is the inverse of tI − (K/‖x‖³)uu', where u is the free weights less their mean.
    /// </summary>
    private void ApplyResponse(PrimalPoint primal)
    {
        var rows = _weeks + _inPlay.Count;
        var ones = Row(rows);
        var centred = Row(rows + 1);
        for (var f = 0; f < _free.Count; f++)
        {
            ones[f] = 1;
            centred[f] = primal.Weights[_free[f]];
        }

        VectorMath.AddScaled(centred, -VectorMath.Sum(centred) / _free.Count, ones);
        var bend = primal.NormCoefficient / (primal.Norm * primal.Norm * primal.Norm);
        var flattest = Math.Max(primal.Curvature - (bend * VectorMath.Dot(centred, centred)), 1e-12 * primal.Curvature);
        var stretch = bend / flattest / (1 + Math.Sqrt(primal.Curvature / flattest));
        var scale = 1 / Math.Sqrt(primal.Curvature);
        for (var i = 0; i < rows; i++)
        {
            var row = Row(i);
            VectorMath.AddScaled(row, -VectorMath.Sum(row) / _free.Count, ones);
            VectorMath.AddScaled(row, stretch * VectorMath.Dot(row, centred), centred);
            VectorMath.Scale(row, scale / (i < _weeks ? _riskUnit : problem.Constraints[_inPlay[i - _weeks]].Unit), row);
        }
    }

    /// <summary>Returns the length of the part of the gradient that the optimum would not have.</summary>
    private double FillModel()
    {
        var squares = 0.0;
        _model.BallMultiplier = _weeks > 0 ? point.Std / (problem.RiskWeight * _riskUnit * _riskUnit) : 0;
        for (var week = 0; week < _weeks; week++)
        {
            _model.Gradient[week] = point.Exposure[week] / _riskUnit;
            _model.Point[week] = point.Z[week] * _riskUnit;
            var residual = _model.Gradient[week] - (_model.BallMultiplier * _model.Point[week]);
            squares += residual * residual;
        }

        for (var k = 0; k < _inPlay.Count; k++)
        {
            var unit = problem.Constraints[_inPlay[k]].Unit;
            var residual = point.Excess[_inPlay[k]] / unit;
            _model.Gradient[_weeks + k] = residual;
            _model.Point[_weeks + k] = point.Multipliers[_inPlay[k]] * unit;
            squares += residual * residual;
        }

        return Math.Sqrt(squares);
    }

    /// <summary>
    /// With far more weeks than free weights, restates the model in an orthonormal basis of W's columns, the gradient and z,
    /// since the step lies in their span. So the matrix to factorise has the size of the smaller side.
    /// </summary>
    private Matrix<double> Compress()
    {
        var count = _free.Count;
        var spanning = DenseMatrix.Create(
            _weeks,
            count + 2,
            (week, f) => f < count ? _rows[(week * _width) + f] : f == count ? _model.Gradient[week] : _model.Point[week]);
        var factors = spanning.QR(QRMethod.Thin);
        var reduced = factors.R;
        for (var i = 0; i < count + 2; i++)
        {
            for (var f = 0; f < count; f++)
            {
                _rows[(i * _width) + f] = reduced[i, f];
            }

            _model.Gradient[i] = reduced[i, count];
            _model.Point[i] = reduced[i, count + 1];
        }

        Array.Copy(_rows, _weeks * _width, _rows, (count + 2) * _width, _inPlay.Count * _width);
        Array.Copy(_model.Gradient, _weeks, _model.Gradient, count + 2, _inPlay.Count);
        Array.Copy(_model.Point, _weeks, _model.Point, count + 2, _inPlay.Count);
        return factors.Q;
    }

    private void FillHessian(int size)
    {
        // A band of rows stays in the cache while the later rows pass by.
        const int Band = 32;
        var stride = VectorMath.Padded(size);
        for (var first = 0; first < size; first += Band)
        {
            for (var i = first; i < size; i++)
            {
                var products = _model.Hessian.AsSpan((i * stride) + first, Math.Min(Band, VectorMath.Padded(i + 1 - first)));
                VectorMath.DotRows(_rows.AsSpan(first * _width), _width, Row(i), products);
            }
        }
    }
}
