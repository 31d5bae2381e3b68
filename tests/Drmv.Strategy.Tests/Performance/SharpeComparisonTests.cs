using MathNet.Numerics.Distributions;

namespace Drmv.Strategy.Tests.Performance;

public class SharpeComparisonTests
{
    [Theory]
    [InlineData(104, 0)]
    [InlineData(520, 0)]
    [InlineData(260, 0.3)]
    public void Equal_true_ratios_are_rejected_between_2_and_8_per_cent_of_the_time(int weeks, double autocorrelation) =>
        Assert.InRange(RejectionRate(trials: 600, weeks, lead: 0, autocorrelation), 0.02, 0.08);

    [Fact]
    public void A_true_lead_of_a_quarter_is_found_in_twenty_years() =>
        Assert.InRange(RejectionRate(trials: 100, weeks: 1040, lead: 0.25, autocorrelation: 0), 0.85, 1);

    [Fact]
    public void The_interval_for_normal_returns_has_the_width_that_theory_gives()
    {
        const int Weeks = 5000;
        var (x, y) = Pair(new Random(2), Weeks, lead: 0, autocorrelation: 0, freedom: 1000);
        var weeklySharpe = 0.7 / Math.Sqrt(52);

        var comparison = SharpeComparison.Of(x, y)!;

        // Memmel's (2003) variance for equal ratios.
        var error = Math.Sqrt(52 * ((2 * (1 - 0.95)) + (weeklySharpe * weeklySharpe * (1 - (0.95 * 0.95)))) / Weeks);
        Assert.InRange((comparison.High - comparison.Low) / (2 * 1.96 * error), 0.93, 1.07);
    }

    [Fact]
    public void The_difference_is_that_of_the_summaries_and_swapping_the_runs_mirrors_it()
    {
        var (x, y) = Pair(new Random(3), weeks: 101, lead: 0.2, autocorrelation: 0);

        var comparison = SharpeComparison.Of(x, y, riskFreeRate: 0.03)!;
        var swapped = SharpeComparison.Of(y, x, riskFreeRate: 0.03)!;

        Assert.Equal((PerformanceSummary.Of(x, 0.03).Sharpe - PerformanceSummary.Of(y, 0.03).Sharpe)!.Value, comparison.Difference, 1e-12);
        Assert.Equal(-comparison.High, swapped.Low, 1e-12);
        Assert.Equal(comparison.PValue, swapped.PValue);
        Assert.Equal(comparison, SharpeComparison.Of(x, y, riskFreeRate: 0.03));
        Assert.NotEqual(comparison, SharpeComparison.Of(x, y, riskFreeRate: 0.03, seed: 2));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1e-7, 1)]
    [InlineData(0, 2)]
    public void A_run_does_not_differ_from_itself_rounded_or_levered(double noise, double leverage)
    {
        var (x, _) = Pair(new Random(4), weeks: 300, lead: 0, autocorrelation: 0);

        var comparison = SharpeComparison.Of(x, [.. x.Select((value, week) => (leverage * value) + (noise * (week % 2)))]);

        Assert.True(comparison is { Difference: 0, Low: 0, High: 0, PValue: 1 });
    }

    [Fact]
    public void Too_little_to_go_on_gives_no_verdict()
    {
        var (x, y) = Pair(new Random(5), weeks: 26, lead: 0, autocorrelation: 0);

        Assert.NotNull(SharpeComparison.Of(x, y));
        Assert.Null(SharpeComparison.Of(x[1..], y[1..]));
        Assert.Null(SharpeComparison.Of(x, new double[26]));
        Assert.Null(SharpeComparison.Of(x, [0.01, .. new double[25]]));
        Assert.Null(SharpeComparison.Of([], []));
        Assert.Throws<ArgumentException>(() => SharpeComparison.Of(x, y[1..]));
    }

    private static double RejectionRate(int trials, int weeks, double lead, double autocorrelation)
    {
        var random = new Random(1);
        var rejected = 0;
        for (var trial = 0; trial < trials; trial++)
        {
            var (x, y) = Pair(random, weeks, lead, autocorrelation);
            var comparison = SharpeComparison.Of(x, y, seed: trial)!;
            Assert.Equal(comparison.PValue <= 0.05, comparison.Low > 0 || comparison.High < 0);
            rejected += comparison.PValue <= 0.05 ? 1 : 0;
        }

        return (double)rejected / trials;
    }

    /// <summary>Student's t returns with correlation 0.95, different volatilities, and yearly Sharpe ratios of 0.7 + lead and 0.7.</summary>
    private static (double[] X, double[] Y) Pair(Random random, int weeks, double lead, double autocorrelation, double freedom = 5)
    {
        var (x, y) = (new double[weeks], new double[weeks]);
        var (shockX, shockY) = (0.0, 0.0);
        for (var week = 0; week < weeks; week++)
        {
            var size = Math.Sqrt((1 - (autocorrelation * autocorrelation)) * (freedom - 2) / Gamma.Sample(random, freedom / 2, 0.5));
            var common = Normal.Sample(random, 0, 1);
            shockX = (autocorrelation * shockX) + (size * common);
            shockY = (autocorrelation * shockY) + (size * ((0.95 * common) + (Math.Sqrt(1 - (0.95 * 0.95)) * Normal.Sample(random, 0, 1))));
            x[week] = 0.02 * (shockX + ((0.7 + lead) / Math.Sqrt(52)));
            y[week] = 0.03 * (shockY + (0.7 / Math.Sqrt(52)));
        }

        return (x, y);
    }
}
