using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Bench;

/// <summary>A stretch of prices with no gap in it, which both sides of a comparison get.</summary>
/// <param name="Closes">By asset, oldest first.</param>
internal sealed record Sample(DateOnly LastWeek, string[] Tickers, double[][] Closes)
{
    /// <summary>The first assets that have every one of the weeks.</summary>
    /// <param name="weeksBack">How far before the table's end the sample ends.</param>
    public static Sample Of(WeeklyPrices prices, int assets, int weeks, int weeksBack = 0)
    {
        var range = ^(weeksBack + weeks)..^weeksBack;
        var whole = prices.Assets.Where(asset => !asset.AdjustedCloses[range].Contains(double.NaN)).Take(assets).ToList();
        return new(prices.LastWeek.AddDays(-7 * weeksBack), [.. whole.Select(asset => asset.Ticker)], [.. whole.Select(asset => asset.AdjustedCloses[range].ToArray())]);
    }

    /// <summary>Seeded random walks that share a market factor, for sizes that no real file has.</summary>
    public static Sample Synthetic(int assets, int weeks)
    {
        var random = new Random(1);
        var market = Enumerable.Range(0, weeks).Select(_ => 0.07 * (random.NextDouble() - 0.48)).ToArray();
        double[] Walk()
        {
            var price = 100.0;
            return Array.ConvertAll(market, move => Math.Round(price *= 1 + move + (0.1 * (random.NextDouble() - 0.5)), 4));
        }

        return new(new(2025, 1, 3), [.. Enumerable.Range(0, assets).Select(asset => $"S{asset:D5}")], [.. Enumerable.Range(0, assets).Select(_ => Walk())]);
    }

    /// <summary>Every window of this length, oldest first.</summary>
    public ReturnWindow[] Windows(int weeks) =>
    [
        .. Enumerable.Range(1, Closes[0].Length - weeks).Select(first => new ReturnWindow(
            WeekAt(first + weeks - 1),
            Tickers,
            [.. Closes.SelectMany(closes => Enumerable.Range(first, weeks).Select(week => (closes[week] / closes[week - 1]) - 1))])),
    ];

    public string WriteWide(string path)
    {
        var rows = Enumerable.Range(0, Closes[0].Length).Select(week => $"{WeekAt(week):O},{string.Join(',', Closes.Select(closes => closes[week]))}");
        File.WriteAllLines(path, rows.Prepend($"Date,{string.Join(',', Tickers)}"));
        return path;
    }

    public string WriteLong(string path)
    {
        var rows = Enumerable.Range(0, Closes[0].Length).SelectMany(week => Tickers.Select((ticker, asset) => $"{WeekAt(week):O},{ticker},{Closes[asset][week]}"));
        File.WriteAllLines(path, rows.Prepend("Date,Ticker,Adj Close"));
        return path;
    }

    private DateOnly WeekAt(int index) => LastWeek.AddDays(7 * (index + 1 - Closes[0].Length));
}
