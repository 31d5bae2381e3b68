using static Drmv.MarketData.Tests.Calendar.Sample;

namespace Drmv.MarketData.Tests.Calendar;

public class LastSessionTests
{
    private static readonly DateOnly Friday = Day("2024-03-15");
    private static readonly WeekOptions Live = Later with { To = Friday, IsLive = true };

    [Theory]
    [InlineData("15 11", 15, "True False")]
    [InlineData("15 14 14", 14, "True True True")]
    [InlineData("15 14 13 12 11", 13, "True True True False False")]
    [InlineData("15 14 08 08", 15, "True False False False")]
    public void The_last_session_is_the_latest_day_that_half_of_the_assets_share(string lastDays, int session, string traded)
    {
        var prices = Build(Later, [.. lastDays.Split(' ').Select((day, i) => Daily($"T{i}", "2024-03-01", $"2024-03-{day}"))]);

        Assert.Equal(session, prices.LastSessionOf(Friday).Day);
        Assert.Equal(traded, string.Join(' ', prices.Assets.Select(asset => asset.TradedInLastSession(Friday))));
    }

    [Fact]
    public void A_weekly_row_always_counts_as_the_last_session()
    {
        var prices = Build(Later, Weekly("W", "2024-02-26", "2024-03-11"), Daily("D", "2024-03-01", "2024-03-15"));

        Assert.All(prices.Assets, asset => Assert.True(asset.TradedInLastSession(Friday)));
        Assert.Empty(prices.Warnings);
    }

    [Fact]
    public void A_Friday_that_every_ticker_lacks_is_one_warning_and_no_finding()
    {
        var days = Days("2024-03-04", "2024-03-22").Where(day => Nyse.IsSession(day) && day != Friday).ToList();

        var prices = Build(Later, On("A", days), On("B", days));

        Assert.Contains("2024-03-15", Assert.Single(prices.Warnings));
        Assert.All(prices.Assets, asset => Assert.True(asset.Findings.Count == 0 && asset.TradedInLastSession(Friday)));
        Assert.Empty(Build(Later with { Calendar = TradingCalendar.Nyse([Friday]) }, On("A", days)).Warnings);
    }

    [Fact]
    public void A_live_run_waits_48_hours_for_the_last_session_and_then_goes_on()
    {
        var series = Daily("A", "2024-03-01", "2024-03-14");

        AssertFault(MarketDataFault.Stale, () => Build(Live with { Now = Moment("2024-03-17T19:59Z") }, series), "2024-03-15", "2024-03-17 20:00 UTC");
        var prices = Build(Live with { Now = Moment("2024-03-17T20:00Z") }, series);

        Assert.Equal((Friday, Friday.AddDays(-1)), (prices.LastWeek, prices.LastSessionOf(Friday)));
        Assert.Contains("2024-03-15", Assert.Single(prices.Warnings));
    }

    [Fact]
    public void A_download_from_earlier_in_the_week_never_stands_in_for_it() =>
        Assert.Equal(Friday.AddDays(-7), Build(Live, Daily("A", "2024-03-01", "2024-03-13")).LastWeek);

    [Fact]
    public void A_reference_has_no_say_in_the_weeks()
    {
        var prices = Build(
            Later with { ReferenceTickers = ["brk.b"] }, Daily("BRK.B", "2024-01-02", "2024-03-22"), Daily("A", "2024-03-04", "2024-03-15"));

        Assert.Equal(("A", 2), (Assert.Single(prices.Assets).Ticker, prices.Weeks));
        Assert.Equal([10308, 10315], prices.Reference("BRK-B")!.AdjustedCloses.ToArray());
    }
}
