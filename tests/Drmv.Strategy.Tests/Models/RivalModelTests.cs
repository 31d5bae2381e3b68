namespace Drmv.Strategy.Tests.Models;

public class RivalModelTests
{
    [Fact]
    public void Fixed_holds_its_weights_whatever_their_case()
    {
        var allocation = Allocator.Allocate(Windows.Market(3), Fixed(("t2", 0.6), ("T0", 0.4)));

        Assert.Equal([0.4, 0, 0.6], allocation.Weights);
        Assert.Empty(allocation.Warnings);
    }

    [Fact]
    public void A_missing_assets_weight_is_spread_in_proportion()
    {
        var allocation = Allocator.Allocate(Windows.Market(2), Fixed(("T0", 0.125), ("T1", 0.375), ("GONE", 0.5)));

        Assert.Equal([0.25, 0.75], allocation.Weights);
        Assert.Contains("GONE", Assert.Single(allocation.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Fixed_fails_when_none_of_its_assets_takes_part() => Assert.Equal(
        AllocationFailure.ModelFailed, Assert.Throws<AllocationException>(() => Allocator.Allocate(Windows.Market(2), Fixed(("GONE", 1)))).Failure);

    [Theory]
    [InlineData(Model.RiskParity)]
    [InlineData(Model.Hrp)]
    public void An_asset_without_risk_gets_no_weight_and_a_warning(Model model)
    {
        var options = new StrategyOptions { Model = model };
        double[] steady = [.. Enumerable.Repeat(0.001, 23)];

        var allocation = Allocator.Allocate(Windows.Of([.. Windows.Columns(4, 23), steady]), options);

        Assert.Equal([.. Allocator.Allocate(Windows.Market(4), options).Weights, 0], allocation.Weights);
        Assert.Contains("T4", Assert.Single(allocation.Warnings), StringComparison.Ordinal);
        Assert.Throws<AllocationException>(() => Allocator.Allocate(Windows.Of(steady), options));
    }

    [Theory]
    [InlineData(Model.RiskParity)]
    [InlineData(Model.Hrp)]
    public void Awkward_windows_get_valid_weights_in_any_order_of_tickers(Model model)
    {
        var windows = Enumerable.Range(0, 200).Select(seed => new Solver.RandomProblem(seed, 6 + (seed % 40)).Window);

        Assert.All(windows, window =>
        {
            var weights = Allocator.Allocate(window, new() { Model = model }).Weights;
            var reversed = Windows.Reordered(window, [.. Enumerable.Range(0, weights.Count).Reverse()]);

            Assert.Equal(1, weights.Sum(), 1e-12);
            Assert.True(weights.Min() >= 0);
            Assert.Equal(weights.Reverse(), Allocator.Allocate(reversed, new() { Model = model }).Weights);
        });
    }

    private static StrategyOptions Fixed(params (string, double)[] weights) => new() { Model = Model.Fixed, Weights = weights.ToDictionary() };
}
