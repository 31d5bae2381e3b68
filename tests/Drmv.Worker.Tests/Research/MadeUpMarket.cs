using System.Globalization;

namespace Drmv.Worker.Tests.Research;

/// <summary>Files of random weekly prices and of cash rates, and the CSV files that a backtest writes from them.</summary>
internal static class MadeUpMarket
{
    public static readonly string[] Tickers = ["A", "B", "C", "D", "E"];

    public static DateOnly Friday(int week) => new DateOnly(2018, 1, 5).AddDays(7 * week);

    /// <summary>By week, then by ticker. The market rises and falls in spells of 40 weeks, so that a trend rule has work to do.</summary>
    public static double[][] Walk(int weeks, int seed = 1)
    {
        var random = new Random(seed);
        var last = Array.ConvertAll(Tickers, _ => 100.0);
        return [.. Enumerable.Range(0, weeks).Select(week =>
            last = Array.ConvertAll(last, price => Math.Round(price * ((week / 40 % 2 == 0 ? 0.977 : 0.965) + (0.06 * random.NextDouble())), 4)))];
    }

    /// <summary>NaN is a missing price.</summary>
    public static void WritePrices(this Workspace workspace, double[][] prices) => workspace.Folder.Write("prices.csv", string.Concat(
        prices.Select((row, week) => $"{Friday(week):O},{string.Join(',', row.Select(price => double.IsNaN(price) ? "" : $"{price}"))}\n")
            .Prepend($"Date,{string.Join(',', Tickers.Take(prices[0].Length))}\n")));

    public static void WriteRates(this Workspace workspace, int weeks, Func<int, double> percent) => workspace.Folder.Write(
        "rates.csv", string.Concat(Enumerable.Range(0, weeks).Select(week => $"{Friday(week):O},{percent(week)}\n").Prepend("observation_date,DTB3\n")));

    public static string[][] Rows(this Workspace workspace, string file) =>
        [.. File.ReadLines(workspace.Folder.PathOf(file)).Skip(1).Select(line => line.Split(','))];

    /// <summary>The weekly returns of an account into which nothing was paid.</summary>
    public static double[] Returns(this Workspace workspace, string equityFile)
    {
        var equity = Array.ConvertAll(workspace.Rows(equityFile), row => Number(row[1]));
        return [.. equity.Zip(equity.Skip(1), (before, after) => (after / before) - 1)];
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static double Sharpe(IEnumerable<double> excess)
    {
        var all = excess.ToList();
        var mean = all.Average();
        return mean / Math.Sqrt(all.Sum(each => (each - mean) * (each - mean)) / (all.Count - 1)) * Math.Sqrt(52);
    }
}
