using System.Globalization;
using static Drmv.MarketData.Tests.Calendar.Sample;

namespace Drmv.MarketData.Tests.Calendar;

public class TradingCalendarTests
{
    [Theory]
    [InlineData(2022, 251, "01-17 02-21 04-15 05-30 06-20 07-04 09-05 11-24 12-26", "11-25")]
    [InlineData(2025, 250, "01-01 01-09 01-20 02-17 04-18 05-26 06-19 07-04 09-01 11-27 12-25", "07-03 11-28 12-24")]
    [InlineData(2026, 251, "01-01 01-19 02-16 04-03 05-25 06-19 07-03 09-07 11-26 12-25", "11-27 12-24")]
    [InlineData(2027, 251, "01-01 01-18 02-15 03-26 05-31 06-18 07-05 09-06 11-25 12-24", "11-26")]
    [InlineData(2028, 251, "01-17 02-21 04-14 05-29 06-19 07-04 09-04 11-23 12-25", "07-03 11-24")]
    [InlineData(2002, 252, "01-01 01-21 02-18 03-29 05-27 07-04 09-02 11-28 12-25", "07-05 11-29 12-24")]
    public void A_year_has_its_known_holidays_and_early_closes(int year, int sessions, string closed, string early)
    {
        static string List(IEnumerable<DateOnly> days) =>
            string.Join(' ', days.Select(day => day.ToString("MM-dd", CultureInfo.InvariantCulture)));

        var weekdays = Days($"{year}-01-01", $"{year}-12-31")
            .Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
            .ToList();

        Assert.Equal(sessions, weekdays.Count(Nyse.IsSession));
        Assert.Equal(closed, List(weekdays.Where(day => !Nyse.IsSession(day))));
        Assert.Equal(early, List(weekdays.Where(day => Nyse.CloseOf(day).Hour == 13)));
    }

    [Theory]
    [InlineData("2021-12-31", true)]
    [InlineData("2021-06-18", true)]
    [InlineData("1997-01-20", true)]
    [InlineData("1970-05-29", true)]
    [InlineData("1969-05-30", false)]
    [InlineData("1981-04-17", false)]
    [InlineData("2038-04-23", false)]
    [InlineData("2049-04-16", false)]
    public void Rules_apply_in_their_own_years(string day, bool isSession) => Assert.Equal(isSession, Nyse.IsSession(Day(day)));

    [Fact]
    public void Sessions_are_the_days_on_which_a_real_stock_traded()
    {
        var dates = File.ReadLines(Repository.Shared("prices/paper15-daily/IBM.csv")).Skip(1).Select(line => line[..10]).ToList();

        Assert.True(dates.Count > 5000);
        Assert.Equal(dates.Select(Day), Days(dates[0], dates[^1]).Where(Nyse.IsSession));
    }

    [Theory]
    [InlineData("2025-01-03", "2025-01-03")]
    [InlineData("2025-01-04", "2025-01-10")]
    [InlineData("2024-12-29", "2025-01-03")]
    public void Saturday_starts_a_week(string day, string week) => Assert.Equal(Day(week), TradingCalendar.WeekOf(Day(day)));

    [Theory]
    [InlineData("2025-03-07T20:59:59Z", "2025-03-06", "2025-02-28")]
    [InlineData("2025-03-07T21:00:00Z", "2025-03-07", "2025-03-07")]
    [InlineData("2025-03-14T20:00:00Z", "2025-03-14", "2025-03-14")]
    [InlineData("2025-03-15T03:00:00+09:00", "2025-03-13", "2025-03-07")]
    [InlineData("2025-11-28T18:00:00Z", "2025-11-28", "2025-11-28")]
    [InlineData("2020-04-09T20:00:00Z", "2020-04-09", "2020-04-10")]
    [InlineData("2020-04-13T15:00:00Z", "2020-04-09", "2020-04-10")]
    [InlineData("2001-09-11T12:00:00Z", "2001-09-10", "2001-09-14")]
    public void A_session_and_its_week_close_at_the_bell(string now, string session, string week)
    {
        Assert.Equal(Day(session), Nyse.LatestClosedSession(Moment(now)));
        Assert.Equal(Day(week), Nyse.LatestClosedWeek(Moment(now)));
    }

    [Theory]
    [InlineData("2020-04-08", "2020-04-03")]
    [InlineData("2020-04-09", "2020-04-10")]
    [InlineData("2020-04-16", "2020-04-10")]
    public void The_week_as_of_a_date_has_ended_by_it(string date, string week) => Assert.Equal(Day(week), Nyse.WeekAsOf(Day(date)));

    [Fact]
    public void The_next_session_skips_holidays_of_every_kind()
    {
        var calendar = TradingCalendar.Nyse([Day("2020-04-13")]);

        Assert.Equal(Day("2020-04-14"), calendar.NextSession(Day("2020-04-09")));
        Assert.Equal(Moment("2020-04-14T13:30Z"), calendar.OpenOf(Day("2020-04-14")));
    }

    [Fact]
    public void A_weekday_calendar_has_its_own_hours_and_may_lose_a_whole_week()
    {
        var shanghai = TimeZoneInfo.CreateCustomTimeZone("Shanghai", TimeSpan.FromHours(8), null, null);
        var calendar = TradingCalendar.Weekdays(shanghai, new TimeOnly(15, 0), Days("2023-10-02", "2023-10-06"));

        Assert.True(calendar.IsSession(Day("2023-07-04")));
        Assert.Equal(Moment("2023-11-24T07:00Z"), calendar.CloseOf(Day("2023-11-24")));
        Assert.Equal(Day("2023-09-29"), calendar.LatestClosedWeek(Moment("2023-10-06T06:59Z")));
        Assert.Equal(Day("2023-10-06"), calendar.LatestClosedWeek(Moment("2023-10-06T07:00Z")));
    }
}
