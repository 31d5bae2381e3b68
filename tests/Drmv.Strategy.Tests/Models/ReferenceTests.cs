using System.Text.Json;

namespace Drmv.Strategy.Tests.Models;

public class ReferenceTests
{
    [Fact]
    public void Every_feasible_case_has_the_reference_optimum()
    {
        var cases = ReferenceCase.Read("cases.json").Where(reference => reference.Status == "optimal").ToArray();

        Assert.Equal(137, cases.Length);
        Assert.All(cases, reference =>
        {
            var tolerance = 1e-8 * Math.Max(1, reference.Gamma);
            var window = reference.Returns();

            var allocation = Allocator.Allocate(window, reference.Options, reference.Held);

            Assert.Equal(reference.Objective, allocation.Objective, tolerance);
            Assert.InRange(allocation.Gap, 0, tolerance);
            Assert.Empty(allocation.Warnings);
            if (reference.Theta >= 1e-4)
            {
                Assert.Equal(reference.Weights.Deserialize<double[]>()!, allocation.Weights, (a, b) => Math.Abs(a - b) <= 1e-3);
            }
        });
    }

    [Fact]
    public void Every_infeasible_case_is_refused_for_the_right_reason()
    {
        var cases = ReferenceCase.Read("cases.json").Where(reference => reference.Status != "optimal").ToArray();

        Assert.Equal(10, cases.Length);
        Assert.All(cases, reference =>
        {
            var failure = Assert.Throws<AllocationException>(() => Allocator.Allocate(reference.Returns(), reference.Options, reference.Held));

            if (reference.BestFloor is { } best)
            {
                Assert.Equal(AllocationFailure.UnreachableFloor, failure.Failure);
                Assert.Equal(best, failure.BestFloor!.Value, 1e-8);
            }
            else
            {
                Assert.Equal(AllocationFailure.ConflictingLimits, failure.Failure);
                Assert.Matches("Limits.Groups\\[group0] .* and Limits.Groups\\[group1] ", failure.Message);
                Assert.Equal(failure.Message, Allocator.FindConflict(reference.Tickers, reference.Options));
            }
        });
    }

    [Fact]
    public void Every_plan_matches_the_joint_program()
    {
        var plans = ReferenceCase.Read("plans.json");

        Assert.Equal(4, plans.Length);
        Assert.All(plans, reference =>
        {
            var plan = Planner.Solve([.. Enumerable.Range(0, reference.Periods).Reverse().Select(reference.Returns)], reference.Options);

            Assert.Equal(reference.Objective, plan.Objective, 1e-6);
            Assert.Equal(reference.FinalWealth, plan.FinalWealth, 1e-6);
            Assert.Equal(
                reference.Weights.Deserialize<double[][]>()!.SelectMany(weights => weights),
                plan.Periods.SelectMany(period => period.Allocation.Weights),
                (a, b) => Math.Abs(a - b) <= 1e-4);
        });
    }
}
