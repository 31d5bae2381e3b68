using Drmv.Strategy.Radius;

namespace Drmv.Strategy.Tests.Radius;

public class MeanRadiusTests
{
    private static readonly BootstrapOptions Mean = new() { Method = BootstrapMethod.Mean, Resamples = 200 };

    [Theory]
    [InlineData(1, 2)]
    [InlineData(7, 52)]
    [InlineData(90, 23)]
    public void It_is_the_95_percent_quantile_of_the_squared_error_of_the_means(int assets, int weeks)
    {
        var window = Windows.Market(1, assets, weeks);
        var (counts, draws) = (ResampleCounts.For(window, Mean), new byte[weeks]);
        var distances = Enumerable.Range(0, 200).Select(resample =>
        {
            counts.Read(resample, draws);
            return window.Values.Chunk(weeks).Sum(returns => Math.Pow(returns.Zip(draws, (value, count) => value * count).Average() - returns.Average(), 2));
        });

        Assert.Equal(1, BootstrapRadius.Estimate(window, Mean) / distances.Order().ElementAt(189), 1e-12);
    }

    [Fact]
    public void The_mean_bound_is_the_worst_case_at_that_radius_whatever_chose_the_weights()
    {
        var window = Windows.Market(2, 30, 23);
        var allocation = Allocator.Allocate(window, new() { Bootstrap = Mean });

        var bound = MeanBound.Of(window, allocation.Weights, new() { Resamples = 200, Quantile = 0.5, Scale = 9 });

        Assert.Equal(allocation.WorstCaseReturn, bound, 1e-15);
    }
}
