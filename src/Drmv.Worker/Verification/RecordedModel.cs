using Drmv.Strategy;

namespace Drmv.Worker.Verification;

/// <summary>Stands in for a plug-in that is not loaded. It repeats the stored weights, so that all that follows from them is still checked.</summary>
internal sealed class RecordedModel(string name, Allocation stored) : IPortfolioModel
{
    public string Name => name;

    public ModelFeatures Features => stored.Theta > 0 ? ModelFeatures.Radius : ModelFeatures.None;

    public IReadOnlyList<double> ChooseWeights(ReturnWindow window, StrategyOptions options, IReadOnlyList<double>? held) => stored.Weights;
}
