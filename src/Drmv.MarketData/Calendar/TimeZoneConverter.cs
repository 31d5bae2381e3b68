using NodaTime;
using static System.TimeZoneInfo;

namespace Drmv.MarketData.Calendar;

/// <summary>Restates one of Noda Time's zones as a <see cref="TimeZoneInfo"/>, which Noda Time itself cannot do.</summary>
/// <remarks>
/// Each change of the clocks becomes one adjustment rule, as Windows writes a year with a single change: the greater offset counts as daylight
/// time, whose other end is the year's. A change at New Year or across the date line does not fit that form, and may be some hours out.
/// </remarks>
internal static class TimeZoneConverter
{
    private const int FirstYear = 1900;
    private const int LastYear = 2199;

    /// <summary>A time's rule is picked by its date at the zone's base offset, so a rule reaches this far past its change.</summary>
    private const int MarginDays = 2;

    private static readonly TimeSpan MaxDaylightShift = TimeSpan.FromHours(14);

    /// <summary>In a rule, this stands for the start or the end of the year.</summary>
    private static readonly TransitionTime NewYear = TransitionTime.CreateFixedDateRule(DateTime.MinValue, 1, 1);

    public static TimeZoneInfo Convert(DateTimeZone zone)
    {
        var intervals = zone.GetZoneIntervals(Instant.FromUtc(FirstYear, 1, 2, 0, 0), Instant.FromUtc(LastYear, 12, 30, 0, 0)).ToList();
        var baseOffset = WholeMinutes(intervals[^1].HasEnd ? intervals[^1].StandardOffset : intervals[^1].WallOffset);
        var rules = new List<AdjustmentRule>();
        var uncovered = new DateTime(FirstYear, 1, 1);
        for (var i = 1; i < intervals.Count; i++)
        {
            var (before, after) = (WholeMinutes(intervals[i - 1].WallOffset), WholeMinutes(intervals[i].WallOffset));
            var change = new DateTime(intervals[i].Start.ToDateTimeUtc().Ticks) + before;
            var (day, yearStart, yearEnd) = (change.Date, new DateTime(change.Year, 1, 1), new DateTime(change.Year, 12, 31));
            var fits = after != before && (after - before).Duration() <= MaxDaylightShift && change != yearStart;
            var first = !fits ? day : after > before && day.DayOfYear > MarginDays ? day.AddDays(-MarginDays) : yearStart;
            if (uncovered < first)
            {
                rules.Add(Constant(uncovered, first.AddDays(-1), before - baseOffset));
                uncovered = first;
            }

            if (fits)
            {
                var isDaylightAtYearEnd = after > before && (!intervals[i].HasEnd || intervals[i].IsoLocalEnd.Year > day.Year);
                var last = isDaylightAtYearEnd || day.AddDays(MarginDays) > yearEnd ? yearEnd : day.AddDays(MarginDays);
                rules.Add(Change(uncovered, last, change, before - baseOffset, after - baseOffset));
                uncovered = last.AddDays(1);
            }
        }

        return CreateCustomTimeZone(zone.Id, baseOffset, zone.Id, zone.Id, zone.Id, [.. rules]);
    }

    private static AdjustmentRule Constant(DateTime first, DateTime last, TimeSpan offset) => AdjustmentRule.CreateAdjustmentRule(
        first, last, TimeSpan.Zero, NewYear, TransitionTime.CreateFixedDateRule(DateTime.MinValue.AddMilliseconds(1), 1, 1), offset);

    /// <summary>The time of the change is on the clocks as they were before it.</summary>
    private static AdjustmentRule Change(DateTime first, DateTime last, DateTime change, TimeSpan before, TimeSpan after)
    {
        var time = TransitionTime.CreateFixedDateRule(DateTime.MinValue + change.TimeOfDay, change.Month, change.Day);
        return after > before
            ? AdjustmentRule.CreateAdjustmentRule(first, last, after - before, time, NewYear, before)
            : AdjustmentRule.CreateAdjustmentRule(first, last, before - after, NewYear, time, after);
    }

    private static TimeSpan WholeMinutes(Offset offset) => TimeSpan.FromMinutes(Math.Round(offset.Seconds / 60.0));
}
