namespace Drmv.MarketData.Calendar;

/// <summary>A feed's series with its frequency judged, cut to the bars that have closed. Days and weeks are day numbers.</summary>
internal sealed class DatedSeries
{
    /// <summary>Taken off a row's date to find its week: 2 sends a weekend back to the Friday before.</summary>
    private readonly int shift;

    private DatedSeries(PriceSeries source, BarSlice bars, RowSpacing spacing, bool isWeekly, WeekendRows weekendRows, int closedThrough)
    {
        Source = source;
        Spacing = spacing;
        IsWeekly = isWeekly;
        shift = isWeekly && weekendRows == WeekendRows.After ? 2 : 0;
        Closed = bars.Between(0, closedThrough + shift);
        StrayDate = bars.Span switch
        {
            [_, .., var before, var last] when last.Date.DayNumber - before.Date.DayNumber > 366 => last.Date,
            [var first, var next, .., _] when next.Date.DayNumber - first.Date.DayNumber > 366 => first.Date,
            _ => null,
        };
    }

    public PriceSeries Source { get; }

    /// <summary>The spacing of all the source's rows, closed or not.</summary>
    public RowSpacing Spacing { get; }

    /// <summary>Whether each row is a week's close, whichever day it carries.</summary>
    public bool IsWeekly { get; }

    public BarSlice Closed { get; }

    /// <summary>The date of a first or last row that lies over a year from its neighbour.</summary>
    public DateOnly? StrayDate { get; }

    public static DatedSeries[] Of(PriceSet prices, WeekOptions options)
    {
        var ordered = prices.Series.Select(series => InOrder(series.Bars)).ToArray();

        // A ticker that has only just listed cannot tell its frequency, and takes that of the others.
        var mostAreWeekly = ordered.Count(each => each.Spacing.IsWeekly == true) > ordered.Count(each => each.Spacing.IsWeekly == false);
        var closedDay = options.Calendar.LatestClosedDay(options.Now).DayNumber;
        var closedWeek = options.Calendar.LatestClosedWeek(options.Now).DayNumber;
        return
        [
            .. prices.Series.Zip(ordered, (series, each) =>
            {
                var isWeekly = each.Spacing.IsWeekly ?? mostAreWeekly;
                return new DatedSeries(series, each.Bars, each.Spacing, isWeekly, options.WeekendRows, isWeekly ? closedWeek : closedDay);
            }),
        ];
    }

    /// <summary>The Friday on or after a day. Day 0 is a Monday.</summary>
    public static int FridayOf(int day) => ((day + 2) / 7 * 7) + 4;

    public int WeekOf(in Bar bar) => FridayOf(bar.Date.DayNumber - shift);

    /// <summary>The closed bars of the weeks from one Friday to another.</summary>
    public BarSlice InWeeks(int firstWeek, int lastWeek) => Closed.Between(firstWeek - 6 + shift, lastWeek + shift);

    private static (BarSlice Bars, RowSpacing Spacing) InOrder(IReadOnlyList<Bar> source)
    {
        var bars = BarSlice.Of(source);
        var spacing = RowSpacing.Of(bars.Span);
        return spacing.IsOrdered ? (bars, spacing) : InOrder(source.OrderBy(bar => bar.Date).ToArray());
    }
}
