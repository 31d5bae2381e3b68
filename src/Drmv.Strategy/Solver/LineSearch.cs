namespace Drmv.Strategy.Solver;

/// <summary>Finds how much of a step to take, by the dual function's slope, which keeps its digits after the value has lost them.</summary>
internal sealed class LineSearch(Problem problem, DualPoint point, NewtonStep step)
{
    private readonly LagrangianTerms _change = new(problem.Costs.Length);
    private double _radialRounding;

    /// <summary>Returns the share of the step to take, and leaves its weights in <paramref name="trial"/>. Zero means no ascent.</summary>
    public double Search(PrimalPoint current, PrimalPoint trial)
    {
        _change.SetChange(problem, step.Z, step.Multipliers);

        // Between two points of the sphere, the squared length changes only by rounding, which would swamp a small slope.
        var growth = VectorMath.Dot(point.Z, step.Z) + (VectorMath.Dot(step.Z, step.Z) / 2);
        _radialRounding = Math.Abs(growth) < 1e-14 * problem.RiskWeight * problem.RiskWeight ? step.BallMultiplier * growth : 0;

        var start = Slope(current);
        var noise = 1e-15 * step.Length;
        if (!(start > -noise))
        {
            return 0;
        }

        double low = 0, high = 1, lowSlope = start, highSlope = 0, share = 1;
        for (var round = 0; round < 120; round++)
        {
            trial.Move(current, _change, share);
            var slope = Slope(trial);

            // The function is concave, so the slopes at the ends of the pieces bound the gain from below. A slope that is only just
            // negative does not: past a sharp turn near the start, it can undo the gain many times over.
            var gains = slope >= -noise
                || (share - low) * -slope <= low * lowSlope / 2
                || (slope >= -noise - (1e-4 * start) && share * -slope <= current.LeastRiseTo(trial) / 2);
            if (gains && (round == 0 || slope <= noise + (0.25 * start)))
            {
                return share;
            }

            (low, lowSlope, high, highSlope) = slope > 0 ? (share, slope, high, highSlope) : (low, lowSlope, share, slope);
            share = round % 2 == 0 ? low + ((high - low) * lowSlope / (lowSlope - highSlope)) : Middle(low, high);
        }

        trial.Move(current, _change, low);
        return low;
    }

    /// <summary>The slope can be flat on both sides of a turn that lies many powers of ten below the full step, where secants crawl.</summary>
    private static double Middle(double low, double high) => low > 0 ? Math.Sqrt(low * high) : high / 8;

    private double Slope(PrimalPoint primal) =>
        VectorMath.Dot(_change.Linear, primal.Weights)
        + (_change.Norm * primal.Norm)
        + (_change.Trade != 0 ? _change.Trade * VectorMath.Distance(primal.Weights, problem.Held) : 0)
        + _change.Constant
        - _radialRounding;
}
