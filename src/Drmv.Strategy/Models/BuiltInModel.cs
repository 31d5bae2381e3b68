namespace Drmv.Strategy.Models;

/// <summary>A model that <see cref="Model"/> names. Each one is listed in <see cref="PortfolioModels"/>.</summary>
internal abstract class BuiltInModel(Model id, string name, ModelFeatures features) : IPortfolioModel
{
    public Model Id => id;

    public string Name => name;

    public ModelFeatures Features => features;

    public IReadOnlyList<double> ChooseWeights(ReturnWindow window, StrategyOptions options, IReadOnlyList<double>? held) =>
        Allocator.Allocate(window, options.For(this), held).Weights;

    /// <exception cref="AllocationException">There is no answer.</exception>
    public abstract Allocation Allocate(ModelInputs inputs);

    /// <summary>What the model minimises, at the given weights.</summary>
    public virtual double Objective(ModelInputs inputs, double[] weights) => inputs.MeanVarianceObjective(weights);

    public override string ToString() => name;
}
