namespace Drmv.Strategy.Solver;

/// <summary>A lower bound on the objective over every choice of so many names, from one solution's dual point.</summary>
/// <remarks>
/// With at most k weights above zero, ‖x‖ ≥ w'x for any w whose k largest entries have length 1. The Lagrangian then separates
/// by asset, and its least value takes the k assets that gain most by being held.
/// </remarks>
internal sealed class SelectionBound
{
    private readonly Problem _problem;
    private readonly LagrangianTerms _terms;
    private readonly double[] _weights;

    /// <summary>Starts from a solution, on any names, of a problem that allows them all.</summary>
    public SelectionBound(Problem problem, Solution solution)
        : this(problem, solution, solution, 0)
    {
    }

    /// <summary>Starts from a blend of two solutions' dual points, which is a dual point too.</summary>
    public SelectionBound(Problem problem, Solution first, Solution second, double share)
    {
        double Blend(double a, double b) => a + (share * (b - a));
        var (one, other) = (first.Certificate!, second.Certificate!);
        var budget = Blend(one.Budget, other.Budget);
        _problem = problem;
        _terms = new LagrangianTerms(problem.Costs.Length);
        _terms.SetLagrangian(problem, [.. one.Z.Zip(other.Z, Blend)], [.. one.Multipliers.Zip(other.Multipliers, Blend)]);
        _weights = new double[problem.Assets];
        Scores = new double[problem.Assets];
        var curvature = _terms.Norm / Blend(VectorMath.Norm(first.Weights), VectorMath.Norm(second.Weights));
        for (var asset = 0; asset < problem.Assets; asset++)
        {
            var margin = budget - _terms.Linear[asset];
            Scores[asset] = Math.Clamp(curvature * problem.Held[asset], margin - _terms.Trade, margin + _terms.Trade);
            _weights[asset] = curvature > 0 ? Math.Clamp(Scores[asset] / curvature, problem.Lower[asset], problem.Upper[asset]) : 0;
        }
    }

    /// <summary>Proportional to the weight that each asset would take at this dual point if it had no bounds.</summary>
    public double[] Scores { get; }

    public double Compute(BranchState[] states, int count)
    {
        var spare = count - states.Count(BranchState.In);
        var squares = Array.ConvertAll(_weights, weight => -weight * weight);
        var length = Math.Sqrt(-Least(squares, squares, states, spare).Value);
        var slopes = new double[_problem.Assets];
        for (var asset = 0; asset < slopes.Length; asset++)
        {
            slopes[asset] = _terms.Linear[asset] + (length > 0 ? _terms.Norm * _weights[asset] / length : 0);
        }

        // Every λ gives a bound, concave in λ. The tangents at the ends of a bracket meet near the best.
        var margin = (slopes.Max() - slopes.Min() + _terms.Trade + 1e-9) * count;
        var low = Tangent(slopes, states, spare, slopes.Min() - margin);
        var high = Tangent(slopes, states, spare, slopes.Max() + margin);
        for (var round = 0; round < 16 && low.Slope > 0 && high.Slope < 0; round++)
        {
            var budget = low.Budget + ((high.Value - low.Value - (high.Slope * (high.Budget - low.Budget))) / (low.Slope - high.Slope));
            if (!(budget > low.Budget && budget < high.Budget))
            {
                break;
            }

            var middle = Tangent(slopes, states, spare, budget);
            (low, high) = middle.Slope > 0 ? (middle, high) : (low, middle);
        }

        return Math.Max(low.Value, high.Value);
    }

    /// <summary>Sums values, and their companions, over the assets that are in and the open ones with the most negative values.</summary>
    private static (double Value, double Companion) Least(double[] values, double[] companions, BranchState[] states, int spare)
    {
        double value = 0, companion = 0;
        Span<int> open = stackalloc int[states.Length];
        Span<double> gains = stackalloc double[states.Length];
        var count = 0;
        for (var asset = 0; asset < states.Length; asset++)
        {
            if (states[asset] == BranchState.In)
            {
                value += values[asset];
                companion += companions[asset];
            }

            (open[count], gains[count]) = (asset, values[asset]);
            count += states[asset] == BranchState.Open & values[asset] < 0 ? 1 : 0;
        }

        // Those below the last value that is taken go first, and its equals fill the places left.
        var last = spare > 0 && spare < count ? OrderStatistic.Select(gains[..count], spare) : 0;
        foreach (var takesEquals in (ReadOnlySpan<bool>)[false, true])
        {
            for (var i = 0; i < count && spare > 0; i++)
            {
                if (takesEquals ? values[open[i]] == last : values[open[i]] < last)
                {
                    (value, companion, spare) = (value + values[open[i]], companion + companions[open[i]], spare - 1);
                }
            }
        }

        return (value, companion);
    }

    private (double Budget, double Value, double Slope) Tangent(double[] slopes, BranchState[] states, int spare, double budget)
    {
        var changes = new double[slopes.Length];
        var weights = new double[slopes.Length];
        for (var asset = 0; asset < slopes.Length; asset++)
        {
            var slope = slopes[asset] - budget;
            var held = _problem.Held[asset];
            var wanted = slope > _terms.Trade ? 0 : slope < -_terms.Trade ? 1 : held;
            weights[asset] = Math.Clamp(wanted, _problem.Lower[asset], _problem.Upper[asset]);
            changes[asset] = (slope * weights[asset]) + (_terms.Trade * (Math.Abs(weights[asset] - held) - held));
        }

        var (change, total) = Least(changes, weights, states, spare);
        return (budget, budget + _terms.Constant + (_terms.Trade * VectorMath.Sum(_problem.Held)) + change, 1 - total);
    }
}
