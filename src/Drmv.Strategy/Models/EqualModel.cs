namespace Drmv.Strategy.Models;

/// <summary>1/n each.</summary>
internal sealed class EqualModel() : BuiltInModel(Model.Equal, "equal", ModelFeatures.None)
{
    public override Allocation Allocate(ModelInputs inputs) => inputs.DescribeUnproved(inputs.EqualWeights()) with { Gap = 0 };
}
