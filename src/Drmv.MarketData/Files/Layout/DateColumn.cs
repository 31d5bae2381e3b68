using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Files.Layout;

/// <summary>Reads a table's dates, all in the one order of day and month that the column shows.</summary>
internal sealed class DateColumn(TableHead head, DateOrder? chosen)
{
    private readonly long? unixUnit = head.CountsAreDates ? UnixTimes.UnitOf(head.Sample.ConvertAll(row => row[head.DateColumn])) : null;
    private DateOrder? shown;
    private bool hasOnlyEarlySerials = head.CountsAreDates;
    private bool needsOrder;
    private DateTime previous;
    private (int Days, int Years) shortYearChanges;
    private (int Early, int Late) fixedDays;
    private (int Early, int Late) orderedDays;

    /// <summary>Whether more rows would tell no more about the order.</summary>
    public bool IsSettled => shown is not null || !needsOrder;

    public static MarketDataException NotADate(TableHead head, int line, ReadOnlySpan<char> cell) =>
        FileErrors.Of($"{FileErrors.Place(head.Source, line, head.DateColumn, "")}: "
            + (cell.IsEmpty ? "the row has no date" : $"{FileErrors.Quote(cell)} is not a date")
            + ". Write it as YYYY-MM-DD, or remove the row.");

    public DateText Parse(ReadOnlySpan<char> cell) =>
        unixUnit is { } unit && UnixTimes.Parse(cell, unit) is { } time ? new DateText(time, time)
        : head.CountsAreDates && DateText.ParseCount(cell) is { IsDate: true } counted ? counted
        : DateText.Parse(cell);

    /// <summary>Takes note of the order that a date shows. Returns whether the cell is a date.</summary>
    public bool Observe(ReadOnlySpan<char> cell)
    {
        var date = Parse(cell);
        if (date is { IsDate: true, NeedsOrder: true })
        {
            needsOrder = true;
            shown ??= date.MonthFirst is null ? DateOrder.Dmy : date.DayFirst is null ? DateOrder.Mdy : null;
        }

        return date.IsDate;
    }

    /// <summary>The date and time of the table's current row.</summary>
    public DateTime Resolve(DateText date, TableReader table)
    {
        var order = shown ?? chosen;
        if (order is null && date.DayFirst != date.MonthFirst && date is { DayFirst: not null, MonthFirst: not null })
        {
            throw FileErrors.At(head.Source, table.Line, $"{FileErrors.Quote(table[head.DateColumn])} could have the day or the month first, "
                + "and no date in the column shows which. Set PriceFileOptions.DateOrder to dmy or mdy.");
        }

        order ??= shown = !date.NeedsOrder || date.DayFirst == date.MonthFirst ? null : date.DayFirst is null ? DateOrder.Mdy : DateOrder.Dmy;
        var time = (order == DateOrder.Mdy ? date.MonthFirst : date.DayFirst)
            ?? throw FileErrors.At(head.Source, table.Line, $"{FileErrors.Quote(table[head.DateColumn])} cannot have the "
                + $"{(order == DateOrder.Mdy ? "month" : "day")} first, as other dates in the column do. Write them all as YYYY-MM-DD.");
        hasOnlyEarlySerials = hasOnlyEarlySerials && time.Year < 1980 && table[head.DateColumn].Length == 5;
        Tally(date, time);
        return time;
    }

    /// <summary>Refuses a column whose dates each made sense, but which as a whole shows that they were misread.</summary>
    public void CheckWhole()
    {
        // R counts days from 1970 and Stata from 1960, so a spreadsheet's count from 1900 would put today's prices before 1980.
        if (hasOnlyEarlySerials)
        {
            throw FileErrors.Of($"{head.Source}: the dates are counts of days, and may start from 1900, 1960 or 1970. Write them as YYYY-MM-DD.");
        }

        if (shortYearChanges.Years > shortYearChanges.Days * 2 && shortYearChanges.Years > 2)
        {
            throw FileErrors.Of($"{head.Source}: the dates have two-digit years, and may have the year first. Write them as YYYY-MM-DD.");
        }

        // A spreadsheet set to the other order converts the dates up to the 12th, wrongly, and leaves the rest as text.
        if (fixedDays is ( > 1, 0) && orderedDays is (0, > 1))
        {
            throw FileErrors.Of($"{head.Source}: only the dates up to the 12th of a month are stored as dates, so a spreadsheet has probably "
                + "swapped their days and months. Use the file as it was downloaded.");
        }
    }

    private void Tally(DateText date, DateTime time)
    {
        ref var days = ref date.NeedsOrder ? ref orderedDays : ref fixedDays;
        days = time.Day <= 12 ? (days.Early + 1, days.Late) : (days.Early, days.Late + 1);
        if (date.HasShortYear && previous != default)
        {
            shortYearChanges.Days += time.Day != previous.Day ? 1 : 0;
            shortYearChanges.Years += time.Year != previous.Year ? 1 : 0;
        }

        previous = time;
    }
}
