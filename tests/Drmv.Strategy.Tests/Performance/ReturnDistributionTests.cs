using System.Globalization;
using MathNet.Numerics.Distributions;

namespace Drmv.Strategy.Tests.Performance;

public class ReturnDistributionTests
{
    [Theory]
    [InlineData("AMZN", 0.6559e-2, 0.2554e-2)]
    [InlineData("PEP", 0.1942e-2, 0.0445e-2)]
    public void The_papers_Table_1_is_reproduced(string ticker, double mean, double variance)
    {
        var rows = File.ReadLines(Repository.Shared("prices/paper15-weekly.csv")).Select(line => line.Split(',')).ToList();
        var column = Array.IndexOf(rows[0], ticker);
        var closes = rows.Skip(1)
            .Where(row => string.CompareOrdinal(row[0], "2005-04-29") >= 0 && string.CompareOrdinal(row[0], "2019-12-27") <= 0)
            .Select(row => double.Parse(row[column], CultureInfo.InvariantCulture))
            .ToList();

        var distribution = ReturnDistribution.Of([.. closes.Zip(closes.Skip(1), (before, after) => (after / before) - 1)]);

        // The paper's prices came from another download.
        Assert.InRange(distribution.Mean!.Value / mean, 0.998, 1.002);
        Assert.InRange(distribution.Variance!.Value / variance, 0.998, 1.002);
        Assert.InRange(distribution.LillieforsPValue!.Value, 0, 0.01);
    }

    [Fact]
    public void A_small_sample_matches_figures_worked_by_hand()
    {
        // Deviations −1, −1, −1, −1, 4 give the central moments 4, 12 and 52.
        var distribution = ReturnDistribution.Of([0, 0, 5, 0, 0]);

        Assert.Equal(1, distribution.Mean!.Value, 1e-14);
        Assert.Equal(5, distribution.Variance!.Value, 1e-14);
        Assert.Equal(12 / 8.0, distribution.Skewness!.Value, 1e-14);
        Assert.Equal(52 / 16.0, distribution.Kurtosis!.Value, 1e-14);
        Assert.Equal(0.8 - 0.32736, distribution.KolmogorovSmirnov!.Value, 1e-5);
    }

    [Theory]
    [InlineData(23)]
    [InlineData(765)]
    public void Normal_samples_give_uniform_p_values(int count)
    {
        var normal = new Normal(0.002, 0.03, new Random(1));

        var pValues = Enumerable.Range(0, 4000).Select(_ => ReturnDistribution.Of([.. normal.Samples().Take(count)]).LillieforsPValue).ToList();

        foreach (var (level, tolerance) in new[] { (0.01, 0.005), (0.05, 0.015), (0.25, 0.04), (0.5, 0.04), (0.9, 0.04) })
        {
            Assert.Equal(level, pValues.Count(p => p <= level) / 4000.0, tolerance);
        }
    }

    [Fact]
    public void What_a_sample_cannot_show_is_null()
    {
        Assert.True(ReturnDistribution.Of([]) is { Mean: null, Variance: null, KolmogorovSmirnov: null });
        Assert.True(ReturnDistribution.Of([0.01]) is { Mean: 0.01, Variance: null, Skewness: null });
        Assert.True(ReturnDistribution.Of([0.01, 0.02, 0.04]) is { Skewness: > 0, LillieforsPValue: null });
        Assert.True(ReturnDistribution.Of([.. Enumerable.Repeat(0.001, 250)]) is { Skewness: null, Kurtosis: null, LillieforsPValue: null });
    }
}
