using Drmv.Engine.Pipeline;
using Drmv.Strategy;
using Drmv.Worker.Verification;

namespace Drmv.Worker.Tests.Verification;

public sealed class AllocationCheckTests
{
    /// <summary>A and B have the same returns, so at θ = 0 any split between them is optimal.</summary>
    private static readonly ReturnWindow Twins = new(new(2024, 1, 5), ["A", "B", "C"], [0.03, -0.01, 0.02, 0.03, -0.01, 0.02, -0.02, 0.03, 0.01]);

    private static readonly StrategyOptions NoRadius = new() { Theta = 0, Gamma = 1, Limits = new() { MaxWeight = 0.5 } };

    [Fact]
    public void Other_optimal_weights_stand()
    {
        Assert.False(Check(NoRadius, from: 0, to: 1, amount: 0));
        Assert.True(Check(NoRadius, from: 0, to: 1, amount: 0.05));
    }

    [Theory]
    [InlineData(0, 2, 1e-6)]
    [InlineData(0, 1, 0.25)]
    public void Weights_that_are_worse_or_break_a_limit_do_not(int from, int to, double amount)
    {
        var found = Assert.Throws<DifferenceException>(() => Check(NoRadius, from, to, amount));

        Assert.StartsWith("weight of ", found.Difference.Field, StringComparison.Ordinal);
    }

    [Fact]
    public void With_a_radius_the_twins_are_no_longer_interchangeable() =>
        Assert.Throws<DifferenceException>(() => Check(NoRadius with { Theta = 0.001 }, from: 0, to: 1, amount: 0.001));

    [Fact]
    public void Weights_that_agree_with_their_own_figures_must_still_be_optimal()
    {
        var equal = Allocator.Allocate(Twins, NoRadius with { Model = Model.Equal });

        Assert.Throws<DifferenceException>(() => AllocationCheck.Run(new(Twins, null, NoRadius), equal));
    }

    [Theory]
    [InlineData(0.5, true)]
    [InlineData(0.05, false)]
    public void A_warning_does_not_excuse_turnover_above_the_cap(double cap, bool stands)
    {
        // Moving weight between the twins changes nothing but the turnover.
        var optimal = Allocator.Allocate(Twins, NoRadius);
        var strategy = NoRadius with { Limits = NoRadius.Limits with { MaxTurnover = cap } };
        double[] moved = [optimal.Weights[0] - 0.1, optimal.Weights[1] + 0.1, optimal.Weights[2]];

        var failure = Record.Exception(() => AllocationCheck.Run(new(Twins, [.. optimal.Weights], strategy), optimal with { Weights = moved, Warnings = ["Any."] }));

        Assert.Equal(stands ? null : typeof(DifferenceException), failure?.GetType());
    }

    [Fact]
    public void A_turnover_that_the_limits_force_stands()
    {
        var inputs = new DecisionInputs(Twins, [0, 0, 1], NoRadius with { Limits = NoRadius.Limits with { MaxTurnover = 0.05 } });
        var forced = Allocator.Allocate(Twins, inputs.Strategy, inputs.Held);

        Assert.Single(forced.Warnings);
        Assert.False(AllocationCheck.Run(inputs, forced));
    }

    [Fact]
    public void An_answer_that_skipped_no_weeks_does_not_stand_for_one_that_should() => Assert.Throws<DifferenceException>(
        () => AllocationCheck.Run(new(Twins, null, NoRadius with { SkipWeeks = 1 }), Allocator.Allocate(Twins, NoRadius)));

    private static bool Check(StrategyOptions strategy, int from, int to, double amount)
    {
        var allocation = Allocator.Allocate(Twins, strategy);
        var weights = allocation.Weights.ToArray();
        weights[from] -= amount;
        weights[to] += amount;
        return AllocationCheck.Run(new DecisionInputs(Twins, null, strategy), allocation with { Weights = weights });
    }
}
