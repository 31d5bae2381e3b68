namespace Drmv.Strategy.Solver;

/// <summary>The Lagrangian at a dual point, as a function of the weights: Linear'x + Norm‖x‖ + Trade‖x − held‖₁ + Constant.</summary>
internal sealed class LagrangianTerms(int length)
{
    public double[] Linear { get; } = new double[length];

    public double Norm { get; private set; }

    public double Trade { get; private set; }

    public double Constant { get; private set; }

    /// <summary>The Lagrangian at a dual point: the objective with z'Ax for its risk, plus each constraint times its multiplier.</summary>
    public void SetLagrangian(Problem problem, double[] z, double[] multipliers)
    {
        SetChange(problem, z, multipliers);
        VectorMath.AddScaled(Linear, 1, problem.Costs);
        Norm += problem.NormWeight;
        Trade += problem.TradeWeight;
    }

    /// <summary>How the Lagrangian changes with a step in the dual point.</summary>
    public void SetChange(Problem problem, double[] z, double[] multipliers)
    {
        if (problem.RiskWeight > 0)
        {
            problem.Risk!.MultiplyTransposed(z, Linear);
        }
        else
        {
            Array.Clear(Linear);
        }

        Norm = Trade = Constant = 0;
        for (var j = 0; j < multipliers.Length; j++)
        {
            if (multipliers[j] != 0)
            {
                var constraint = problem.Constraints[j];
                constraint.AddTo(Linear, multipliers[j]);
                Norm += multipliers[j] * constraint.NormWeight;
                Trade += multipliers[j] * constraint.TradeWeight;
                Constant -= multipliers[j] * constraint.Limit;
            }
        }
    }
}
