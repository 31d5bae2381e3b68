using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>Minimises ‖Ax‖.</summary>
internal sealed class MinVarianceModel() : ConvexModel(Model.MinVariance, "min-variance", ModelFeatures.None)
{
    public override Problem Formulate(ModelInputs inputs) => inputs.MinimumRisk;
}
