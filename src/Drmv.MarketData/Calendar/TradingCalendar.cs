using System.Collections.Frozen;
using Drmv.MarketData.Calendar;

namespace Drmv.MarketData;

/// <summary>When an exchange trades, and when its weeks end. Immutable.</summary>
/// <remarks>A week runs from Saturday to Friday and is named by its Friday, holiday or not.</remarks>
public sealed class TradingCalendar
{
    private static readonly TimeOnly UsualOpen = new(9, 30);
    private static readonly TimeOnly NyseClose = new(16, 0);
    private static readonly TimeOnly NyseEarlyClose = new(13, 0);

    private readonly bool isNyse;
    private readonly TimeOnly close;
    private readonly FrozenSet<DateOnly> holidays;

    private TradingCalendar(bool isNyse, TimeZoneInfo timeZone, TimeOnly close, IEnumerable<DateOnly>? holidays)
    {
        this.isNyse = isNyse;
        this.close = close;
        this.holidays = (holidays ?? []).ToFrozenSet();
        TimeZone = timeZone;
    }

    /// <summary>The exchange's time zone.</summary>
    public TimeZoneInfo TimeZone { get; }

    /// <summary>The New York Stock Exchange, with its holidays, one-off closures and early closes.</summary>
    /// <param name="extraHolidays">Closures that the built-in rules lack.</param>
    public static TradingCalendar Nyse(IEnumerable<DateOnly>? extraHolidays = null)
    {
        return new TradingCalendar(isNyse: true, TimeZones.Find("America/New_York"), NyseClose, extraHolidays);
    }

    /// <summary>An exchange that trades from Monday to Friday, except on the given holidays.</summary>
    /// <remarks>Sessions are taken to open at 09:30, or at midnight where they close by then.</remarks>
    public static TradingCalendar Weekdays(TimeZoneInfo timeZone, TimeOnly close, IEnumerable<DateOnly>? holidays = null)
    {
        ArgumentNullException.ThrowIfNull(timeZone);
        return new TradingCalendar(isNyse: false, timeZone, close, holidays);
    }

    /// <summary>The Friday that names a day's week. Saturday starts a week.</summary>
    public static DateOnly WeekOf(DateOnly day) => day.AddDays((DayOfWeek.Friday - day.DayOfWeek + 7) % 7);

    /// <summary>Whether the exchange trades on a day.</summary>
    public bool IsSession(DateOnly day) =>
        day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && !holidays.Contains(day) && !(isNyse && NyseRules.IsHoliday(day));

    /// <summary>The first session strictly after a day.</summary>
    public DateOnly NextSession(DateOnly after)
    {
        var day = after.AddDays(1);
        while (!IsSession(day))
        {
            day = day.AddDays(1);
        }

        return day;
    }

    /// <summary>The day itself if it is a session, or else the last session before it.</summary>
    public DateOnly LastSessionOnOrBefore(DateOnly day)
    {
        while (!IsSession(day))
        {
            day = day.AddDays(-1);
        }

        return day;
    }

    /// <summary>When a session opens. A day that is no session gets the usual hour.</summary>
    public DateTimeOffset OpenOf(DateOnly session) => At(session, close > UsualOpen ? UsualOpen : TimeOnly.MinValue);

    /// <summary>When a session closes, early or not. A day that is no session gets the usual hour.</summary>
    public DateTimeOffset CloseOf(DateOnly session) =>
        At(session, isNyse && NyseRules.ClosesEarly(session) && IsSession(session) ? NyseEarlyClose : close);

    /// <summary>The latest session that has closed. A session is closed from the very moment of its close.</summary>
    public DateOnly LatestClosedSession(DateTimeOffset now) => LastSessionOnOrBefore(LatestClosedDay(now));

    /// <summary>The Friday of the latest week whose last session has closed. Before a Friday holiday, that Friday is still to come.</summary>
    public DateOnly LatestClosedWeek(DateTimeOffset now) => WeekAsOf(LatestClosedDay(now));

    /// <summary>The Friday of the latest week whose last session is on or before a date.</summary>
    public DateOnly WeekAsOf(DateOnly date)
    {
        var week = WeekOf(date);
        return LastDayOf(week) <= date ? week : week.AddDays(-7);
    }

    /// <summary>The day on which a week ends: its last session, or its Friday if it has none.</summary>
    internal DateOnly LastDayOf(DateOnly week)
    {
        for (var back = 0; back < 5; back++)
        {
            if (IsSession(week.AddDays(-back)))
            {
                return week.AddDays(-back);
            }
        }

        return week;
    }

    /// <summary>The latest day, session or not, whose closing hour has passed. Some assets trade on every day.</summary>
    internal DateOnly LatestClosedDay(DateTimeOffset now)
    {
        var today = DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(now, TimeZone).DateTime);
        return CloseOf(today) <= now ? today : today.AddDays(-1);
    }

    private DateTimeOffset At(DateOnly day, TimeOnly time)
    {
        var local = day.ToDateTime(time);
        return new DateTimeOffset(local, TimeZone.GetUtcOffset(local));
    }
}
