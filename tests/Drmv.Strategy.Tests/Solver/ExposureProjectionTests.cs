using Drmv.Strategy.Models;
using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Tests.Solver;

public class ExposureProjectionTests
{
    [Theory]
    [InlineData(0, 3)]
    [InlineData(11, 13)]
    [InlineData(21, 23)]
    public void It_finds_what_the_solver_finds_from_the_held_weights(int start, int end)
    {
        var columns = Windows.Columns(150, 23);
        double[] held = [.. columns.Select((_, asset) => asset % 3 == 0 ? 0 : 0.01)];
        using var inputs = new ModelInputs(Windows.Of(columns), new() { Theta = 0 }, held);
        using var projection = new ExposureProjection(inputs.Risk, inputs.Held!, start..end);
        int[] weeks = [.. Enumerable.Range(0, 23).Where(week => week < start || week >= end)];

        Assert.Equal(inputs.Held, projection.Find(1));
        foreach (var share in new[] { 0.99, 0.9 })
        {
            var kept = Array.ConvertAll(weeks, week => share * columns.Zip(held, (column, weight) => column[week] * weight).Sum());
            using var risk = new RiskMatrix([.. columns.SelectMany(column => weeks.Select((week, i) => column[week] - kept[i]))], inputs.Window.SortedOrder);

            var weights = projection.Find(share)!;

            Assert.InRange(risk.Std(weights), 0, 1e-13);
            Assert.Equal(DualSolver.Solve(inputs.MinimumRisk with { Risk = risk, Start = inputs.Held }).Weights, weights, (a, b) => Math.Abs(a - b) < 1e-6);
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(40)]
    public void It_gives_up_where_the_exposure_is_out_of_reach(int assets)
    {
        // A crash that all assets share cannot be hedged.
        var columns = Array.ConvertAll(Windows.Columns(assets, 23), column => (double[])[-0.9, .. column[1..]]);
        using var inputs = new ModelInputs(Windows.Of(columns), new() { Theta = 0 }, null);
        using var projection = new ExposureProjection(inputs.Risk, inputs.EqualWeights(), 5..7);

        Assert.Null(projection.Find(0.9));
    }
}
