using Drmv.Strategy.Radius;

namespace Drmv.Strategy.Tests.Radius;

public class ResampleCountsTests
{
    [Theory]
    [InlineData(1, 0, new byte[] { 2, 0, 2, 1, 1, 0, 1, 1 })]
    [InlineData(1, 1999, new byte[] { 0, 1, 1, 0, 2, 1, 2, 1 })]
    [InlineData(-5, 0, new byte[] { 1, 0, 1, 0, 1, 2, 1, 2 })]
    public void The_counts_never_change(long seed, int resample, byte[] expected) =>
        Assert.Equal(expected, Read(Counts(Windows.Friday, weeks: 8, new() { Seed = seed }), resample));

    [Fact]
    public void A_week_keeps_its_count_as_the_window_slides()
    {
        for (var slide = 0; slide < 30; slide++)
        {
            var before = Read(Counts(Windows.Friday.AddDays(7 * slide), weeks: 23, new()), resample: 5);
            var after = Read(Counts(Windows.Friday.AddDays(7 * slide + 7), weeks: 23, new()), resample: 5);

            Assert.Equal([.. before[1..], before[0]], after);
        }
    }

    [Fact]
    public void Saturday_to_Friday_are_one_week()
    {
        var friday = Read(Counts(Windows.Friday, weeks: 23, new()), resample: 0);

        Assert.Equal(friday, Read(Counts(Windows.Friday.AddDays(-6), weeks: 23, new()), resample: 0));
        Assert.NotEqual(friday, Read(Counts(Windows.Friday.AddDays(1), weeks: 23, new()), resample: 0));
    }

    [Fact]
    public void Each_week_is_drawn_as_often_as_chance_says()
    {
        var counts = Counts(Windows.Friday, weeks: 23, new() { Resamples = 20_000 });

        var resamples = Enumerable.Range(0, counts.Resamples).Select(resample => Read(counts, resample)).ToArray();

        // A count is binomial, with mean 1 and a chance of (22/23)²³ of being zero. The tolerances are four standard errors.
        Assert.All(resamples, drawn => Assert.Equal(23, drawn.Sum(count => count)));
        for (var week = 0; week < 23; week++)
        {
            Assert.Equal(1, resamples.Average(drawn => drawn[week]), tolerance: 0.028);
            Assert.Equal(Math.Pow(22.0 / 23, 23), resamples.Average(drawn => drawn[week] == 0 ? 1 : 0), tolerance: 0.014);
        }
    }

    [Fact]
    public void Counts_too_many_to_store_are_the_same_counts()
    {
        var few = Counts(Windows.Friday, ReturnWindow.MaxWeeks, new() { Resamples = 200 });
        var many = Counts(Windows.Friday, ReturnWindow.MaxWeeks, new() { Resamples = BootstrapOptions.MaxResamples });

        Assert.NotNull(few.Slots.Tiles);
        Assert.Null(many.Slots.Tiles);
        Assert.All([0, 127, 128, 199], resample => Assert.Equal(Read(few, resample), Read(many, resample)));
    }

    [Theory]
    [InlineData(2, int.MaxValue)]
    [InlineData(int.MaxValue, 2 * 10 * CountTiles.Width)]
    public void A_full_cache_drops_what_was_used_longest_ago(int maxEntries, int maxBytes)
    {
        var cache = new SlotCountsCache(maxEntries, maxBytes);
        var first = cache.Get(seed: 1, weeks: 10, resamples: 100);
        var second = cache.Get(seed: 2, weeks: 10, resamples: 100);
        cache.Get(seed: 1, weeks: 10, resamples: 100);

        cache.Get(seed: 1, weeks: 10, resamples: 101);

        Assert.Same(first, cache.Get(seed: 1, weeks: 10, resamples: 100));
        Assert.NotSame(second, cache.Get(seed: 2, weeks: 10, resamples: 100));
    }

    private static ResampleCounts Counts(DateOnly lastWeek, int weeks, BootstrapOptions options) =>
        ResampleCounts.For(Windows.Of(lastWeek, [new double[weeks]]), options);

    private static byte[] Read(ResampleCounts counts, int resample)
    {
        var drawn = new byte[counts.Weeks];
        counts.Read(resample, drawn);
        return drawn;
    }
}
