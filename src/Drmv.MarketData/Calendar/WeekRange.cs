using static Drmv.MarketData.MessageText;

namespace Drmv.MarketData.Calendar;

/// <summary>The consecutive whole weeks that a run uses. <see cref="First"/> and <see cref="Last"/> are day numbers of Fridays.</summary>
internal sealed class WeekRange
{
    /// <summary>Every asset gets a slot for every week, so one mistyped year could take all the memory there is.</summary>
    private static readonly DateOnly Earliest = new(1800, 1, 1);

    private readonly DateOnly[] lastDays;

    private WeekRange(int first, int last, TradingCalendar calendar)
    {
        First = first;
        Last = last;
        lastDays = new DateOnly[((last - first) / 7) + 1];
        for (var i = 0; i < lastDays.Length; i++)
        {
            lastDays[i] = calendar.LastDayOf(DateOnly.FromDayNumber(first + (7 * i)));
        }
    }

    public int First { get; }

    public int Last { get; }

    public int Count => lastDays.Length;

    public static WeekRange Of(DatedSeries[] all, string source, WeekOptions options)
    {
        var priced = Array.FindAll(all, series => series.Closed.Count > 0);
        if (priced.Length == 0)
        {
            throw BadData($"{source} has no prices of a session that has closed. Check the source, its dates and PriceRequest.Tickers.");
        }

        var bound = DatedSeries.FridayOf((options.To ?? DateOnly.MaxValue).DayNumber + 1) - 7;
        var last = options is { IsLive: true, To: not null } && ReachesLastButOneSession(priced, bound, options)
            ? bound
            : Math.Min(LastWholeWeek(priced, options.Calendar), bound);
        var from = LowerBound(last, options);
        var opener = priced
            .Select(series => (Series: series, Bars: series.InWeeks(from, last)))
            .Where(each => each.Bars.Count > 0)
            .Select(each => (each.Series.Source.Ticker, each.Bars.Span[0].Date, Week: each.Series.WeekOf(each.Bars.Span[0])))
            .DefaultIfEmpty()
            .MinBy(each => each.Week);
        if (opener.Ticker is null)
        {
            throw NoWholeWeek(priced, source, options);
        }

        return opener.Date >= Earliest
            ? new WeekRange(opener.Week, last, options.Calendar)
            : throw BadData($"{opener.Ticker} has a price dated {Day(opener.Date)}, before {Day(Earliest)}. Mend that date in {source}.");
    }

    /// <summary>The position of a week, given as its Friday's day number.</summary>
    public int IndexOf(int week) => (week - First) / 7;

    /// <summary>The last session of a week in the range.</summary>
    public DateOnly LastDayOf(int week) => lastDays[IndexOf(week)];

    private static int LowerBound(int last, WeekOptions options)
    {
        int? byDate = options.From is { } from ? DatedSeries.FridayOf(from.DayNumber) : null;
        int? byCount = options.LastWeeks is { } weeks ? (int)Math.Max(0, last - (7 * (weeks - 1L))) : null;
        return Math.Min(byDate ?? byCount ?? 0, byCount ?? byDate ?? 0);
    }

    /// <summary>Daily prices that stop any sooner in a closed week are an old download, and not a session that the source lost.</summary>
    private static bool ReachesLastButOneSession(DatedSeries[] priced, int week, WeekOptions options)
    {
        var (calendar, friday) = (options.Calendar, DateOnly.FromDayNumber(week));
        var lastButOne = calendar.LastSessionOnOrBefore(calendar.LastDayOf(friday).AddDays(-1));
        return friday <= calendar.LatestClosedWeek(options.Now)
            && Array.Exists(priced, series => !series.IsWeekly && series.InWeeks(week, week).Span is [.., var last] && last.Date >= lastButOne);
    }

    /// <summary>A week is whole once the prices hold its last session, any later row, or a weekly row for it.</summary>
    private static int LastWholeWeek(DatedSeries[] priced, TradingCalendar calendar)
    {
        var (whole, byWeeklyRow, lastDailyWeek) = (0, 0, 0);
        foreach (var series in priced)
        {
            var bars = series.Closed.Span;
            var week = series.WeekOf(bars[^1]);
            var reachesItsEnd = bars[^1].Date >= calendar.LastDayOf(DateOnly.FromDayNumber(week));
            whole = Math.Max(whole, reachesItsEnd ? week : week - 7);

            // Vendors end a weekly download with a second row for the week under way, which carries its true date.
            var sharesItsWeek = bars.Length > 1 && bars[^2].Date != bars[^1].Date && series.WeekOf(bars[^2]) == week;
            if (series.IsWeekly && !sharesItsWeek)
            {
                byWeeklyRow = Math.Max(byWeeklyRow, week);
            }
            else
            {
                lastDailyWeek = Math.Max(lastDailyWeek, week);
            }
        }

        // Daily rows that stop inside a week show that the files were saved before it ended, whatever a weekly row claims.
        return byWeeklyRow == lastDailyWeek ? whole : Math.Max(whole, byWeeklyRow);
    }

    private static MarketDataException NoWholeWeek(DatedSeries[] priced, string source, WeekOptions options)
    {
        var first = priced.Min(series => series.Closed.Span[0].Date);
        var last = priced.Max(series => series.Closed.Span[^1].Date);
        var from = options.From is { } start ? $" from {Day(start)}" : "";
        var to = options.To is { } end ? $" up to {Day(end)}" : "";
        return BadData(
            $"{source} has no whole week of prices{from}{to}: its prices run from {Day(first)} to {Day(last)}. "
            + "Choose dates that they cover, or get more prices.");
    }
}
