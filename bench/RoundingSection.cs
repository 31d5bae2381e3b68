using System.Diagnostics;
using Drmv.Engine;
using Drmv.Engine.Sizing;

namespace Drmv.Bench;

/// <summary>A year of weekly rebalances to equal weights in whole shares, beside plain rounding down.</summary>
internal static class RoundingSection
{
    private const int Weeks = 52;

    private static readonly TradeTerms Terms = new(CostBps: 5, Commission: 0, MinTrade: 0, WholeShares: true);

    public static async Task RunAsync(Bench bench)
    {
        var index = await Bench.ReadAsync(bench.Shared("prices/sp500-weekly.csv"));
        Bench.Table("Stocks", "Cash", "Median time", "Longest", "Mean distance from the target", "Rounding down");
        foreach (var (stocks, cash) in (ValueTuple<int, decimal>[])[(15, 100_000), (100, 1_000_000), (484, 1_000_000)])
        {
            var sample = Sample.Of(index, stocks, Weeks);

            // The first year loads the native solver and warms the JIT.
            Year(sample, cash);
            var year = Year(sample, cash);
            var (distance, roundedDown) = (year.Average(week => week.Distance), year.Average(week => week.RoundedDown));
            Bench.Row(
                $"{sample.Tickers.Length}", $"{cash:N0}", Bench.Time(Bench.Median(year.Select(week => week.Seconds))), Bench.Time(year.Max(week => week.Seconds)),
                $"{100 * distance:F2}%", $"{100 * roundedDown:F2}%");
            bench.Require(distance < roundedDown, $"Whole shares of {stocks} stocks come nearer than rounding down");
        }
    }

    private static List<(double Seconds, double Distance, double RoundedDown)> Year(Sample sample, decimal cash)
    {
        var held = new decimal[sample.Tickers.Length];
        var weeks = new List<(double, double, double)>();
        for (var week = 0; week < Weeks; week++)
        {
            var assets = sample.Closes.Select((closes, asset) => new SizingAsset((decimal)closes[week], held[asset], 1.0 / held.Length)).ToArray();
            var clock = Stopwatch.StartNew();
            var trades = OrderSizer.Size(assets, cash, Terms);
            var seconds = clock.Elapsed.TotalSeconds;

            // Rounding down leaves each position short by its remainder, and the same amount in cash.
            var equity = cash + assets.Sum(asset => asset.Held * asset.Price);
            weeks.Add((seconds, trades.Distance, (double)(assets.Sum(asset => equity / held.Length % asset.Price) / equity)));
            (held, cash) = ([.. held.Zip(trades.Quantities, decimal.Add)], trades.CashAfter);
        }

        return weeks;
    }
}
