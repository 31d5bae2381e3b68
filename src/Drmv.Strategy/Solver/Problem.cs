namespace Drmv.Strategy.Solver;

/// <summary>
/// Minimise RiskWeight‖Ax‖ + NormWeight‖x‖ + Costs'x + TradeWeight‖x − Held‖₁ over weights that sum to 1, lie between
/// Lower and Upper, and meet the Constraints. Every model is a case of it. Arrays are padded with zeros and never written to.
/// </summary>
internal sealed record Problem
{
    /// <summary>The most by which an answer may break a constraint.</summary>
    public const double LimitTolerance = 5e-10;

    /// <summary>Bounds that add up to within this of 1 pin the weights; they do not conflict.</summary>
    public const double BudgetTolerance = 1e-10;

    public required int Assets { get; init; }

    public required double[] Lower { get; init; }

    public required double[] Upper { get; init; }

    public required double[] Costs { get; init; }

    /// <summary>All zero where nothing is held.</summary>
    public required double[] Held { get; init; }

    /// <summary>Needed when <see cref="RiskWeight"/> is above zero.</summary>
    public RiskMatrix? Risk { get; init; }

    public double RiskWeight { get; init; }

    public double NormWeight { get; init; }

    public double TradeWeight { get; init; }

    public Constraint[] Constraints { get; init; } = [];

    /// <summary>Where many weights are optimal, the answer lies near these. Null stands for equal weights.</summary>
    public double[]? Start { get; init; }

    /// <summary>The largest gap that counts as proof.</summary>
    public double Tolerance => 1e-8 * Math.Max(1, RiskWeight);

    /// <summary>The same limits with nothing to minimise.</summary>
    public Problem WithoutObjective() => this with { Costs = new double[Costs.Length], RiskWeight = 0, NormWeight = 0, TradeWeight = 0 };

    public Problem With(Constraint? constraint) => constraint is null ? this : this with { Constraints = [.. Constraints, constraint] };

    public double Objective(double[] weights) =>
        (RiskWeight > 0 ? RiskWeight * Risk!.Std(weights) : 0)
        + (NormWeight * VectorMath.Norm(weights))
        + VectorMath.Dot(Costs, weights)
        + (TradeWeight > 0 ? TradeWeight * VectorMath.Distance(weights, Held) : 0);

    public bool Allows(double[] weights) =>
        VectorMath.AllAtMost(Lower, weights) && VectorMath.AllAtMost(weights, Upper) && Violation(weights) <= LimitTolerance;

    /// <summary>The most by which weights within their bounds break the budget or a constraint.</summary>
    public double Violation(double[] weights)
    {
        var violation = Math.Abs(VectorMath.Sum(weights) - 1);
        if (Constraints.Length > 0)
        {
            var norm = VectorMath.Norm(weights);
            var traded = VectorMath.Distance(weights, Held);
            foreach (var constraint in Constraints)
            {
                violation = Math.Max(violation, constraint.Excess(weights, norm, traded));
            }
        }

        return violation;
    }
}
