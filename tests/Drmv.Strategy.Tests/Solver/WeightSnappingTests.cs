using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Tests.Solver;

public class WeightSnappingTests
{
    [Fact]
    public void Dust_that_a_limit_leans_on_is_made_up_by_the_other_weights()
    {
        // Nothing is minimised, so the start is optimal. Its 18 grains of dust are what lifts the group to its least total.
        double[] start = [0.5, 0.5 - 9e-9, .. Enumerable.Repeat(5e-10, 18)];
        var problem = new Problem
        {
            Assets = 20,
            Lower = new double[20],
            Upper = [.. Enumerable.Repeat(1.0, 20)],
            Costs = new double[20],
            Held = new double[20],
            Start = start,
            Constraints = [Constraint.GroupMin([.. Enumerable.Range(1, 19)], 0.5)],
        };

        var solution = DualSolver.Solve(problem);

        Assert.Equal(0.5, solution.Weights[1], 1e-12);
        Assert.Equal(new double[18], solution.Weights[2..]);
    }
}
