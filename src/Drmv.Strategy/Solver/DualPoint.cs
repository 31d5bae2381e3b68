namespace Drmv.Strategy.Solver;

/// <summary>A point of the dual problem, with the dual function's gradient there.</summary>
internal sealed class DualPoint(Problem problem)
{
    /// <summary>Stands in for the risk, as z'Ax. Empty where the risk has no weight.</summary>
    public double[] Z { get; } = new double[problem.RiskWeight > 0 ? problem.Risk!.Stride : 0];

    public double[] Multipliers { get; } = new double[problem.Constraints.Length];

    /// <summary>Ax, the gradient in z.</summary>
    public double[] Exposure { get; } = new double[problem.RiskWeight > 0 ? problem.Risk!.Stride : 0];

    /// <summary>Each constraint's excess, the gradient in its multiplier.</summary>
    public double[] Excess { get; } = new double[problem.Constraints.Length];

    /// <summary>‖Ax‖.</summary>
    public double Std { get; private set; }

    /// <summary>What the Lagrangian falls short of the objective by. It is zero at the optimum.</summary>
    public double Slack { get; private set; }

    /// <summary>The largest excess, in weight.</summary>
    public double Violation { get; private set; }

    /// <summary>The dual function, given the measured weights that minimise the Lagrangian without a pull.</summary>
    public double Value(PrimalPoint primal)
    {
        var value = VectorMath.Dot(Z, Exposure) + (problem.NormWeight * primal.Norm) + VectorMath.Dot(problem.Costs, primal.Weights)
            + (problem.TradeWeight * VectorMath.Distance(primal.Weights, problem.Held));
        for (var j = 0; j < Excess.Length; j++)
        {
            value += Multipliers[j] * Excess[j];
        }

        return value;
    }

    /// <summary>Takes the gradient from the weights that minimise the Lagrangian at this point.</summary>
    public void Measure(PrimalPoint primal)
    {
        Slack = Violation = 0;
        if (Z.Length > 0)
        {
            problem.Risk!.Multiply(primal.Weights, Exposure);
            Std = VectorMath.Norm(Exposure);
            Slack = (problem.RiskWeight * Std) - VectorMath.Dot(Z, Exposure);
        }

        var traded = Excess.Length > 0 ? VectorMath.Distance(primal.Weights, problem.Held) : 0;
        for (var j = 0; j < Excess.Length; j++)
        {
            Excess[j] = problem.Constraints[j].Excess(primal.Weights, primal.Norm, traded);
            Slack += Multipliers[j] * Math.Max(0, -Excess[j] - (1e-14 * problem.Constraints[j].Unit));
            Violation = Math.Max(Violation, Excess[j] / problem.Constraints[j].Unit);
        }
    }
}
