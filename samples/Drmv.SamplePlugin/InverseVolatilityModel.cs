using Drmv.Strategy;

namespace Drmv.SamplePlugin;

/// <summary>Weighs each asset by the inverse of its standard deviation over the window.</summary>
public sealed class InverseVolatilityModel : IPortfolioModel
{
    public string Name => "inverse-volatility";

    public IReadOnlyList<double> ChooseWeights(ReturnWindow window, StrategyOptions options, IReadOnlyList<double>? held)
    {
        var inverses = new double[window.Tickers.Count];
        for (var asset = 0; asset < inverses.Length; asset++)
        {
            var returns = window.ReturnsOf(asset).ToArray();
            var mean = returns.Average();
            var deviation = Math.Sqrt(returns.Average(value => (value - mean) * (value - mean)));
            inverses[asset] = deviation > 0 ? 1 / deviation : throw new InvalidOperationException($"The price of {window.Tickers[asset]} never moves.");
        }

        var total = inverses.Sum();
        return Array.ConvertAll(inverses, inverse => inverse / total);
    }
}
