namespace Drmv.Strategy.Solver;

internal enum SolveStatus
{
    /// <summary>Neither of the others could be shown.</summary>
    NotProved,

    /// <summary>The weights meet the limits, and the gap is within tolerance.</summary>
    Proved,

    /// <summary>No weights meet the limits.</summary>
    Infeasible,
}

/// <summary>How a solve ended. Only a proved one has weights.</summary>
internal sealed record Solution(SolveStatus Status)
{
    public static Solution NotProved { get; } = new(SolveStatus.NotProved);

    public static Solution Infeasible { get; } = new(SolveStatus.Infeasible);

    public bool IsProved => Status == SolveStatus.Proved;

    /// <summary>The problem that the certificate speaks of.</summary>
    public Problem? Problem { get; init; }

    /// <summary>Padded to whole lanes.</summary>
    public double[] Weights { get; init; } = [];

    public Certificate? Certificate { get; init; }

    public double Objective { get; init; } = double.PositiveInfinity;

    public double LowerBound { get; init; } = double.NegativeInfinity;

    /// <summary>Whether negligible weights or trades remain, because removing them would break a limit or the proof.</summary>
    public bool HasNegligibleWeights { get; init; }

    /// <summary>Under a position count, a lower bound over every choice of names.</summary>
    public double? SelectionBound { get; init; }

    /// <summary>Rounding can put the bound a little above the objective.</summary>
    public double Gap => Math.Max(0, Objective - LowerBound);

    /// <summary>Checks weights against a certificate. This is the only way to a proved solution.</summary>
    public static Solution Certify(Problem problem, double[] weights, Certificate certificate)
    {
        // Snapped weights are tried first, but a negligible weight can be the very one that meets a limit.
        var bound = certificate.LowerBound(problem);
        foreach (var threshold in (ReadOnlySpan<double>)[WeightSnapping.Threshold, WeightSnapping.Threshold / 100, 0])
        {
            var clean = WeightSnapping.Snap(problem, weights, threshold);
            var objective = problem.Objective(clean);

            // Where the numbers are so large that their rounding exceeds the tolerance, a small gap proves nothing.
            var gap = Math.Max(0, objective - bound) + (1e-15 * Math.Abs(bound));
            if (problem.Violation(clean) <= Problem.LimitTolerance && gap <= problem.Tolerance)
            {
                return new(SolveStatus.Proved)
                {
                    Problem = problem,
                    Weights = clean,
                    Certificate = certificate,
                    Objective = objective,
                    LowerBound = bound,
                    HasNegligibleWeights = threshold < WeightSnapping.Threshold,
                };
            }
        }

        return NotProved;
    }
}
