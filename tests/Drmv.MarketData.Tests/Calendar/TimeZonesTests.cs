using NodaTime;

namespace Drmv.MarketData.Tests.Calendar;

public sealed class TimeZonesTests
{
    [Fact]
    public void Every_zone_keeps_its_datas_time_round_each_change_and_each_new_year()
    {
        var (from, to) = (Instant.FromUtc(1999, 6, 1, 0, 0), Instant.FromUtc(2030, 1, 1, 0, 0));
        var newYears = Enumerable.Range(2000, 30).Select(year => Instant.FromUtc(year, 1, 1, 0, 0)).ToList();
        int[] minutes = [-3 * 1440, -840, -660, -330, -61, -1, 0, 59, 60, 330, 660, 840, 2 * 1440, 3 * 1440, 30 * 1440];
        var wrong = from name in NodaTime.TimeZones.TzdbDateTimeZoneSource.Default.CanonicalIdMap.Values.Distinct()
                    let data = DateTimeZoneProviders.Tzdb[name]
                    let zone = TimeZones.Find(name)
                    from mark in data.GetZoneIntervals(@from, to).Skip(1).Select(interval => interval.Start).Concat(newYears)
                    from instant in minutes.Select(step => mark + Duration.FromMinutes(step))
                    let local = instant.InZone(data).LocalDateTime
                    let offset = data.GetUtcOffset(instant).ToTimeSpan()
                    where zone.GetUtcOffset(instant.ToDateTimeOffset()) != offset
                        || (data.MapLocal(local).Count == 1 && zone.GetUtcOffset(local.ToDateTimeUnspecified()) != offset)
                    select $"{name} in {instant.InUtc().Year}";

        // These two crossed the date line.
        Assert.Equal(["Pacific/Apia in 2011", "Pacific/Fakaofo in 2011"], wrong.Distinct().Order());
    }

    [Theory]
    [InlineData("1926-07-02T16:00", -4)]
    [InlineData("1943-01-08T16:00", -4)]
    [InlineData("1974-02-01T16:00", -4)]
    [InlineData("2006-03-31T16:00", -5)]
    [InlineData("2007-03-16T16:00", -4)]
    [InlineData("2120-07-05T16:00", -4)]
    public void New_York_has_the_rules_of_each_era(string local, int hours) =>
        Assert.Equal(TimeSpan.FromHours(hours), TimeZones.Find("America/New_York").GetUtcOffset(DateTime.Parse(local, provider: null)));

    [Fact]
    public void The_skipped_and_the_repeated_hour_are_known()
    {
        var zone = TimeZones.Find("America/New_York");

        Assert.Equal((true, false), (zone.IsDaylightSavingTime(new DateTime(2025, 7, 1)), zone.IsDaylightSavingTime(new DateTime(2025, 12, 1))));
        Assert.True(zone.IsInvalidTime(new(2025, 3, 9, 2, 30, 0)));
        Assert.Equal([TimeSpan.FromHours(-5), TimeSpan.FromHours(-4)], zone.GetAmbiguousTimeOffsets(new DateTime(2025, 11, 2, 1, 30, 0)));
        Assert.All(
            from year in (int[])[2025, 2026] from half in Enumerable.Range(-4, 9) select new DateTime(year, 1, 1).AddMinutes(30 * half),
            time => Assert.All([zone, TimeZones.Find("Australia/Sydney")], each => Assert.False(each.IsInvalidTime(time) || each.IsAmbiguousTime(time))));
    }

    [Theory]
    [InlineData("US/Eastern", "US/Eastern")]
    [InlineData("europe/london", "Europe/London")]
    [InlineData("Tokyo Standard Time", "Asia/Tokyo")]
    [InlineData("utc", "UTC")]
    public void An_alias_a_Windows_name_and_any_case_are_found(string name, string id) => Assert.Equal(id, TimeZones.Find(name).Id);

    [Theory]
    [InlineData("Mars/Olympus")]
    [InlineData("")]
    public void An_unknown_name_is_refused(string name)
    {
        Assert.False(TimeZones.TryFind(name, out _));
        Assert.Contains("America/New_York", Assert.Throws<TimeZoneNotFoundException>(() => TimeZones.Find(name)).Message, StringComparison.Ordinal);
    }
}
