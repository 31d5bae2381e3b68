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

    [Theory]
    [InlineData(257)]
    [InlineData(782)]
    [InlineData(ReturnWindow.MaxWeeks)]
    public void Theta_equals_sorting_each_resample_in_long_windows(int weeks)
    {
        var window = Windows.Market(seed: 3, assets: 2, weeks);
        var options = new BootstrapOptions { Resamples = 100 };

        var expected = Windows.DistancesBySorting(window, options).Max();

        Assert.Equal(expected, BootstrapRadius.Estimate(window, options), tolerance: 1e-11 * expected);
    }

    [Fact]
    public void Theta_is_the_same_on_every_machine()
    {
        static double Return(int i) => (i * i * 37 % 201 - 100) / 1000.0;
        var window = Windows.Of([.. Enumerable.Range(0, 5 * 23).Select(Return).Chunk(23)]);

        var theta = BootstrapRadius.Estimate(window, new());

        // In exact fractions, sorting each resample gives 0.193115 / 115. The second figure pins our rounding of it.
        Assert.Equal(0.193115 / 115, theta, tolerance: 1e-17);
        Assert.Equal(0.0016792608695652177, theta);
    }

    [Fact]
    public void Reordering_tickers_changes_no_bit()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var window = Windows.Awkward(seed, assets: random.Next(2, 120), weeks: random.Next(2, 140));
            var options = new BootstrapOptions { Resamples = 500, Quantile = seed % 2 == 0 ? 1 : 0.8 };
            var columns = window.Values.Chunk(window.Weeks).ToArray();
            random.Shuffle(columns);

            Assert.Equal(BootstrapRadius.Estimate(window, options), BootstrapRadius.Estimate(Windows.Of(window.LastWeek, columns), options));
        }
    }

    [Fact]
    public void Callers_on_several_threads_get_what_they_would_get_alone()
    {
        var window = Windows.Market(seed: 1, assets: 40, weeks: 23);
        double Estimate(int call) => BootstrapRadius.Estimate(window, new() { Seed = call % 40 }, maxThreads: 1);

        var together = Enumerable.Range(0, 400).AsParallel().AsOrdered().WithDegreeOfParallelism(8).Select(Estimate).ToArray();

        Assert.Equal(Enumerable.Range(0, 400).Select(Estimate), together);
    }

    [Theory]
    [InlineData(1e-300, 1)]
    [InlineData(0.07, 7)] // 0.07 × 100 is just over 7 in binary.
    [InlineData(0.071, 8)]
    [InlineData(0.5, 50)]
    [InlineData(0.999, 100)]
    [InlineData(1, 100)]
    public void A_quantile_is_the_least_distance_that_covers_that_share_of_the_resamples(double quantile, int rank)
    {
        var window = Windows.Market(seed: 2, assets: 4, weeks: 23);
        var options = new BootstrapOptions { Resamples = 100, Quantile = quantile };

        var expected = Windows.DistancesBySorting(window, options).Order().ElementAt(rank - 1);

        Assert.Equal(expected, BootstrapRadius.Estimate(window, options), tolerance: 1e-11 * expected);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2.5)]
    public void Scale_multiplies_theta(double scale)
    {
        var window = Windows.Market(seed: 2, assets: 4, weeks: 23);

        Assert.Equal(scale * BootstrapRadius.Estimate(window, new()), BootstrapRadius.Estimate(window, new() { Scale = scale }));
    }

    [Fact]
    public void Two_weeks_give_half_the_squared_gap_or_exactly_nothing()
    {
        var window = Windows.Of([0.25, -0.25]);

        Assert.Equal(0.125, BootstrapRadius.Estimate(window, new()));
        Assert.Equal(0, BootstrapRadius.Estimate(window, new() { Quantile = 0.4 }));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(double.MaxValue)]
    public void Constant_returns_give_exactly_zero(double value) =>
        Assert.Equal(0, BootstrapRadius.Estimate(Windows.Of([.. Enumerable.Repeat(value, 60 * 23).Chunk(23)]), new()));

    [Theory]
    [InlineData(-1040)]
    [InlineData(-620)]
    [InlineData(-400)]
    [InlineData(400)]
    public void Theta_follows_the_square_of_the_returns_far_beyond_single_precision(int exponent)
    {
        var returns = Windows.Market(seed: 4, assets: 60, weeks: 23).Values.Select(Math.Abs).ToArray();

        var theta = BootstrapRadius.Estimate(Windows.Of([.. returns.Select(value => Math.ScaleB(value, exponent)).Chunk(23)]), new());

        Assert.Equal(Math.ScaleB(BootstrapRadius.Estimate(Windows.Of([.. returns.Chunk(23)]), new()), 2 * exponent), theta);
    }

    [Fact]
    public void A_theta_too_large_to_hold_is_refused()
    {
        var error = Assert.Throws<ArgumentException>(() => BootstrapRadius.Estimate(Windows.Of([-1, 0, double.MaxValue]), new()));

        Assert.Contains("too large", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 1, 1, "BootstrapOptions.Resamples")]
    [InlineData(100_001, 1, 1, "BootstrapOptions.Resamples")]
    [InlineData(10, 0, 1, "BootstrapOptions.Quantile")]
    [InlineData(10, 1.01, 1, "BootstrapOptions.Quantile")]
    [InlineData(10, double.NaN, 1, "BootstrapOptions.Quantile")]
    [InlineData(10, 1, -0.1, "BootstrapOptions.Scale")]
    [InlineData(10, 1, double.NaN, "BootstrapOptions.Scale")]
    [InlineData(10, 1, double.PositiveInfinity, "BootstrapOptions.Scale")]
    public void An_option_out_of_range_is_refused_by_name(int resamples, double quantile, double scale, string setting)
    {
        var options = new BootstrapOptions { Resamples = resamples, Quantile = quantile, Scale = scale };

        var error = Assert.Throws<ArgumentException>(() => BootstrapRadius.Estimate(Windows.Of([0, 0.1]), options));

        Assert.Contains(setting, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Fewer_than_one_thread_is_refused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => BootstrapRadius.Estimate(Windows.Of([0, 0.1]), new(), maxThreads: 0));
}
