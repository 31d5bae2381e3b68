using Drmv.Strategy.Tests.Solver;

namespace Drmv.Strategy.Tests.Models;

public class TradingLimitTests
{
    private static readonly ReturnWindow Window = Windows.Market(5);
    private static readonly double[] Held = [0.55, 0.3, 0.1, 0.05, 0];

    [Fact]
    public void A_first_purchase_ignores_the_cap_and_the_penalty()
    {
        var allocation = Allocator.Allocate(Window, With(new() { MaxTurnover = 0.05, TradePenaltyBps = 100 }));

        Assert.Equal(1, allocation.Weights.Sum(), 1e-12);
        Assert.Equal(Allocator.Allocate(Window, With(new())).Weights, allocation.Weights);
    }

    [Theory]
    [InlineData(0.001, 0.0, 0)]
    [InlineData(0.001, null, 1000)]
    [InlineData(0, 0.0, 0)]
    [InlineData(0, null, 1000)]
    public void Not_trading_returns_the_held_weights_exactly(double theta, double? cap, double penalty)
    {
        var options = With(new() { MaxTurnover = cap, TradePenaltyBps = penalty }) with { Theta = theta };

        Assert.Equal(Held, Allocator.Allocate(Window, options, Held).Weights);
    }

    [Fact]
    public void No_position_or_trade_is_dust()
    {
        foreach (var problem in Enumerable.Range(0, 500).Select(seed => new RandomProblem(seed)).Where(problem => problem.IsPlanted))
        {
            var weights = Allocator.Allocate(problem.Window, problem.Options, problem.Held).Weights;

            var trades = weights.Select((weight, i) => Math.Abs(weight - (problem.Held?[i] ?? 0)));
            Assert.DoesNotContain(weights.Concat(trades), amount => double.IsNegative(amount) || amount is > 0 and < 1e-10);
        }
    }

    [Fact]
    public void The_cap_gives_way_by_the_least_that_meets_a_bound()
    {
        var options = With(new() { MaxWeight = 0.4, MaxTurnover = 0.05 });

        var allocation = PropertyTests.AssertProved(Window, options, Held);

        Assert.Equal(0.4, allocation.Weights[0]);
        Assert.Equal(0.15, new Audit(Window, options, Held).Turnover(allocation.Weights), 1e-12);
        Assert.Equal(
            "Limits.MaxTurnover: the other limits could not be met within 5%, so this decision trades 15%, the least that meets them.",
            Assert.Single(allocation.Warnings));
    }

    [Fact]
    public void The_cap_gives_way_by_the_least_that_reaches_the_floor()
    {
        // Means of 0, 1% and 2%: moving a quarter from the first to the last is the shortest way to 0.5%.
        var window = Windows.Of([0.01, -0.01], [0.01, 0.01], [0.05, -0.01]);
        var options = With(new() { MaxTurnover = 0.1 }) with { Model = Model.Mv, ReturnFloor = 0.005 };

        var allocation = Allocator.Allocate(window, options, [1, 0, 0]);

        Assert.Equal([0.75, 0, 0.25], allocation.Weights, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Contains("trades 25%", Assert.Single(allocation.Warnings));
    }

    [Fact]
    public void The_cap_gives_way_by_the_least_that_meets_the_position_count()
    {
        var allocation = Allocator.Allocate(Window, With(new() { MaxPositions = 2, MaxTurnover = 0.05 }), Held);

        Assert.Equal([0.0, 0, 0], allocation.Weights.Skip(2));
        Assert.Contains("trades 15%", Assert.Single(allocation.Warnings));
    }

    [Fact]
    public void An_assets_own_bound_replaces_the_common_one_whatever_its_case()
    {
        var bounds = new Dictionary<string, WeightBounds> { ["t1"] = new() { Min = 0.6, Max = 0.6 }, ["absent"] = new() { Min = 1 } };

        var weights = Allocator.Allocate(Window, With(new() { MaxWeight = 0.1, Bounds = bounds })).Weights;

        Assert.Equal([0.1, 0.6, 0.1, 0.1, 0.1], weights);
    }

    private static StrategyOptions With(Limits limits) => new() { Theta = 0.001, Limits = limits };
}
