using static Drmv.MarketData.Tests.Calendar.Sample;

namespace Drmv.MarketData.Tests.Calendar;

public class WholeWeekTests
{
    [Fact]
    public void New_Year_makes_one_week()
    {
        var prices = Build(Later with { Now = Moment("2025-01-04T12:00Z") }, Daily("A", "2024-12-30", "2025-01-03"));

        Assert.Equal((Day("2025-01-03"), Day("2025-01-03"), 1), (prices.FirstWeek, prices.LastWeek, prices.Weeks));
        Assert.Equal([10103], prices.Assets[0].AdjustedCloses.ToArray());
    }

    [Fact]
    public void Good_Friday_and_a_Monday_holiday_each_leave_one_week()
    {
        var asset = Asset(Daily("A", "2020-03-30", "2020-05-29"));

        Assert.Equal([10403, 10409, 10417, 10424, 10501, 10508, 10515, 10522, 10529], asset.AdjustedCloses.ToArray());
        Assert.Equal(Day("2020-04-09"), asset.CloseOf(Day("2020-04-10"))?.Date);
    }

    [Theory]
    [InlineData("2020-04-07", "2020-04-03")]
    [InlineData("2020-04-09", "2020-04-10")]
    [InlineData("2020-04-16", "2020-04-10")]
    public void Daily_prices_end_with_the_last_week_whose_last_session_they_hold(string lastRow, string lastWeek) =>
        Assert.Equal(Day(lastWeek), Build(Later, Daily("A", "2020-03-02", lastRow)).LastWeek);

    [Theory]
    [InlineData("2024-03-16T12:00Z", "2024-03-08", 10308)]
    [InlineData("2024-03-18T19:59Z", "2024-03-08", 10308)]
    [InlineData("2024-03-18T20:00Z", "2024-03-15", 10314)]
    public void A_holiday_that_the_calendar_lacks_only_delays_a_week(string now, string lastWeek, double close)
    {
        var series = On("A", Days("2024-03-04", "2024-03-22").Where(day => Nyse.IsSession(day) && day != Day("2024-03-15")));

        var prices = Build(Later with { Now = Moment(now) }, series);

        Assert.Equal(Day(lastWeek), prices.LastWeek);
        Assert.Equal(close, prices.Assets[0].AdjustedCloses[^1]);
    }

    [Fact]
    public void An_open_session_is_ignored_in_daily_and_weekly_rows()
    {
        var options = Later with { Now = Moment("2024-03-15T19:00Z") };

        Assert.Equal(Day("2024-03-08"), Build(options, Daily("A", "2024-02-01", "2024-03-15")).LastWeek);
        Assert.Equal(Day("2024-03-08"), Build(options, Weekly("A", "2024-02-05", "2024-03-11")).LastWeek);
    }

    [Fact]
    public void Weekend_rows_of_a_daily_asset_start_the_next_week()
    {
        var options = Later with { WeekendRows = WeekendRows.After };

        var prices = Build(options, On("BTC", Days("2024-03-04", "2024-03-17")), Daily("A", "2024-03-04", "2024-03-15"));

        Assert.All(prices.Assets, asset => Assert.Equal([10308, 10315], asset.AdjustedCloses.ToArray()));
        Assert.Empty(prices.Warnings);
    }

    [Theory]
    [InlineData("2024-03-04", WeekendRows.Before, "2024-03-08", false)]
    [InlineData("2024-03-06", WeekendRows.After, "2024-03-08", false)]
    [InlineData("2024-03-03", WeekendRows.Before, "2024-03-08", true)]
    [InlineData("2024-03-10", WeekendRows.After, "2024-03-08", false)]
    [InlineData("2024-03-09", WeekendRows.After, "2024-03-08", false)]
    public void A_weekly_row_closes_its_week_whichever_day_it_carries(string firstRow, WeekendRows weekendRows, string firstWeek, bool warns)
    {
        var rows = Enumerable.Range(0, 4).Select(i => new Bar(Day(firstRow).AddDays(7 * i), 10 + i, 10 + i, Open: 9));

        var prices = Build(Later with { WeekendRows = weekendRows }, Series("A", rows));

        var asset = prices.Assets[0];
        Assert.Equal(Day(firstWeek), prices.FirstWeek);
        Assert.Equal([10, 11, 12, 13], asset.AdjustedCloses.ToArray());
        Assert.Equal(Day("2024-03-28"), asset.CloseOf(Day("2024-03-29"))?.Date);
        Assert.False(asset.HasOpens);
        Assert.Equal(warns, prices.Warnings.Any(warning => warning.Contains("WeekOptions.WeekendRows", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("2024-03-20", "2024-03-15", 10311)]
    [InlineData("2024-03-22", "2024-03-22", 10322)]
    public void A_second_row_in_the_last_week_shows_when_a_weekly_file_was_saved(string saved, string lastWeek, double close)
    {
        var prices = Build(Later, On("A", Days("2024-02-05", "2024-03-18", step: 7).Append(Day(saved))));

        Assert.Equal(Day(lastWeek), prices.LastWeek);
        Assert.Equal(close, prices.Assets[0].AdjustedCloses[^1]);
    }

    [Fact]
    public void Daily_and_weekly_files_saved_in_mid_week_end_with_the_week_before()
    {
        var prices = Build(Later, Weekly("W", "2024-03-04", "2024-03-18"), Daily("D", "2024-03-04", "2024-03-19"));

        Assert.Equal([10304, 10311], prices.Assets[0].AdjustedCloses.ToArray());
        Assert.Equal([10308, 10315], prices.Assets[1].AdjustedCloses.ToArray());
    }

    [Fact]
    public void A_ticker_with_one_row_takes_the_frequency_of_the_others()
    {
        var options = Later with { WeekendRows = WeekendRows.After };

        var prices = Build(options, Weekly("OLD", "2024-03-03", "2024-03-17"), Weekly("NEW", "2024-03-17", "2024-03-17"));

        Assert.Equal([double.NaN, double.NaN, 10317], prices.Assets[1].AdjustedCloses.ToArray());
    }

    [Fact]
    public void Monthly_data_is_refused_alone_and_among_daily_files()
    {
        var monthly = On("SLOW", Enumerable.Range(0, 24).Select(Day("2022-04-01").AddMonths));

        AssertRefused(() => Build(Later, monthly), "monthly", "SLOW");
        AssertRefused(() => Build(Later with { LastWeeks = 3 }, monthly, Daily("A", "2024-01-02", "2024-03-08")), "monthly", "SLOW");
    }

    [Fact]
    public void Monthly_rows_in_the_distant_past_stop_only_a_run_that_uses_them()
    {
        var series = On("A", Enumerable.Range(0, 120).Select(Day("2010-01-01").AddMonths).Concat(Days("2020-01-03", "2020-12-25", step: 7)));
        var other = Weekly("B", "2020-01-03", "2020-12-25");

        Assert.Equal(24, Build(Later with { LastWeeks = 24 }, series, other).Weeks);
        Assert.Equal(24, Build(Later with { LastWeeks = 24 }, series).Weeks);
        AssertRefused(() => Build(Later, series), "monthly");
    }

    [Fact]
    public void A_late_close_is_stale_for_48_hours_and_then_the_last_close_stands()
    {
        PriceSeries[] series =
            [Daily("A", "2024-03-01", "2024-03-15"), Daily("LATE", "2024-03-01", "2024-03-14"), Daily("HALTED", "2024-03-01", "2024-03-08")];
        var soonAfter = Later with { Now = Moment("2024-03-17T19:59Z"), LastWeeks = 1 };

        AssertFault(MarketDataFault.Stale, () => Build(soonAfter, series), "LATE, HALTED", "2024-03-15", "2024-03-17 20:00 UTC");
        var prices = Build(Later with { Now = Moment("2024-03-17T20:00Z") }, series);
        Assert.Equal([10315, 10314, double.NaN], prices.Assets.Select(asset => asset.AdjustedCloses[^1]));
    }

    [Fact]
    public void A_ticker_that_is_long_gone_or_not_yet_listed_is_not_stale()
    {
        var prices = Build(
            Later with { Now = Moment("2024-03-16T00:30Z") },
            Daily("A", "2024-02-01", "2024-03-15"),
            Daily("GONE", "2024-02-01", "2024-03-01"),
            Daily("SOON", "2024-04-01", "2024-04-30"));

        Assert.Equal([10315, double.NaN, double.NaN], prices.Assets.Select(asset => asset.AdjustedCloses[^1]));
    }
}
