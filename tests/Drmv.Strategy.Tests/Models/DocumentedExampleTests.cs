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
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "model.md")).Replace('−', '-');
        var plain = new StrategyOptions { Theta = 0.0001 };
        var groups = new Dictionary<string, GroupLimit>
        {
            ["first"] = new() { Tickers = ["T0", "T1"], Max = 0.6 },
            ["second"] = new() { Tickers = ["T1", "T3"], Min = 0.45 },
        };
        Limits[] limits =
        [
            new(), new() { MinWeight = 0.1, MaxWeight = 0.35 },
            new() { Bounds = new Dictionary<string, WeightBounds> { ["T0"] = new() { Max = 0.2 } } },
            new() { Groups = groups }, new() { MaxTurnover = 0.1 }, new() { TradePenaltyBps = 20 }, new() { TradePenaltyBps = 100 },
            new() { MaxPositions = 2 },
        ];
        StrategyOptions[] examples =
        [
            plain with { Theta = 0 }, plain with { Theta = 0.01 }, plain with { ReturnFloor = 0 }, plain with { ReturnFloor = 0.001 },
            .. limits.Select(limit => plain with { Limits = limit }),
        ];

        var allocations = examples.Select(Allocate)
            .Concat(Planner.Solve([Window, Window, Window], plain).Periods.Select(period => period.Allocation));

        Assert.All(allocations, one => Assert.Contains(FormattableString.Invariant($"{Row(one)} {one.Objective:F6} |"), page));
        Assert.All(Enum.GetValues<Model>(), model => Assert.Contains(Row(Allocate(plain with { Model = model })), page));
    }

    private static Allocation Allocate(StrategyOptions options) => Allocator.Allocate(Window, options, [0.1, 0.2, 0.3, 0.4]);

    private static string Row(Allocation allocation) =>
        $"| {string.Join(" | ", allocation.Weights.Select(weight => FormattableString.Invariant($"{100 * weight:F2}")))} |";
}
