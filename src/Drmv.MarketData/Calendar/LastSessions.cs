namespace Drmv.MarketData.Calendar;

/// <summary>Each week's last session as the prices show it, which may differ from the calendar's.</summary>
internal sealed class LastSessions
{
    private readonly WeekRange range;
    private readonly DateOnly[] days;

    public LastSessions(DatedSeries[] assets, WeekRange range)
    {
        this.range = range;
        days = new DateOnly[range.Count];
        var daily = assets.Where(series => !series.IsWeekly).Select(series => series.InWeeks(range.First, range.Last)).ToArray();
        var nextBars = new int[daily.Length];
        Span<int> closesOnDay = stackalloc int[7];
        for (var week = 0; week < days.Length; week++)
        {
            var saturday = range.First + (7 * week) - 6;
            var expected = range.LastDayOf(saturday + 6);
            var priced = 0;
            closesOnDay.Clear();
            for (var asset = 0; asset < daily.Length; asset++)
            {
                priced += CountWeek(daily[asset].Span, ref nextBars[asset], saturday, closesOnDay) ? 1 : 0;
            }

            days[week] = priced == 0 ? expected : DateOnly.FromDayNumber(saturday + LatestShared(closesOnDay, priced));
            if (days[week] < expected)
            {
                Missing.Add(expected);
            }
        }
    }

    /// <summary>The days on which the calendar ends a week, but most assets have no close. Oldest first.</summary>
    public List<DateOnly> Missing { get; } = [];

    /// <summary>The last session of the week with this Friday's day number. Null for a week out of range.</summary>
    public DateOnly? Of(int week) => week >= range.First && week <= range.Last ? days[range.IndexOf(week)] : null;

    /// <summary>Counts one asset's days in a week, and moves on past them. Returns whether it has any.</summary>
    private static bool CountWeek(ReadOnlySpan<Bar> bars, ref int next, int saturday, Span<int> closesOnDay)
    {
        var previous = -1;
        for (; next < bars.Length && bars[next].Date.DayNumber - saturday is < 7 and var day; next++)
        {
            closesOnDay[day] += day != previous ? 1 : 0;
            previous = day;
        }

        return previous >= 0;
    }

    /// <summary>The latest day on which at least half of the assets have a close, or else the latest on which the most have.</summary>
    private static int LatestShared(ReadOnlySpan<int> closesOnDay, int assets)
    {
        var best = closesOnDay.Length - 1;
        for (var day = best; day >= 0 && 2 * closesOnDay[best] < assets; day--)
        {
            best = closesOnDay[day] > closesOnDay[best] ? day : best;
        }

        return best;
    }
}
