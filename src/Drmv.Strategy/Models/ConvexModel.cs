using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>A model that only states a <see cref="Problem"/>. The solver applies every limit, and proves the answer.</summary>
internal abstract class ConvexModel(Model id, string name, ModelFeatures features) : BuiltInModel(id, name, features | ModelFeatures.Limits)
{
    /// <summary>Adds the model's objective to <see cref="ModelInputs.MinimumRisk"/>.</summary>
    public abstract Problem Formulate(ModelInputs inputs);

    public sealed override Allocation Allocate(ModelInputs inputs) => inputs.Describe(inputs.Solver.Solve(Formulate(inputs)));

    public sealed override double Objective(ModelInputs inputs, double[] weights) => Formulate(inputs).Objective(weights);
}
