using Drmv.Strategy.Radius;
using Drmv.Strategy.Radius.Screen;

namespace Drmv.Strategy.Tests.Radius.Screen;

/// <summary>A wrong bound would change θ only now and then, so these check the bounds themselves, on every resample.</summary>
public class ScreenTests
{
    [Fact]
    public void Every_score_is_within_its_error_bound()
    {
        Assert.SkipWhen(RadiusPaths.Fastest == RadiusPath.Plain, "Needs vector instructions.");
        foreach (var (window, counts, exact) in Cases(Enumerable.Range(2, AssetTables.MaxWeeks - 1)))
        {
            foreach (var path in RadiusPaths.Supported.Skip(1))
            {
                var screen = new ScreenScores(window, counts, counts.Slots.Tiles!, path, maxThreads: 2);

                double[] errors = [0, .. exact.Zip(screen.Values, (sum, score) => score - sum)];
                Assert.InRange(errors.Max() - errors.Min(), 0, screen.ErrorWidth);
            }
        }
    }

    [Fact]
    public void No_resample_exceeds_its_ceiling()
    {
        foreach (var (window, counts, exact) in Cases([.. Enumerable.Range(2, 130), 260, ResampleUpperBounds.MaxWeeks]))
        {
            var upperBounds = new ResampleUpperBounds(window, counts, counts.Slots.Tiles!, maxThreads: 2).Values;

            Assert.DoesNotContain(exact.Zip(upperBounds), pair => !(pair.First <= pair.Second));
        }
    }

    [Theory]
    [InlineData(15, 23, 1.0, 3)]
    [InlineData(484, 23, 1.0, 3)]
    [InlineData(484, 104, 1.0, 10)]
    [InlineData(100, 23, 0.95, 20)]
    [InlineData(484, 104, 0.95, 200)]
    [InlineData(100, 260, 1.0, 1000)] // Too long for the screen: ceilings alone.
    public void Most_of_two_thousand_resamples_are_ruled_out(int assets, int weeks, double quantile, int most)
    {
        Assert.SkipWhen(RadiusPaths.Fastest == RadiusPath.Plain, "Needs vector instructions.");
        var window = Windows.Market(seed: 1, assets, weeks);
        var options = new BootstrapOptions { Quantile = quantile };

        var candidates = CandidateResamples.Find(new(window, 1), ResampleCounts.For(window, options), options.Rank, RadiusPaths.Fastest, 1);

        Assert.InRange(candidates.Resamples.Length, 1, most);
    }

    private static IEnumerable<(SortedWindow, ResampleCounts, double[])> Cases(IEnumerable<int> lengths) =>
        from weeks in lengths
        from window in new[] { Windows.Market(weeks, 1, weeks), Windows.Awkward(weeks, 1, weeks), Windows.Awkward(~weeks, 30, weeks) }
        let sorted = new SortedWindow(window, maxThreads: 1)
        let counts = ResampleCounts.For(window, new BootstrapOptions { Resamples = 1000, Seed = weeks })
        select (sorted, counts, ExactDistances.Compute(sorted, counts, [.. Enumerable.Range(0, 1000)], maxThreads: 1));
}
