using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>A model that divides by each asset's variance, and so must leave out an asset whose return never varies.</summary>
internal abstract class RiskBasedModel(Model id, string name) : BuiltInModel(id, name, ModelFeatures.None)
{
    // Less than this is the rounding of a constant return.
    private const double MinStd = 1e-10;

    public sealed override Allocation Allocate(ModelInputs inputs)
    {
        var varies = Enumerable.Range(0, inputs.Window.Assets).ToLookup(asset => VectorMath.Norm(inputs.Risk.Column(asset)) > MinStd);
        int[] assets = [.. varies[true]];
        if (assets.Length == 0)
        {
            throw new AllocationException(
                AllocationFailure.ModelFailed, $"The model {Name} weighs assets by their risk, and no asset's return varies in the window. Check the prices.");
        }

        var sizes = Size(inputs.Risk, assets);
        var total = sizes.Sum();
        var weights = new double[inputs.Risk.Mean.Length];
        for (var i = 0; i < assets.Length; i++)
        {
            weights[assets[i]] = sizes[i] / total;
        }

        return inputs.DescribeUnproved(weights) with
        {
            Warnings = [.. varies[false].Select(asset =>
                $"The model {Name} gives {inputs.Window.SortedTickers[asset]} no weight, because its return does not vary in the window.")],
        };
    }

    /// <summary>One number for each of the given assets, to which its weight is proportional.</summary>
    protected abstract double[] Size(RiskMatrix risk, int[] assets);
}
