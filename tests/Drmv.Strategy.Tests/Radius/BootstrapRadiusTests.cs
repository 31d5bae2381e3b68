using Drmv.Strategy.Radius;

namespace Drmv.Strategy.Tests.Radius;

public class BootstrapRadiusTests
{
    [Fact]
    public void Theta_equals_sorting_each_resample()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var window = Windows.Awkward(seed, assets: random.Next(1, 9), weeks: 2 + seed % 150);
            var options = new BootstrapOptions { Resamples = random.Next(1, 200), Seed = seed };
            var distances = Windows.DistancesBySorting(window, options).Order().ToArray();

            // Assets are added in fixed point, in steps of at most 2⁻⁸⁰ of the squared range of the returns.
            var resolution = Math.ScaleB(Math.Pow(window.Values.Max() - window.Values.Min(), 2), -80);
            foreach (var rank in new[] { 1, random.Next(distances.Length) + 1, distances.Length })
            {
                var theta = BootstrapRadius.Estimate(window, options with { Quantile = (rank - 0.5) / distances.Length });
                Assert.Equal(distances[rank - 1], theta, tolerance: 1e-11 * distances[rank - 1] + resolution);
            }
        }
    }

    [Fact]
    public void The_papers_last_window_gives_the_spread_that_NumPy_gives_over_seeds()
    {
        var window = Windows.Paper();

        var thetas = Enumerable.Range(1, 300).Select(seed => BootstrapRadius.Estimate(window, new() { Seed = seed })).Order().ToArray();

        // NumPy's 300 seeds ran from 0.00059 to 0.00130, median 0.00077. Other draws have other extremes, so 1% may lie beyond each.
        Assert.InRange(thetas[3], 0.00059, 0.00066);
        Assert.InRange(thetas[150], 0.00075, 0.00079);
        Assert.InRange(thetas[^4], 0.00100, 0.00130);
    }
}
