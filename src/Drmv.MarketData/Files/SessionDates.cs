using System.Runtime.CompilerServices;

namespace Drmv.MarketData.Files;

/// <summary>
/// Finds the session that a time stamp belongs to. That is the date as written, unless the stamps were converted to a distant zone:
/// midnight in Frankfurt is 23:00 the day before in UTC. The weekdays give it away, running Sunday to Thursday or Tuesday to Saturday.
/// </summary>
internal static class SessionDates
{
    /// <summary>Midnight in New Zealand, the earliest market, is 11:00 in UTC.</summary>
    private const long Late = 11 * TimeSpan.TicksPerHour;

    private const int Sunday = 1 << (int)DayOfWeek.Sunday;
    private const int Monday = 1 << (int)DayOfWeek.Monday;
    private const int Friday = 1 << (int)DayOfWeek.Friday;
    private const int Saturday = 1 << (int)DayOfWeek.Saturday;

    /// <summary>1 where late stamps belong to the next day, -1 where early ones belong to the day before, and otherwise 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FindShift(PriceGrid grid, ReadOnlySpan<int> rows)
    {
        var (lateDays, earlyDays) = (0, 0);
        foreach (var row in rows)
        {
            var time = grid.TimeOf(row);
            if (time.TimeOfDay.Ticks >= Late)
            {
                lateDays |= 1 << (int)time.DayOfWeek;
            }
            else if (time.TimeOfDay.Ticks > 0)
            {
                earlyDays |= 1 << (int)time.DayOfWeek;
            }
        }

        // Weekly rows all fall on one or two weekdays, and tell nothing.
        return int.PopCount(lateDays) >= 4 && (lateDays & (Sunday | Friday | Saturday)) == Sunday ? 1
            : int.PopCount(earlyDays) >= 4 && (earlyDays & (Saturday | Sunday | Monday)) == Saturday ? -1
            : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DateOnly Of(DateTime time, int shift) =>
        DateOnly.FromDateTime(shift != 0 && (time.TimeOfDay.Ticks >= Late) == (shift > 0) ? time.AddDays(shift) : time);
}
