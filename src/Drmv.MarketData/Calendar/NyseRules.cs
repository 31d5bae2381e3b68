using System.Collections.Frozen;

namespace Drmv.MarketData.Calendar;

/// <summary>The New York Stock Exchange's holidays and early closes.</summary>
/// <remarks>
/// Complete from 2001. Earlier years lack some closures, which is the safe error: a missing holiday only delays a week,
/// while a false one would end the week before its last price.
/// </remarks>
internal static class NyseRules
{
    private static readonly FrozenSet<DateOnly> OneOffClosures = new DateOnly[]
    {
        new(1968, 7, 5), new(1985, 9, 27), new(1994, 4, 27),
        new(2001, 9, 11), new(2001, 9, 12), new(2001, 9, 13), new(2001, 9, 14),
        new(2004, 6, 11), new(2007, 1, 2), new(2012, 10, 29), new(2012, 10, 30), new(2018, 12, 5), new(2025, 1, 9),
    }.ToFrozenSet();

    /// <summary>Whether the exchange is shut on a day from Monday to Friday.</summary>
    public static bool IsHoliday(DateOnly day) => IsYearlyHoliday(day) || OneOffClosures.Contains(day);

    /// <summary>Whether a session ends at 13:00.</summary>
    public static bool ClosesEarly(DateOnly session)
    {
        var (year, month, day) = session;
        var weekday = session.DayOfWeek;
        return year >= 1996 && (month, day) switch
        {
            (7, 3) => weekday != DayOfWeek.Wednesday || year >= 2013,
            (7, 5) => weekday == DayOfWeek.Friday && year < 2013,
            (11, >= 23 and <= 29) => weekday == DayOfWeek.Friday,
            (12, 24) => true,
            (12, 26) => year == 2003,
            _ => false,
        };
    }

    private static bool IsYearlyHoliday(DateOnly date)
    {
        var (year, month, day) = date;
        var weekday = date.DayOfWeek;
        var monday = weekday == DayOfWeek.Monday;
        var nth = (day + 6) / 7;

        // Saturday's holiday moves to Friday only within its month, so 31 December trades.
        bool Observes(int holiday) =>
            day == holiday || (monday && day == holiday + 1) || (weekday == DayOfWeek.Friday && day == holiday - 1);

        return month switch
        {
            1 => Observes(1) || (year >= 1998 && monday && nth == 3),
            2 => year >= 1971 ? monday && nth == 3 : Observes(22),
            3 or 4 => weekday == DayOfWeek.Friday && date.AddDays(2) == Easter(year),
            5 => year >= 1971 ? monday && day >= 25 : year != 1970 && Observes(30),
            6 => year >= 2022 && Observes(19),
            7 => Observes(4),
            9 => monday && nth == 1,
            11 => weekday == DayOfWeek.Thursday && nth == 4,
            12 => Observes(25),
            _ => false,
        };
    }

    /// <summary>Western Easter: the Sunday after the Gregorian calendar's paschal full moon.</summary>
    private static DateOnly Easter(int year)
    {
        var cycle = year % 19;
        var century = year / 100;
        var daysToMoon = (century - (century / 4) - (((8 * century) + 13) / 25) + (19 * cycle) + 15) % 30;
        if (daysToMoon == 29 || (daysToMoon == 28 && cycle > 10))
        {
            daysToMoon--;
        }

        var moon = new DateOnly(year, 3, 21).AddDays(daysToMoon);
        return moon.AddDays(7 - (int)moon.DayOfWeek);
    }
}
