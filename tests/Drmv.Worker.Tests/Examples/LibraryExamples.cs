using Drmv.Engine;
using Drmv.Engine.Pipeline;
using Drmv.Engine.Research;
using Drmv.MarketData;
using Drmv.Strategy;
using Microsoft.Extensions.Time.Testing;

namespace Drmv.Worker.Tests.Examples;

/// <summary>The packages' README examples. This project sees only the libraries' public types, as their users do.</summary>
public sealed class LibraryExamples
{
    [Fact]
    public void Strategy()
    {
        // Example: Drmv.Strategy
        double[] returns =
        [
            0.012, -0.004, 0.007, 0.015, -0.010, 0.003, // STOCK, oldest week first
            0.002, 0.001, -0.001, 0.000, 0.004, 0.001,  // BOND
            -0.020, 0.031, 0.005, -0.012, 0.018, 0.009, // GOLD
        ];
        var window = new ReturnWindow(new DateOnly(2025, 1, 3), ["STOCK", "BOND", "GOLD"], returns);
        var options = new StrategyOptions { Gamma = 0.5, Limits = new Limits { MaxWeight = 0.4 } };

        var allocation = Allocator.Allocate(window, options);

        var weights = allocation.Tickers.Zip(allocation.Weights);
        var gap = allocation.Gap; // No weights within the limits do better by more than this.
        // End

        Assert.Equal(1, weights.Sum(asset => asset.Second), tolerance: 1e-9);
        Assert.Equal(0.4, weights.Max(asset => asset.Second), tolerance: 1e-9);
        Assert.InRange(gap, 0, 1e-8);
    }

    [Fact]
    public async Task MarketData()
    {
        using var folder = new TempFolder();
        var path = folder.Write("prices.csv", "Date;A;B\n27.12.2024;10,5;20\n03.01.2025;11,25;19\n");
        var cancellationToken = TestContext.Current.CancellationToken;

        // Example: Drmv.MarketData
        var calendar = TradingCalendar.Nyse();
        var now = TimeProvider.System.GetUtcNow();
        var feed = new FileFeed(path);

        var bars = await feed.GetPricesAsync(new PriceRequest { LastSession = calendar.LatestClosedSession(now) }, cancellationToken);
        var weeks = WeeklyPrices.Build(bars, new WeekOptions { Calendar = calendar, Now = now });

        var lastCloses = weeks.Assets.ToDictionary(asset => asset.Ticker, asset => asset.AdjustedCloses[^1]);
        // End

        Assert.Equal(new() { ["A"] = 11.25, ["B"] = 19 }, lastCloses);
    }

    [Fact]
    public async Task Engine()
    {
        var cancellationToken = TestContext.Current.CancellationToken;
        var (calendar, clock) = (TradingCalendar.Nyse(), new FakeTimeProvider(new(2025, 1, 4, 12, 0, 0, TimeSpan.Zero)));
        var bars = await new DemoFeed(calendar, clock).GetPricesAsync(new() { LastSession = new(2025, 1, 3) }, cancellationToken);
        var prices = WeeklyPrices.Build(bars, new() { Calendar = calendar, Now = clock.GetUtcNow(), LastWeeks = 100 });

        // Example: Drmv.Engine
        var options = new RebalanceOptions { Window = 26, Strategy = new() { Limits = new() { MaxWeight = 0.25 } } };

        var backtest = Backtest.Run(prices, options, cancellationToken: cancellationToken);
        var sharpe = backtest.Main.Statistics.Performance.Sharpe;
        var pValue = backtest.Main.VersusEqual.Test?.PValue; // Under 0.05, the difference from equal weight is unlikely to be luck.

        var sweep = Sweep.Run(prices, options, [options with { Window = 13 }, options with { Window = 52 }], cancellationToken: cancellationToken);
        var bestWindow = sweep.Best?.Options.Window;

        var shares = new Dictionary<string, decimal> { [prices.Assets[0].Ticker] = 100 };
        var orders = Rebalance.Orders(prices, options, shares, cash: 5_000).Orders;
        // End

        Assert.Equal(["drmv", "equal"], backtest.Runs.Select(run => run.Name));
        Assert.Equal(100 - 26 - 1, backtest.Period.Weeks);
        Assert.Equal(PerformanceSummary.Of(backtest.Main.Statistics.Returns).Sharpe, sharpe);
        Assert.InRange(pValue!.Value, 0, 1);
        Assert.Equal(100 - 52 - 1, sweep.Period!.Weeks);
        Assert.Equal(sweep.Cells[0].Performance!.Sharpe > sweep.Cells[1].Performance!.Sharpe ? 13 : 52, bestWindow);
        Assert.InRange(5_000 + orders.Sum(order => options.Terms.CashFlowOf(order.Quantity, order.Mark.Price)), 0, 0.01m);
    }

    [Theory]
    [InlineData("Drmv.Strategy")]
    [InlineData("Drmv.MarketData")]
    [InlineData("Drmv.Engine")]
    public void Each_package_shows_the_code_that_is_compiled(string package)
    {
        var lines = File.ReadLines(Path.Combine(Repository.Root, "tests/Drmv.Worker.Tests/Examples/LibraryExamples.cs")).ToList();
        var example = lines.SkipWhile(line => line.Trim() != $"// Example: {package}").Skip(1).TakeWhile(line => line.Trim() != "// End");

        Assert.Contains(
            $";\n\n{string.Concat(example.Select(line => $"{line[Math.Min(8, line.Length)..]}\n"))}```",
            File.ReadAllText(Path.Combine(Repository.Root, "src", package, "README.md")),
            StringComparison.Ordinal);
    }
}
