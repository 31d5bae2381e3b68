namespace Drmv.MarketData.Feeds;

/// <summary>Says which days' bars can no longer change.</summary>
/// <param name="calendar">The portfolio's calendar.</param>
/// <param name="exchange">The calendar of everything that the service lists, where there is just one.</param>
/// <param name="clock">The time.</param>
internal sealed class SessionCutoff(TradingCalendar calendar, TradingCalendar? exchange, TimeProvider clock)
{
    /// <summary>Free quotes run up to this far behind, so a bar fetched just after the close may still be partial.</summary>
    public static readonly TimeSpan QuoteDelay = TimeSpan.FromMinutes(20);

    /// <summary>The last day, session or not, on which trading is over.</summary>
    public DateOnly LastFinalDay()
    {
        var quoted = clock.GetUtcNow() - QuoteDelay;
        var day = LastFinalDay(calendar, quoted);
        return exchange is null ? day : Dates.Earlier(day, LastFinalDay(exchange, quoted));
    }

    /// <summary>The last session up to <paramref name="wanted"/> that a download made now could hold.</summary>
    public DateOnly LastSessionAvailable(DateOnly wanted) => calendar.LastSessionOnOrBefore(Dates.Earlier(wanted, LastFinalDay()));

    private static DateOnly LastFinalDay(TradingCalendar calendar, DateTimeOffset time)
    {
        // Another exchange may be open on this one's holiday, so a holiday is final only once it is over.
        var today = Dates.At(time, calendar.TimeZone);
        return calendar.IsSession(today) && calendar.CloseOf(today) <= time ? today : today.AddDays(-1);
    }
}
