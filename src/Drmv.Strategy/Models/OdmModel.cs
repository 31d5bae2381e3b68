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
        var held = inputs.Held ?? inputs.EqualWeights();
        var limits = inputs.MinimumRisk with { Start = held };
        var heldReturns = new double[inputs.Window.Weeks];
        Earn(inputs.Window, held, 0, heldReturns);

        var rate = TradeRates[0];
        var least = double.PositiveInfinity;
        foreach (var (candidate, returns) in TradeRates.Zip(HeldOutReturns(inputs, limits, heldReturns)))
        {
            var variance = ArrayStatistics.PopulationVariance(returns);
            if (variance < least * (1 - 1e-7))
            {
                (rate, least) = (candidate, variance);
            }
        }

        return limits with { Risk = inputs.Own(Shifted(inputs.Window, heldReturns, rate, 0, 0)) };
    }

    /// <summary>For each τ, what each week earns under the weights that were fitted without its fold.</summary>
    private static double[][] HeldOutReturns(ModelInputs inputs, Problem limits, double[] heldReturns)
    {
        // The folds only choose τ. A search for names in each would cost sixty times the decision.
        var solver = inputs.Solver with { Limits = inputs.Solver.Limits.WithoutPositionCount() };
        var capped = solver.MaxTurnover is { } cap ? limits.With(Constraint.Turnover(cap)) : limits;
        var window = inputs.Window;
        var returns = Array.ConvertAll(TradeRates, _ => new double[window.Weeks]);
        var (length, longer) = Math.DivRem(window.Weeks, Folds);
        for (int fold = 0, start = 0, end; start < window.Weeks; fold++, start = end)
        {
            end = start + length + (fold < longer ? 1 : 0);
            using var projection = new ExposureProjection(inputs.Risk, limits.Start!, start..end);
            for (var i = 0; i < TradeRates.Length; i++)
            {
                if (projection.Find(1 - TradeRates[i]) is not { } weights || !capped.Allows(weights))
                {
                    using var risk = Shifted(window, heldReturns, TradeRates[i], start, end);
                    weights = solver.Solve(limits with { Risk = risk }).Solution.Weights;
                }

                Earn(window, weights, start, returns[i].AsSpan(start..end));
            }
        }

        return returns;
    }

    /// <summary>
    /// The risk of returns less (1 − τ) times the held portfolio's, without the weeks from start to end. Since the weights sum
    /// to 1, its ‖Ax‖ is the model's objective.
    /// </summary>
    private static RiskMatrix Shifted(ReturnWindow window, double[] heldReturns, double rate, int start, int end)
    {
        var weeks = window.Weeks - (end - start);
        var shifted = new double[weeks * window.Assets];
        for (var asset = 0; asset < window.Assets; asset++)
        {
            var returns = window.ReturnsOf(asset);
            for (var i = 0; i < weeks; i++)
            {
                var week = i < start ? i : i + end - start;
                shifted[(asset * weeks) + i] = returns[week] - ((1 - rate) * heldReturns[week]);
            }
        }

        return new RiskMatrix(shifted, window.SortedOrder);
    }

    /// <summary>Adds the portfolio's returns, from the given week on.</summary>
    private static void Earn(ReturnWindow window, double[] weights, int start, Span<double> earned)
    {
        for (var asset = 0; asset < window.Assets; asset++)
        {
            var returns = window.ReturnsOf(window.SortedOrder[asset]).Slice(start, earned.Length);
            for (var week = 0; week < returns.Length; week++)
            {
                earned[week] += weights[asset] * returns[week];
            }
        }
    }
}
