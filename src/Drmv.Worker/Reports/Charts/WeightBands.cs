using Drmv.Strategy;

namespace Drmv.Worker.Reports.Charts;

/// <summary>One layer of a chart of stacked weights.</summary>
/// <param name="Shares">Its weight in each of the targets.</param>
internal sealed record WeightBand(string Name, ChartColor Color, double[] Shares);

/// <summary>One target in a chart of stacked weights.</summary>
/// <param name="CashWeight">The share that is set aside. The allocation's weights divide the rest.</param>
internal readonly record struct WeightColumn(Allocation Allocation, double CashWeight = 0);

/// <summary>Sorts the weights of any number of assets into few enough layers to tell apart.</summary>
internal static class WeightBands
{
    public const int MaxNamed = 9;

    /// <summary>Up to this many other assets make one layer.</summary>
    private const int MaxLumped = 10;

    /// <summary>The ranks that each layer of the others spans, within one target.</summary>
    private static readonly (string Name, int From, int To)[] Ranks =
    [
        ("Others: the largest five", 0, 5),
        ("the next ten", 5, 15),
        ("the next twenty-five", 15, 40),
        ("the rest", 40, int.MaxValue),
    ];

    /// <summary>
    /// The assets with the largest mean weights by name, and then the others. Where those are many they are split by their rank in
    /// each target, which shows how concentrated it was even when no name stays for long.
    /// </summary>
    public static List<WeightBand> Of(IReadOnlyList<Allocation> targets)
    {
        var held = MeanWeights(targets).ConvertAll(asset => asset.Ticker);
        var named = held.Take(MaxNamed).Select((ticker, index) => new WeightBand(ticker, ChartColor.Band1 + (byte)index, new double[targets.Count])).ToList();
        var otherCount = held.Count - named.Count;
        var ranks = otherCount > MaxLumped ? Ranks : [(otherCount == 1 ? held[^1] : $"{otherCount} others", 0, int.MaxValue)];
        var firstColor = ranks.Length > 1 ? ChartColor.Other1 : ChartColor.Other3;
        var others = ranks.Select((rank, index) => new WeightBand(rank.Name, firstColor + (byte)index, new double[targets.Count])).ToList();
        var byTicker = named.ToDictionary(band => band.Name, StringComparer.OrdinalIgnoreCase);
        for (var column = 0; column < targets.Count; column++)
        {
            var rest = new List<double>();
            foreach (var (ticker, weight) in Held(targets[column]))
            {
                if (byTicker.TryGetValue(ticker, out var band))
                {
                    band.Shares[column] = weight;
                }
                else
                {
                    rest.Add(weight);
                }
            }

            rest.Sort();
            rest.Reverse();
            foreach (var (band, rank) in others.Zip(ranks))
            {
                band.Shares[column] = rest.Take(rank.From..rank.To).Sum();
            }
        }

        return [.. named, .. others.Where(band => band.Shares.Any(share => share > 0))];
    }

    /// <summary>The same as shares of the whole account, with what is set aside on top.</summary>
    public static List<WeightBand> Of(IReadOnlyList<WeightColumn> targets)
    {
        var bands = Of(targets.Select(target => target.Allocation).ToList());
        double[] cash = [.. targets.Select(target => target.CashWeight)];
        return cash.Max() == 0
            ? bands
            : [.. bands.Select(band => band with { Shares = [.. band.Shares.Zip(cash, (share, aside) => share * (1 - aside))] }), new("Set aside", ChartColor.Cash, cash)];
    }

    /// <summary>Every asset that ever has a weight, largest mean first.</summary>
    public static List<(string Ticker, double Weight)> MeanWeights(IReadOnlyList<Allocation> targets)
    {
        var totals = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        foreach (var (ticker, weight) in targets.SelectMany(Held))
        {
            totals[ticker] = totals.GetValueOrDefault(ticker) + weight;
        }

        return [.. totals.OrderByDescending(total => total.Value).Select(total => (total.Key, total.Value / targets.Count))];
    }

    private static IEnumerable<(string Ticker, double Weight)> Held(Allocation target)
    {
        for (var asset = 0; asset < target.Weights.Count; asset++)
        {
            if (target.Weights[asset] > 0)
            {
                yield return (target.Tickers[asset], target.Weights[asset]);
            }
        }
    }
}
