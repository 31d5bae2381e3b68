using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Solver;

/// <summary>A damped Newton step for the dual function.</summary>
/// <remarks>
/// The Hessian is −WW', where W has a row for each week and each constraint in play, and a column for each free weight.
/// No matrix of assets by assets is formed. Rows are divided by their units, so that every unknown is a cost per unit of weight.
/// </remarks>
internal sealed class NewtonStep(Problem problem, DualPoint point) : IDisposable
{
    private readonly int _weeks = problem.RiskWeight > 0 ? problem.Risk!.Weeks : 0;
    private readonly double _riskUnit = Math.Max(problem.Risk?.TypicalStd ?? 0, 1e-12);
    private readonly List<int> _inPlay = [];
    private readonly double[] _scattered = new double[problem.Constraints.Length > 0 ? problem.Costs.Length : 0];
    private QuadraticModel? _model;
    private Householder? _basis;
    private PooledArray _columns;
    private int _height;

    public double[] Z { get; } = new double[point.Z.Length];

    public double[] Multipliers { get; } = new double[point.Multipliers.Length];

    /// <summary>The step's length, as a cost per unit of weight.</summary>
    public double Length { get; private set; }

    /// <summary>The multiplier ν of ½‖z‖² ≤ ½γ² at the step's end.</summary>
    public double BallMultiplier { get; private set; }

    private QuadraticModel Model => _model ??= new(point.Z.Length + point.Multipliers.Length);

    private Householder Basis => _basis ??= new();

    /// <summary>Finds a step that is no longer than about the reach.</summary>
    public void Find(PrimalPoint primal, double reach)
    {
        var free = primal.FreeAssets.Length;
        FillColumns(primal);
        if (_inPlay.Count > 0 || _weeks == 0 || free > Math.Min(_weeks, LowRankModel.MaxRank) || !TryFindAtLowRank(free, reach))
        {
            FindAtFullRank(free, reach);
        }
    }

    public void Dispose()
    {
        _columns.Return();
        _model?.Dispose();
        _basis?.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFindAtLowRank(int free, double reach)
    {
        Span<double> gradient = stackalloc double[_height], start = stackalloc double[_height];
        VectorMath.Scale(gradient, 1 / _riskUnit, point.Exposure);
        VectorMath.Scale(start, _riskUnit, point.Z);
        var multiplier = point.Std / (problem.RiskWeight * _riskUnit * _riskUnit);
        var damping = Math.Max(Math.Sqrt(VectorMath.SquaredDistance(gradient, start, multiplier)), 1e-15) / reach;
        if (!LowRankModel.TryMaximise(_columns.Values, free, gradient, start, problem.RiskWeight * _riskUnit, damping, ref multiplier, Z))
        {
            return false;
        }

        (Length, BallMultiplier) = (VectorMath.Norm(Z), multiplier * _riskUnit * _riskUnit);
        VectorMath.Scale(Z, 1 / _riskUnit, Z);
        Array.Clear(Multipliers);
        return true;
    }

    private void FindAtFullRank(int free, double reach)
    {
        var residual = FillModel();
        var inBall = free + 2 <= _weeks / 2 ? Compress(free) : _weeks;
        Model.Resize(inBall + _inPlay.Count, inBall);
        VectorMath.SumOuterProducts(_columns.Values.AsSpan(0, free * _height), _height, Model.Hessian);
        Model.Maximise(problem.RiskWeight * _riskUnit, Math.Max(residual, 1e-15) / reach);

        (Length, BallMultiplier) = (VectorMath.Norm(Model.Step), Model.Multiplier * _riskUnit * _riskUnit);
        Array.Clear(Z);
        for (var i = 0; i < inBall; i++)
        {
            Z[i] = Model.Step[i] / _riskUnit;
        }

        if (inBall < _weeks)
        {
            Basis.Restore(Z);
        }

        Array.Clear(Multipliers);
        for (var k = 0; k < _inPlay.Count; k++)
        {
            var j = _inPlay[k];
            var reachesZero = Model.Step[inBall + k] <= -Model.Point[inBall + k];
            Multipliers[j] = reachesZero ? -point.Multipliers[j] : Model.Step[inBall + k] / problem.Constraints[j].Unit;
        }
    }

    private Span<double> Column(int column) => _columns.Values.AsSpan(column * _height, _height);

    private void FillColumns(PrimalPoint primal)
    {
        _inPlay.Clear();
        for (var j = 0; j < point.Multipliers.Length; j++)
        {
            if (point.Multipliers[j] > 0 || point.Excess[j] > 0)
            {
                _inPlay.Add(j);
            }
        }

        // Two spare columns serve ApplyResponse, and then Compress.
        var free = primal.FreeAssets;
        _height = VectorMath.Padded(_weeks + _inPlay.Count);
        _columns.Reserve(VectorMath.Padded(free.Length + 2) * _height);
        if (_inPlay.Count > 0)
        {
            Array.Clear(_columns.Values, 0, free.Length * _height);
        }

        for (var f = 0; f < free.Length && _weeks > 0; f++)
        {
            VectorMath.Scale(Column(f)[..Z.Length], 1 / _riskUnit, problem.Risk!.Column(free[f]));
        }

        for (var k = 0; k < _inPlay.Count; k++)
        {
            FillConstraint(_weeks + k, problem.Constraints[_inPlay[k]], primal);
        }

        if (free.Length > 0)
        {
            ApplyResponse(primal);
        }
    }

    private void FillConstraint(int row, Constraint constraint, PrimalPoint primal)
    {
        Array.Clear(_scattered);
        constraint.AddTo(_scattered, 1);
        var normSlope = constraint.NormWeight / primal.Norm;
        var free = primal.FreeAssets;
        for (var f = 0; f < free.Length; f++)
        {
            var (asset, weight) = (free[f], primal.Weights[free[f]]);
            var slope = _scattered[asset] + (normSlope * weight) + Math.CopySign(constraint.TradeWeight, weight - problem.Held[asset]);
            Column(f)[row] = slope / constraint.Unit;
        }
    }

    /// <summary>
    /// Multiplies each row by the square root of how the free weights respond to their costs. Within the budget that response
    /// is the inverse of tI − (K/‖x‖³)uu', where u is the free weights less their mean.
    /// </summary>
    private void ApplyResponse(PrimalPoint primal)
    {
        var free = primal.FreeAssets;
        var total = Column(free.Length);
        var alongWeights = Column(free.Length + 1);
        total.Clear();
        alongWeights.Clear();
        double meanWeight = 0, spread = 0;
        for (var f = 0; f < free.Length; f++)
        {
            VectorMath.AddScaled(total, 1, Column(f));
            meanWeight += primal.Weights[free[f]];
        }

        meanWeight /= free.Length;
        for (var f = 0; f < free.Length; f++)
        {
            var centred = primal.Weights[free[f]] - meanWeight;
            VectorMath.AddScaled(Column(f), -1.0 / free.Length, total);
            VectorMath.AddScaled(alongWeights, centred, Column(f));
            spread += centred * centred;
        }

        var bend = primal.NormCoefficient / (primal.Norm * primal.Norm * primal.Norm);
        var flattest = Math.Max(primal.Curvature - (bend * spread), 1e-12 * primal.Curvature);
        var stretch = bend / flattest / (1 + Math.Sqrt(primal.Curvature / flattest));
        for (var f = 0; f < free.Length && bend > 0; f++)
        {
            VectorMath.AddScaled(Column(f), stretch * (primal.Weights[free[f]] - meanWeight), alongWeights);
        }

        var all = _columns.Values.AsSpan(0, free.Length * _height);
        VectorMath.Scale(all, 1 / Math.Sqrt(primal.Curvature), all);
    }

    /// <summary>Returns the length of the part of the gradient that the optimum would not have.</summary>
    private double FillModel()
    {
        var squares = 0.0;
        Model.Multiplier = _weeks > 0 ? point.Std / (problem.RiskWeight * _riskUnit * _riskUnit) : 0;
        for (var week = 0; week < _weeks; week++)
        {
            Model.Gradient[week] = point.Exposure[week] / _riskUnit;
            Model.Point[week] = point.Z[week] * _riskUnit;
            var residual = Model.Gradient[week] - (Model.Multiplier * Model.Point[week]);
            squares += residual * residual;
        }

        for (var k = 0; k < _inPlay.Count; k++)
        {
            var unit = problem.Constraints[_inPlay[k]].Unit;
            var residual = point.Excess[_inPlay[k]] / unit;
            Model.Gradient[_weeks + k] = residual;
            Model.Point[_weeks + k] = point.Multipliers[_inPlay[k]] * unit;
            squares += residual * residual;
        }

        return Math.Sqrt(squares);
    }

    /// <summary>
    /// With far more weeks than free weights, restates the model in an orthonormal basis of W's columns, the gradient and z,
    /// since the step lies in their span. So the matrix to factorise has the size of the smaller side.
    /// </summary>
    /// <returns>The size of the basis.</returns>
    private int Compress(int free)
    {
        var size = free + 2;
        Model.Gradient.AsSpan(0, _height).CopyTo(Column(free));
        Model.Point.AsSpan(0, _height).CopyTo(Column(free + 1));
        Basis.Triangulate(_columns.Values.AsSpan(0, size * _height), _height, _weeks);

        var shorter = VectorMath.Padded(size + _inPlay.Count);
        for (var f = 0; f < size; f++)
        {
            var column = Column(f);
            var packed = f < free ? _columns.Values.AsSpan(f * shorter, shorter) : f == free ? Model.Gradient : Model.Point;
            column[..size].CopyTo(packed);
            column.Slice(_weeks, _inPlay.Count).CopyTo(packed[size..]);
            packed[(size + _inPlay.Count)..].Clear();
        }

        _height = shorter;
        return size;
    }
}
