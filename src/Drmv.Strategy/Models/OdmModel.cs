using Drmv.Strategy.Solver;
using MathNet.Numerics.Statistics;

namespace Drmv.Strategy.Models;

/// <summary>Olivares-Nadal and DeMiguel's model: minimise ‖A(x − (1 − τ)·held)‖, with τ chosen by cross-validation.</summary>
internal sealed class OdmModel() : ConvexModel(Model.Odm, "odm", ModelFeatures.None)
{
    private const int Folds = 10;
    private static readonly double[] TradeRates = [0, 0.005, 0.01, 0.025, 0.05, 0.1];

    public override Problem Formulate(ModelInputs inputs)
    {
        var (window, limits, held) = (inputs.Window, inputs.MinimumRisk, inputs.Held ?? inputs.EqualWeights());

        // The folds only choose τ. A search for names in each would cost sixty times the decision.
        var convex = inputs.Solver with { Limits = inputs.Solver.Limits.WithoutPositionCount() };
        var rate = TradeRates[0];
        var least = double.PositiveInfinity;
        foreach (var candidate in TradeRates)
        {
            var variance = HeldOutReturns(window, convex, limits, held, candidate).PopulationVariance();
            if (variance < least * (1 - 1e-7))
            {
                (rate, least) = (candidate, variance);
            }
        }

        return limits with { Risk = inputs.Own(Shifted(window, held, rate, 0, 0)), Start = held };
    }

    private static double[] HeldOutReturns(ReturnWindow window, LimitedSolver solver, Problem limits, double[] held, double rate)
    {
        var returns = new double[window.Weeks];
        var (length, longer) = Math.DivRem(window.Weeks, Folds);
        for (int fold = 0, start = 0; start < window.Weeks; fold++)
        {
            var end = start + length + (fold < longer ? 1 : 0);
            using var risk = Shifted(window, held, rate, start, end);
            var weights = solver.Solve(limits with { Risk = risk, Start = held }).Solution.Weights;
            for (; start < end; start++)
            {
                returns[start] = Earned(window, weights, start);
            }
        }

        return returns;
    }

    /// <summary>
    /// The risk of returns less (1 − τ) times the held portfolio's, without the weeks from start to end. Since the weights sum
    /// to 1, its ‖Ax‖ is the model's objective.
    /// </summary>
    private static RiskMatrix Shifted(ReturnWindow window, double[] held, double rate, int start, int end)
    {
        int[] weeks = [.. Enumerable.Range(0, window.Weeks).Where(week => week < start || week >= end)];
        var kept = Array.ConvertAll(weeks, week => (1 - rate) * Earned(window, held, week));
        var shifted = new double[weeks.Length * window.Assets];
        for (var asset = 0; asset < window.Assets; asset++)
        {
            var returns = window.ReturnsOf(asset);
            for (var i = 0; i < weeks.Length; i++)
            {
                shifted[(asset * weeks.Length) + i] = returns[weeks[i]] - kept[i];
            }
        }

        return new RiskMatrix(shifted, window.SortedOrder);
    }

    private static double Earned(ReturnWindow window, double[] weights, int week)
    {
        var sum = 0.0;
        for (var asset = 0; asset < window.Assets; asset++)
        {
            sum += weights[asset] * window.ReturnsOf(window.SortedOrder[asset])[week];
        }

        return sum;
    }
}
