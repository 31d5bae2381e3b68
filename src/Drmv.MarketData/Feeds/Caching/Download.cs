namespace Drmv.MarketData.Feeds.Caching;

/// <summary>One symbol's history as fetched at one time. It is used whole or not at all.</summary>
/// <param name="From">The first day that was asked for.</param>
/// <param name="Through">The last day on which trading was over when it was fetched.</param>
/// <param name="History">The service's answer.</param>
internal sealed record Download(DateOnly From, DateOnly Through, TickerHistory History)
{
    /// <summary>With no price for longer than this, a symbol has stopped trading; with less, the service may just be behind.</summary>
    private const int LongestLagDays = 30;

    /// <summary>The last session that the run which fetched it needed.</summary>
    public DateOnly Needed { get; init; }

    /// <summary>Whether it has dividends, in a file whose format does not tell capital gains from them.</summary>
    public bool LacksCapitalGains { get; init; }

    public bool HasBars => History.Series is { Bars.Count: > 0 };

    /// <summary>Whether the service was asked for all of these days, after they had closed.</summary>
    public bool Spans(DateOnly from, DateOnly lastSession) => From <= from && Through >= lastSession;

    /// <summary>Whether the download holds all that the service has for these days.</summary>
    public bool Completes(DateOnly from, DateOnly lastSession)
    {
        if (History.Series is not { Bars: [.., var last] } || !Spans(from, lastSession))
        {
            return false;
        }

        // A short answer is trusted only for the weeks it was fetched for. A later week asks again, in case the service has recovered.
        return last.Date >= lastSession || (lastSession <= Needed && Needed.DayNumber - last.Date.DayNumber > LongestLagDays);
    }
}
