using static Drmv.MarketData.Tests.Calendar.Sample;

namespace Drmv.MarketData.Tests.Quality;

public class SplitTests
{
    private static readonly CorporateAction OneFor190 = new(Weekday(2), 0, 1 / 190.0);

    [Fact]
    public void A_reported_split_that_the_feed_left_out_is_applied_to_the_adjusted_closes_alone()
    {
        double[] closes = [0.02, 0.019, 2.51, 2.5, 2.6];
        var series = Traded([.. closes.Select(close => (close, close, close))]) with { Actions = [OneFor190] };

        var asset = Asset(series);

        AssertNear([3.8, 3.61, 2.51, 2.5, 2.6], BarsOf(asset).Select(bar => bar.AdjustedClose));
        Assert.Equal(closes, BarsOf(asset).Select(bar => bar.Close));
        Assert.Equal(closes, BarsOf(asset).Select(bar => bar.Open));
        Assert.Contains("1-for-190", Assert.Single(asset.Findings).Message, StringComparison.Ordinal);
        Assert.Equal(BarsOf(asset), BarsOf(Asset(series with { Bars = BarsOf(asset) })));
    }

    [Fact]
    public void A_series_with_only_adjusted_prices_keeps_its_close_equal_to_them()
    {
        var bars = BarsOf(Asset(Closes(0.02, 0.019, 2.51, 2.5, 2.6) with { Actions = [OneFor190] }));

        AssertNear([3.8, 3.61, 2.51, 2.5, 2.6], bars.Select(bar => bar.AdjustedClose));
        Assert.All(bars, bar => Assert.Equal(bar.AdjustedClose, bar.Close));
    }

    [Fact]
    public void A_real_crash_on_the_day_of_an_applied_split_stays()
    {
        var series = Traded((10, 20, 20), (10, 20, 20), (5, 5, 5), (5, 5, 5), (5, 5, 5)) with { Actions = [new(Weekday(2), 0, 2)] };

        Assert.Equal(series.Bars, BarsOf(Asset(series)));
    }

    [Theory]
    [InlineData(4, 1.01)]
    [InlineData(1 / 190.0, 0.8)]
    [InlineData(1.5, 0.8)]
    [InlineData(1.05, 1 / 1.05)]
    public void A_split_already_in_the_prices_is_never_applied_again(double split, double move)
    {
        var (before, after) = ((10, 10 * split, 10 * split), (10 * move, 10 * move, 10 * move));
        var traded = Traded(before, before, after, after, after) with { Actions = [new(Weekday(2), 0, split)] };
        var adjusted = Closes(10, 10, 10 * move, 10 * move, 10 * move) with { Actions = traded.Actions };

        Assert.Equal(traded.Bars, BarsOf(Asset(traded)));
        Assert.Equal(adjusted.Bars, BarsOf(Asset(adjusted)));
        Assert.Empty(Asset(traded).Findings);
    }

    [Fact]
    public void Splits_left_out_compound_and_may_fall_between_two_bars()
    {
        var series = Series("ABC", new double[] { 120, 60, 61, 20, 21 }.Select((close, i) => new Bar(Weekday((5 * i) + 3), close)));

        var asset = Asset(series with { Actions = [new(Weekday(6), 0, 2), new(Weekday(15), 0, 3)] });

        AssertNear([20, 20, 61 / 3.0, 20, 21], asset.AdjustedCloses.ToArray());
    }

    [Fact]
    public void A_split_weeks_away_or_of_another_size_explains_no_jump()
    {
        var series = Closes(0.02, 0.019, 2.51, 2.5, 2.6);

        AssertRefused(() => Asset(series with { Actions = [OneFor190 with { ExDate = Weekday(30) }] }), "2024-03-06");
        AssertRefused(() => Asset(series with { Actions = [OneFor190 with { SplitRatio = 0.5 }] }), "2024-03-06");
    }

    [Theory]
    [InlineData(50.6, "2-for-1")]
    [InlineData(66.5, "3-for-2")]
    [InlineData(25.9, "4-for-1")]
    [InlineData(985, "1-for-10")]
    [InlineData(58, null)]
    [InlineData(160, null)]
    public void A_jump_that_looks_like_a_split_is_noted_and_kept(double after, string? split)
    {
        var series = Closes(100, 100, after, after, after);

        var asset = Asset(series);

        Assert.Equal(series.Bars, BarsOf(asset));
        Assert.Equal(split is null ? 0 : 1, asset.Findings.Count);
        Assert.All(asset.Findings, finding => Assert.Matches($"^ABC .* 2024-03-06, which looks like a {split} split", finding.Message));
    }
}
