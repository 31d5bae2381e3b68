using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Worker.Plugins;

/// <summary>The models and feeds that plug-ins add. No two of a kind share a name.</summary>
internal sealed record PluginSet(IReadOnlyList<IPortfolioModel> Models, IReadOnlyList<IPriceFeedFactory> Feeds)
{
    public static PluginSet None { get; } = new([], []);

    public IPortfolioModel? FindModel(string name) => Models.FirstOrDefault(model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public IPriceFeedFactory? FindFeed(string name) => Feeds.FirstOrDefault(feed => feed.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
