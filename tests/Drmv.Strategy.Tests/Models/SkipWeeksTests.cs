namespace Drmv.Strategy.Tests.Models;

public class SkipWeeksTests
{
    private static readonly ReturnWindow Window = Windows.Market(12);

    [Fact]
    public void The_radius_and_the_reported_figures_use_every_week()
    {
        var allocation = Allocator.Allocate(Window, new() { SkipWeeks = 4 });

        var audit = new Solver.Audit(Window, new() { Theta = BootstrapRadius.Estimate(Window, new()) }, null);
        Assert.Equal(audit.Mean(allocation.Weights), allocation.ExpectedReturn, 1e-15);
        Assert.Equal(audit.WorstMean(allocation.Weights), allocation.WorstCaseReturn, 1e-15);
        Assert.NotEqual(Allocator.Allocate(Window, new()).Weights, allocation.Weights);
    }

    [Fact]
    public void The_floor_form_other_models_and_plans_skip_nothing()
    {
        StrategyOptions[] others = [new() { ReturnFloor = -0.01 }, new() { Model = Model.TwoStage }];
        var plan = Planner.Solve([Window], new() { SkipWeeks = 4 });

        Assert.All(others, options => Assert.Equal(Allocator.Allocate(Window, options).Weights, Allocator.Allocate(Window, options with { SkipWeeks = 4 }).Weights));
        Assert.Equal(Allocator.Allocate(Window, new()).Weights, plan.Periods[0].Allocation.Weights);
        Assert.Contains("SkipWeeks", Assert.Single(plan.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(23)]
    public void At_least_one_week_must_remain(int weeks) => Assert.Contains(
        "SkipWeeks", Assert.Throws<ArgumentException>(() => Allocator.Allocate(Window, new() { SkipWeeks = weeks })).Message, StringComparison.Ordinal);
}
