using System.Globalization;
using static Drmv.MarketData.Tests.Calendar.Sample;

namespace Drmv.MarketData.Tests.Quality;

public class RealPriceTests
{
    [Theory]
    [InlineData("sp500-weekly.csv", 32)]
    [InlineData("paper15-weekly.csv", 0)]
    [InlineData("etf-weekly.csv", 0)]
    [InlineData("industries-weekly.csv", 0)]
    public void Real_crashes_are_neither_refused_nor_altered(string file, int mostFindings)
    {
        var (tickers, rows) = Read($"prices/{file}");

        var prices = Build(Later with { UnitJumps = UnitJumps.Repair }, SeriesOf(tickers, rows));

        Assert.Equal(rows.Count, prices.Weeks);
        Assert.All(prices.Assets, (asset, i) => Assert.True(asset.AdjustedCloses.SequenceEqual([.. rows.Select(row => row.Prices[i])])));
        Assert.InRange(prices.Assets.Sum(asset => asset.Findings.Count), 0, mostFindings);
        Assert.Empty(prices.Warnings);
    }

    [Theory]
    [InlineData(2, 0.95)]
    [InlineData(3, 0.98)]
    public void Nearly_every_split_left_unapplied_is_found_in_real_weeks(int ratio, double leastShare)
    {
        var (tickers, rows) = Read("prices/sp500-weekly.csv");
        var (found, splits) = (0, 0);
        for (var week = 30; week < rows.Count; week += 20)
        {
            var unapplied = rows[(week - 8)..(week + 1)].Select((row, i) => (row.Date, Array.ConvertAll(row.Prices, price => i < 8 ? price * ratio : price)));
            var listed = Build(Later, SeriesOf(tickers, [.. unapplied])).Assets.Where(asset => !asset.AdjustedCloses.Contains(double.NaN)).ToList();
            splits += listed.Count;
            found += listed.Count(asset => asset.Findings.Any(finding => finding.Date == rows[week].Date));
        }

        Assert.InRange((double)found / splits, leastShare, 1);
    }

    private static PriceSeries[] SeriesOf(string[] tickers, List<(DateOnly Date, double[] Prices)> rows) =>
    [
        .. tickers.Select((ticker, i) => new PriceSeries
        {
            Ticker = ticker,
            Bars = rows.Where(row => !double.IsNaN(row.Prices[i])).Select(row => new Bar(row.Date, row.Prices[i])).ToArray(),
        }),
    ];

    /// <summary>Reads a plain wide table without the product's reader, so that the expected prices owe nothing to it.</summary>
    private static (string[] Tickers, List<(DateOnly Date, double[] Prices)> Rows) Read(string path)
    {
        static double Price(string cell) => cell.Length == 0 ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);

        var lines = File.ReadLines(Repository.Shared(path)).Select(line => line.Split(',')).ToList();
        return (lines[0][1..], [.. lines.Skip(1).Select(cells => (Day(cells[0]), Array.ConvertAll(cells[1..], Price)))]);
    }
}
