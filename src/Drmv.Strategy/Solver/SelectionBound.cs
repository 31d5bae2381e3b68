namespace Drmv.Strategy.Solver;

/// <summary>A lower bound on the objective over every choice of so many names, from one solution's dual point.</summary>
/// <remarks>
/// With at most k weights above zero, ‖x‖ ≥ w'x for any w whose k largest entries have length 1. The Lagrangian then separates
/// by asset, and its least value takes the k assets that gain most by being held.
/// </remarks>
internal sealed class SelectionBound
{
    private readonly Problem _problem;
    private readonly LagrangianTerms _prices;
    private readonly double[] _response;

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
        _prices = new LagrangianTerms(problem.Costs.Length);
        _prices.SetLagrangian(problem, [.. one.Z.Zip(other.Z, Blend)], [.. one.Multipliers.Zip(other.Multipliers, Blend)]);
        _response = new double[problem.Assets];
        Appeal = new double[problem.Assets];
        var curvature = _prices.Norm / Blend(Kernel.Norm(first.Weights), Kernel.Norm(second.Weights));
        for (var asset = 0; asset < problem.Assets; asset++)
        {
            var margin = budget - _prices.Linear[asset];
            Appeal[asset] = Math.Clamp(curvature * problem.Held[asset], margin - _prices.Trade, margin + _prices.Trade);
            _response[asset] = curvature > 0 ? Math.Clamp(Appeal[asset] / curvature, problem.Lower[asset], problem.Upper[asset]) : 0;
        }
    }

    /// <summary>How much each asset would be wanted at these prices, were it free of its bounds.</summary>
    public double[] Appeal { get; }

    public double Compute(BranchState[] picks, int count)
    {
        var spare = count - picks.Count(pick => pick == BranchState.In);
        var squares = Array.ConvertAll(_response, weight => -weight * weight);
        var length = Math.Sqrt(-Least(squares, squares, picks, spare).Value);
        var slopes = new double[_problem.Assets];
        for (var asset = 0; asset < slopes.Length; asset++)
        {
            slopes[asset] = _prices.Linear[asset] + (length > 0 ? _prices.Norm * _response[asset] / length : 0);
        }

        // Every λ gives a bound, concave in λ. The tangents at the ends of a bracket meet near the best.
        var margin = (slopes.Max() - slopes.Min() + _prices.Trade + 1e-9) * count;
        var low = Tangent(slopes, picks, spare, slopes.Min() - margin);
        var high = Tangent(slopes, picks, spare, slopes.Max() + margin);
        for (var round = 0; round < 16 && low.Slope > 0 && high.Slope < 0; round++)
        {
            var budget = low.Budget + ((high.Value - low.Value - (high.Slope * (high.Budget - low.Budget))) / (low.Slope - high.Slope));
            if (!(budget > low.Budget && budget < high.Budget))
            {
                break;
            }

            var middle = Tangent(slopes, picks, spare, budget);
            (low, high) = middle.Slope > 0 ? (middle, high) : (low, middle);
        }

        return Math.Max(low.Value, high.Value);
    }

    /// <summary>Sums values, and their companions, over the assets that are in and the open ones with the most negative values.</summary>
    private static (double Value, double Companion) Least(double[] values, double[] companions, BranchState[] picks, int spare)
    {
        double value = 0, companion = 0;
        var open = new List<(double Value, double Companion)>();
        for (var asset = 0; asset < picks.Length; asset++)
        {
            if (picks[asset] == BranchState.In)
            {
                value += values[asset];
                companion += companions[asset];
            }
            else if (picks[asset] == BranchState.Open && values[asset] < 0)
            {
                open.Add((values[asset], companions[asset]));
            }
        }

        open.Sort();
        for (var i = 0; i < Math.Min(spare, open.Count); i++)
        {
            value += open[i].Value;
            companion += open[i].Companion;
        }

        return (value, companion);
    }

    private (double Budget, double Value, double Slope) Tangent(double[] slopes, BranchState[] picks, int spare, double budget)
    {
        var changes = new double[slopes.Length];
        var weights = new double[slopes.Length];
        for (var asset = 0; asset < slopes.Length; asset++)
        {
            var slope = slopes[asset] - budget;
            var held = _problem.Held[asset];
            var wanted = slope > _prices.Trade ? 0 : slope < -_prices.Trade ? 1 : held;
            weights[asset] = Math.Clamp(wanted, _problem.Lower[asset], _problem.Upper[asset]);
            changes[asset] = (slope * weights[asset]) + (_prices.Trade * (Math.Abs(weights[asset] - held) - held));
        }

        var (change, total) = Least(changes, weights, picks, spare);
        return (budget, budget + _prices.Constant + (_prices.Trade * Kernel.Sum(_problem.Held)) + change, 1 - total);
    }
}
