namespace Drmv.Strategy.Tests.Models;

public class ConflictTests
{
    private static readonly ReturnWindow Window = Windows.Market(15);

    [Fact]
    public void Caps_that_fall_short_are_added_up() =>
        Assert.StartsWith("Limits.MaxWeight: the caps add up to 75%", Conflict(new() { MaxWeight = 0.05 }));

    [Fact]
    public void Least_weights_that_overshoot_are_added_up() =>
        Assert.StartsWith("Limits.MinWeight: the least weights add up to 150%", Conflict(new() { MinWeight = 0.1 }));

    [Fact]
    public void Crossed_bounds_name_both_ends() => Assert.StartsWith(
        "Limits.MaxWeight (at most 20%) and Limits.Bounds[T3] (at least 30%):",
        Conflict(new() { MinWeight = 0.01, MaxWeight = 0.2, Bounds = new Dictionary<string, WeightBounds> { ["T3"] = new() { Min = 0.3 } } }));

    [Fact]
    public void Only_the_limits_that_conflict_are_named()
    {
        var groups = new Dictionary<string, GroupLimit>
        {
            ["banks"] = Group(0.1, 0.5, 2, 3, 4),
            ["energy"] = Group(0.3, 0.6, 0, 1),
            ["tech"] = Group(0, 0.4, 5, 6, 7, 8),
        };

        Assert.StartsWith(
            "Limits.MaxWeight (at most 12%) and Limits.Groups[energy] (at least 30%):",
            Conflict(new() { MaxWeight = 0.12, Groups = groups, MaxPositions = 12, MaxTurnover = 0.1 }));
    }

    [Fact]
    public void Overlapping_groups_can_conflict_only_as_three()
    {
        // Each asset is in two of the groups, so their totals add up to at most 200%.
        var groups = new Dictionary<string, GroupLimit>
        {
            ["a"] = Group(0.7, 1, 0, 1),
            ["b"] = Group(0.7, 1, 1, 2),
            ["c"] = Group(0.6000001, 1, 0, 2),
        };

        Assert.Matches("^Limits.Groups\\[a] .*, Limits.Groups\\[b] .* and Limits.Groups\\[c] ", Conflict(new() { Groups = groups }));
        groups["c"] = Group(0.6, 1, 0, 2);
        Assert.Null(Allocator.FindConflict(Window.Tickers, new() { Limits = new() { Groups = groups } }));
    }

    [Fact]
    public void A_group_with_no_member_cannot_hold_anything() => Assert.StartsWith(
        "Limits.Groups[gone] (at least 10%, but none of its tickers is available):",
        Conflict(new() { Groups = new Dictionary<string, GroupLimit> { ["gone"] = Group(0.1, 1, 99) } }));

    [Theory]
    [InlineData(0, 0.1, "Limits.MaxWeight (at most 10%) and Limits.MaxPositions (9):")]
    [InlineData(0.01, 1, "Limits.MinWeight (at least 1%) and Limits.MaxPositions (9):")]
    public void A_position_count_can_conflict_with_the_bounds(double min, double max, string message) =>
        Assert.StartsWith(message, Conflict(new() { MinWeight = min, MaxWeight = max, MaxPositions = 9 }));

    [Theory]
    [InlineData(0.02, 1)]
    [InlineData(0, 0.095)]
    public void Eleven_sectors_can_need_eleven_names(double min, double max)
    {
        string[] tickers = [.. Enumerable.Range(0, 484).Select(i => $"T{i}")];
        var sectors = Enumerable.Range(0, 11).ToDictionary(k => $"s{k}", k => Group(min, max, [.. Enumerable.Range(44 * k, 44)]));
        var limits = new Limits { Groups = sectors, MaxPositions = 10 };

        Assert.Contains("Limits.MaxPositions (10)", Allocator.FindConflict(tickers, new() { Limits = limits }));
        Assert.Null(Allocator.FindConflict(tickers, new() { Limits = limits with { MaxPositions = 11 } }));
    }

    [Fact]
    public void Equal_weight_takes_no_limits()
    {
        var options = new StrategyOptions { Model = Model.Equal, Limits = new() { MaxWeight = 0.05, MaxPositions = 2 } };

        Assert.Null(Allocator.FindConflict(Window.Tickers, options));
        Assert.All(Allocator.Allocate(Window, options).Weights, weight => Assert.Equal(1.0 / 15, weight));
    }

    private static GroupLimit Group(double min, double max, params int[] members) =>
        new() { Tickers = Array.ConvertAll(members, i => $"T{i}"), Min = min, Max = max };

    /// <summary>The message, which every model that takes limits must give both before and during a solve.</summary>
    private static string? Conflict(Limits limits)
    {
        var message = Allocator.FindConflict(Window.Tickers, new() { Limits = limits });
        Assert.All(PortfolioModels.BuiltIn.Where(model => model.Features.HasFlag(ModelFeatures.Limits)), model =>
        {
            var options = new StrategyOptions { Theta = 0.001, Limits = limits }.For(model);
            var failure = Assert.Throws<AllocationException>(() => Allocator.Allocate(Window, options, [1, .. new double[14]]));
            Assert.Equal((AllocationFailure.ConflictingLimits, message), (failure.Failure, failure.Message));
        });
        return message;
    }
}
