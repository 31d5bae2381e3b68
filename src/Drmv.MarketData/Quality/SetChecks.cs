using System.Runtime.CompilerServices;
using Drmv.MarketData.Calendar;
using static Drmv.MarketData.MessageText;

namespace Drmv.MarketData.Quality;

/// <summary>The checks that look at the tickers together.</summary>
internal static class SetChecks
{
    /// <summary>Fewer long gaps than this, beside daily or weekly tickers, are a few stray prices rather than a monthly series.</summary>
    private const int MinMonths = 5;

    public static readonly TimeSpan StaleFor = TimeSpan.FromHours(48);

    /// <summary>Refuses a set that is monthly throughout, in whatever range. A last row for the month under way may follow closely.</summary>
    public static void RefuseMonthly(DatedSeries[] all, string source)
    {
        var sparse = Array.FindAll(all, series => series.Spacing.IsSparse);
        if (sparse.Length > 0 && all.All(series => series.Spacing.Daily + series.Spacing.Weekly <= (series.Spacing.IsSparse ? 1 : 0)))
        {
            throw Monthly(sparse, source);
        }
    }

    /// <summary>Refuses tickers whose rows are monthly within the range. Where the range is too short to tell, all their rows decide.</summary>
    public static void RefuseMonthlyAmongOthers(DatedSeries[] used, WeekRange range, string source)
    {
        bool IsMonthly(DatedSeries series)
        {
            var inRange = RowSpacing.Of(series.InWeeks(range.First, range.Last).Span);
            return series.Spacing.IsSparse
                ? inRange.Longer >= inRange.Daily + inRange.Weekly
                : inRange is { IsSparse: true, Longer: >= MinMonths };
        }

        var monthly = Array.FindAll(used, series => series.Spacing.Longer >= MinMonths && IsMonthly(series));
        if (monthly.Length > 0)
        {
            throw Monthly(monthly, source);
        }
    }

    public static void RefuseMixedCurrencies(DatedSeries[] used)
    {
        var currencies = used
            .Select(series => series.Source)
            .Where(series => !string.IsNullOrEmpty(series.Currency))
            .GroupBy(series => series.Currency, series => series.Ticker, StringComparer.Ordinal)
            .Select(tickers => $"{tickers.Key} ({Names(tickers)})")
            .ToList();
        if (currencies.Count > 1)
        {
            throw BadData($"The tickers are priced in different currencies: {string.Join("; ", currencies)}. Keep PriceRequest.Tickers to one currency.");
        }
    }

    /// <summary>Vendors publish some closes late, so tickers that lack the newest one get time to catch up.</summary>
    public static void RefuseStale(PriceSet prices, DatedSeries[] assets, WeekRange range, LastSessions sessions, WeekOptions options)
    {
        var session = range.LastDayOf(range.Last);
        var close = options.Calendar.CloseOf(session);
        var problem = options.Now - close >= StaleFor ? null
            : Behind(assets, range, range.Last - 7) is { Length: > 0 } lacking
                ? $"There is no close for {Day(session)} yet for {Tickers(lacking)}, though other tickers have one."
            : sessions.Missing.Contains(session) ? $"The prices are stale: {prices.Source} has no closes for {Day(session)} yet, though the calendar has a session then."
            : null;
        if (problem is not null)
        {
            DateTimeOffset? expectedBy = options.Now < close + prices.PublicationDelay ? close + prices.PublicationDelay : null;
            var advice = expectedBy is { } due ? $"The source publishes some prices, such as mutual funds', as late as {Moment(due)}. " : "";
            throw new MarketDataException(
                MarketDataFault.Stale, $"{problem} {advice}Try again later. From {Moment(close + StaleFor)} the week goes ahead without it.")
            {
                ExpectedBy = expectedBy,
            };
        }
    }

    public static IEnumerable<string> MissingSessionWarning(LastSessions sessions, string source)
    {
        if (sessions.Missing.Count > 0)
        {
            yield return $"The calendar ends a week on {Names(Enumerable.Reverse(sessions.Missing).Select(Day))}, but most tickers have no close then "
                + $"in {source}. The week's earlier closes stand in. If the market was closed, add the day to the calendar's holidays.";
        }
    }

    public static IEnumerable<string> EarlyCloseWarning(DatedSeries[] used, WeekRange range)
    {
        if (Behind(used, range, range.Last) is { Length: > 0 } lacking)
        {
            yield return $"There is no close for {Day(range.LastDayOf(range.Last))} for {Tickers(lacking)}, though other tickers have one. "
                + "The last close earlier in that week stands in for it.";
        }
    }

    /// <summary>A mistyped year moves a row to one end of its series, and so takes it out of its week unseen.</summary>
    public static IEnumerable<string> StrayDateWarning(DatedSeries[] all)
    {
        foreach (var strays in all.Where(series => series.StrayDate is not null).GroupBy(series => series.StrayDate!.Value))
        {
            yield return $"The price dated {Day(strays.Key)} is over a year from any other, for {Tickers([.. strays])}. Check that date.";
        }
    }

    public static IEnumerable<string> WeekendWarning(DatedSeries[] used, WeekRange range, WeekOptions options)
    {
        var dated = Array.FindAll(used, series => series.IsWeekly && HasWeekendRow(series.InWeeks(range.First, range.Last).Span));
        if (dated.Length > 0 && options.WeekendRows == WeekendRows.Before)
        {
            yield return $"The weekly rows of {Tickers(dated)} are dated on weekends. Each is read as the close of the Friday after its date, "
                + "as vendors mean it. If they close on the Friday before, as pandas writes them, set WeekOptions.WeekendRows to after.";
        }
    }

    /// <summary>The tickers that lack the last session while another has it. Only those with a price since the week <paramref name="pricedFrom"/> count.</summary>
    private static DatedSeries[] Behind(DatedSeries[] all, WeekRange range, int pricedFrom)
    {
        var session = range.LastDayOf(range.Last);
        bool HasClose(DatedSeries series) =>
            series.InWeeks(range.Last, range.Last) is { Count: > 0 } week && (series.IsWeekly || week.Span[^1].Date >= session);

        return Array.Exists(all, HasClose) ? Array.FindAll(all, series => !HasClose(series) && series.InWeeks(pricedFrom, range.Last).Count > 0) : [];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool HasWeekendRow(ReadOnlySpan<Bar> bars)
    {
        foreach (ref readonly var bar in bars)
        {
            if (bar.Date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday)
            {
                return true;
            }
        }

        return false;
    }

    private static string Tickers(DatedSeries[] some) => Names(some.Select(series => series.Source.Ticker));

    private static MarketDataException Monthly(DatedSeries[] some, string source) =>
        BadData($"{source} has monthly data, or rows more than a week apart, for {Tickers(some)}. Get daily or weekly prices instead.");
}
