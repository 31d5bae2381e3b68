using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>Minimises γ‖Ax‖ + (ε − μ)'x, where ε is the bootstrapped error of each mean.</summary>
internal sealed class TwoStageModel() : ConvexModel(Model.TwoStage, "two-stage", ModelFeatures.Gamma)
{
    public override Problem Formulate(ModelInputs inputs)
    {
        var worstLosses = MeanErrors.Estimate(inputs.Window, inputs.Risk, inputs.Options.Bootstrap);
        VectorMath.AddScaled(worstLosses, -1, inputs.Risk.Mean);
        return inputs.MinimumRisk with { RiskWeight = inputs.Options.Gamma, Costs = worstLosses };
    }
}
