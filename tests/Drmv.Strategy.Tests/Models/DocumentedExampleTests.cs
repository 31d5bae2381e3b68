namespace Drmv.Strategy.Tests.Models;

/// <summary>Keeps the worked example in docs/model.md true.</summary>
public class DocumentedExampleTests
{
    private static readonly ReturnWindow Window = Windows.Of(
        [0.05, -0.02, 0.04, -0.01, 0.03, -0.03],
        [0.02, 0.01, -0.01, 0.02, 0.01, 0.00],
        [-0.01, 0.01, 0.00, 0.02, 0.02, 0.00],
        [0.00, 0.01, -0.01, 0.00, 0.01, -0.01]);

    [Fact]
    public void The_tables_show_what_the_library_gives()
    {
        var page = File.ReadAllLines(Path.Combine(Repository.Root, "docs", "model.md"));
        var plain = new StrategyOptions { Theta = 0.0001 };
        var groups = new Dictionary<string, GroupLimit>
        {
            ["first"] = new() { Tickers = ["T0", "T1"], Max = 0.6 },
            ["second"] = new() { Tickers = ["T1", "T3"], Min = 0.45 },
        };
        (string Row, Limits Limits)[] limits =
        [
            ("`MinWeight`, `MaxWeight`", new() { MinWeight = 0.1, MaxWeight = 0.35 }),
            ("`Bounds`", new() { Bounds = new Dictionary<string, WeightBounds> { ["T0"] = new() { Max = 0.2 } } }),
            ("`Groups`", new() { Groups = groups }),
            ("`MaxTurnover`", new() { MaxTurnover = 0.1 }),
            ("`TradePenaltyBps`", new() { TradePenaltyBps = 20 }),
            ("`MaxPositions`", new() { MaxPositions = 2 }),
        ];
        (string Row, StrategyOptions Options)[] examples =
        [
            ("As above", plain), ("θ = 0", plain with { Theta = 0 }), ("θ = 0.01", plain with { Theta = 0.01 }), ("Floor 0.001", plain with { ReturnFloor = 0.001 }),
            .. limits.Select(limit => (limit.Row, plain with { Limits = limit.Limits })),
            .. PortfolioModels.BuiltIn.Where(model => model.Name is not ("drmv" or "fixed")).Select(model => ($"`{model.Name}`", plain.For(model))),
        ];

        Assert.All(examples, example =>
        {
            var percents = Allocator.Allocate(Window, example.Options, [0.1, 0.2, 0.3, 0.4]).Weights.Select(weight => (int)Math.Round(100 * weight));
            var row = Assert.Single(page, line => line.StartsWith($"| {example.Row} |", StringComparison.Ordinal));
            Assert.EndsWith($"| {string.Join(", ", percents)} |", row, StringComparison.Ordinal);
        });
    }
}
