using static Drmv.MarketData.Tests.Calendar.Sample;

namespace Drmv.MarketData.Tests.Quality;

public class BadPriceTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(-3.5)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void An_impossible_price_stops_the_run_even_in_mid_week(double price)
    {
        var options = Later with { UnitJumps = UnitJumps.Accept };

        AssertRefused(() => Asset(Closes(10, price, 10, 10, 10), options), "ABC", "2024-03-05");
        AssertRefused(() => Asset(Traded((9, 9, 9), (9, price, 9), (9, 9, 9), (9, 9, 9), (9, 9, 9)), options), "ABC", "2024-03-05");
    }

    [Fact]
    public void A_bad_price_in_the_following_week_counts_only_when_that_week_is_kept()
    {
        var series = Closes(10, 11, 12, 13, 14, 0);

        Assert.Equal([14], Asset(series).AdjustedCloses.ToArray());
        AssertRefused(() => Asset(series, Later with { KeepFollowingWeek = true }), "2024-03-11");
    }

    [Fact]
    public void Two_prices_for_one_day_stop_the_run()
    {
        var series = Series("ABC", Closes(100, 100, 100, 100, 100).Bars.Append(new Bar(Weekday(4), 100.01)));

        AssertRefused(() => Asset(series), "ABC", "2024-03-08", "100 and 100.01");
    }

    [Fact]
    public void Two_downloads_that_differ_by_1e_5_raise_no_alarm()
    {
        var bars = Closes(10, 11, 12, 13, 14).Bars.SelectMany(bar => new[] { new Bar(bar.Date, bar.Close * (1 + 1e-5)), bar });

        var asset = Asset(Series("ABC", bars));

        Assert.Equal([10, 11, 12, 13, 14], BarsOf(asset).Select(bar => bar.AdjustedClose));
        Assert.Empty(asset.Findings);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    public void An_impossible_open_counts_as_none_and_is_named(double open)
    {
        var series = Traded((10, 10, 10), (10, 10, open), (10, 10, 10), (10, 10, double.NaN), (10, 10, 10));

        var asset = Asset(series, Later with { KeepFollowingWeek = true });

        Assert.Equal([10, double.NaN, 10, double.NaN, 10], BarsOf(asset).Select(bar => bar.Open));
        Assert.True(asset.HasOpens);
        Assert.Equal(Weekday(1), Assert.Single(asset.Findings).Date);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(-1, 1)]
    [InlineData(0, double.NaN)]
    public void An_impossible_dividend_or_split_stops_the_run(double dividend, double split) =>
        AssertRefused(() => Asset(Closes(10, 11, 12, 13, 14) with { Actions = [new(Weekday(2), dividend, split)] }), "ABC", "2024-03-06");

    [Theory]
    [InlineData("USD", "EUR")]
    [InlineData("GBP", "GBp")]
    public void Different_currencies_are_refused_by_name(string one, string other)
    {
        var series = Closes(10, 11, 12, 13, 14);
        var first = series with { Currency = one };

        AssertRefused(() => Build(Later, first, series with { Ticker = "XYZ", Currency = other }), $"{one} (ABC)", $"{other} (XYZ)");
        Assert.Equal(2, Build(Later, first, series with { Ticker = "XYZ" }).Assets.Count);
    }

    [Fact]
    public void A_price_that_does_not_move_for_three_weeks_is_noted_once()
    {
        double[] weekly = [10, 11, 11, 11, 12, 12, 12, 12, 13];

        var finding = Assert.Single(Asset(Closes([.. weekly.SelectMany(close => Enumerable.Repeat(close, 5))])).Findings);

        Assert.StartsWith("ABC stayed at 12 for 3 weeks, from 2024-04-05 to 2024-04-26.", finding.Message, StringComparison.Ordinal);
    }
}
