using Drmv.Strategy;

namespace Drmv.Worker.Storage.Format;

/// <summary>A plug-in's model as the store knows it: by name alone, so that its decisions can be read without the plug-in.</summary>
internal sealed record StoredPluginModel(string Name) : IPortfolioModel
{
    public IReadOnlyList<double> ChooseWeights(ReturnWindow window, StrategyOptions options, IReadOnlyList<double>? held) =>
        throw new InvalidOperationException($"The plug-in that has the model {Name} is not loaded.");
}
