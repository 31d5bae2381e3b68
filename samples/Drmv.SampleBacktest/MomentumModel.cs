using Drmv.Strategy;

namespace Drmv.SampleBacktest;

/// <summary>Holds the assets with the highest mean return in the window, in equal parts.</summary>
internal sealed class MomentumModel(int holdings) : IPortfolioModel
{
    public string Name => "momentum";

    public IReadOnlyList<double> ChooseWeights(ReturnWindow window, StrategyOptions options, IReadOnlyList<double>? held)
    {
        var assets = Enumerable.Range(0, window.Tickers.Count).ToList();
        var leaders = assets.OrderByDescending(asset => window.ReturnsOf(asset).ToArray().Average()).Take(holdings).ToList();
        return assets.ConvertAll(asset => leaders.Contains(asset) ? 1.0 / leaders.Count : 0);
    }
}
