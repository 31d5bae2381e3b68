using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>
/// The penalty form minimises γ(‖Ax‖ + √θ‖x‖) − (μ'x − √θ‖x‖). The floor form minimises ‖Ax‖ + √θ‖x‖, subject to
/// μ'x − √θ‖x‖ ≥ floor. Both add the trade penalty.
/// </summary>
internal abstract class MeanVarianceModel(Model id, string name, ModelFeatures features)
    : ConvexModel(id, name, features | ModelFeatures.MeanVariance | ModelFeatures.Gamma)
{
    /// <summary>The weight of the mean return in the objective of one period.</summary>
    public static double ReturnWeight(ModelInputs inputs) => inputs.Floor is null ? 1 : 0;

    /// <param name="inputs">The window and its options.</param>
    /// <param name="returnWeight">The weight of the mean return, which in a plan also carries the value of the later periods.</param>
    public static Problem Formulate(ModelInputs inputs, double returnWeight)
    {
        var options = inputs.Options;
        var costs = new double[inputs.Risk.Mean.Length];
        VectorMath.Scale(costs, -returnWeight, inputs.Floor is null && options.SkipWeeks > 0 ? EarlierMeans(inputs) : inputs.Risk.Mean);
        return inputs.MinimumRisk with
        {
            RiskWeight = inputs.Floor is null ? options.Gamma : 1,
            NormWeight = (inputs.Floor is null ? 1 + options.Gamma : 1) * Math.Sqrt(inputs.Theta),
            Costs = costs,
            TradeWeight = inputs.Held is null ? 0 : options.Limits.TradePenaltyBps / 10_000,
        };
    }

    public sealed override Problem Formulate(ModelInputs inputs) => Formulate(inputs, ReturnWeight(inputs));

    /// <summary>Each asset's mean return without the skipped weeks.</summary>
    private static double[] EarlierMeans(ModelInputs inputs)
    {
        var (window, skipped) = (inputs.Window, inputs.Options.SkipWeeks);
        if (skipped >= window.Weeks)
        {
            throw new ArgumentException($"StrategyOptions.SkipWeeks is {skipped}. It must be less than the window's {window.Weeks} weeks.");
        }

        var means = new double[inputs.Risk.Mean.Length];
        for (var asset = 0; asset < window.Assets; asset++)
        {
            var sum = 0.0;
            foreach (var weekly in window.ReturnsOf(window.SortedOrder[asset])[..^skipped])
            {
                sum += weekly;
            }

            means[asset] = sum / (window.Weeks - skipped);
        }

        return means;
    }
}
