using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Layout;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Files;

/// <summary>Tells rows of prices from footers, and refuses rows whose cells may have slipped into other columns or been cut off.</summary>
internal sealed class RowValidator(PriceLayout layout, bool[] isRead, List<string> warnings)
{
    private static readonly HashSet<string> Summaries =
        CellText.Set("total totals grandtotal sum average mean median min max count summe gesamt");

    private readonly TableHead head = layout.Head;
    private MarketDataException? undated;
    private LastCell last;
    private LastCell beforeLast;

    public bool HasPassedFooter => undated is not null;

    /// <summary>Checks a row with no date. It may be a comment, the header again, or a footer, which no prices may follow.</summary>
    public void PassUndated(TableReader table)
    {
        last = default;
        var row = table.Copy();
        if ((row[0].StartsWith('#') && !HasPrices(row)) || head.Above.Exists(above => above.Cells.AsSpan().SequenceEqual(row.Cells)))
        {
            return;
        }

        var cell = row[head.DateColumn];
        var error = DateColumn.NotADate(head, table.Line, cell);
        var isSummary = Array.Exists(row.Cells, text => Summaries.Contains(CellText.Key(text)));
        var isBrokenDate = cell is [>= '0' and <= '9', ..] && !cell.Any(char.IsLetter);
        if (undated is null && !isSummary && (isBrokenDate || (HasPrices(row) && (cell.Length == 0 || cell.Any(char.IsAsciiDigit)))))
        {
            throw error;
        }

        if (undated is null && !isSummary && HasPrices(row))
        {
            warnings.Add($"{FileErrors.Place(head.Source, table.Line)} has {FileErrors.Quote(cell)} for its date, and was left out as a footer.");
        }

        undated ??= error;
    }

    /// <summary>Notes a row that has a dividend or a split in place of prices.</summary>
    public void PassEvent()
    {
        var warning = $"{head.Source}: the rows that name a dividend or a split were passed over. Only an adjusted close allows for them.";
        if (!warnings.Contains(warning))
        {
            warnings.Add(warning);
        }
    }

    /// <summary>Checks a row with a date.</summary>
    public void CheckDated(TableReader table)
    {
        if (undated is not null)
        {
            throw undated;
        }

        var named = Math.Max(layout.NamedWidth, head.DateColumn + 1);
        if (table.IsRagged(named, head.Width))
        {
            throw FileErrors.Ragged(head.Source, table.Line, table.Count, named);
        }

        var cell = table[table.Count - 1];
        beforeLast = last;
        last = table.Count <= isRead.Length && isRead[table.Count - 1] ? new LastCell(table.Line, cell.Length, WholeDigits(cell)) : default;
    }

    /// <summary>
    /// A file that is cut inside its last price still has all its cells. Only the missing line end and the short price show it.
    /// </summary>
    public void CheckEnd(TableReader table)
    {
        if (!table.EndsInMidLine || last.Line == 0 || last.Length >= beforeLast.Length)
        {
            return;
        }

        const string Problem = "the file ends with no line end, on a price that is shorter than the one above, so it may be cut off. "
            + "Download it again, or end the line if it is whole.";
        if (last.Length > 0 && last.WholeDigits == last.Length && last.WholeDigits < beforeLast.WholeDigits)
        {
            throw FileErrors.At(head.Source, last.Line, Problem);
        }

        warnings.Add($"{FileErrors.Place(head.Source, last.Line)}: {Problem}");
    }

    private static int WholeDigits(ReadOnlySpan<char> cell) => cell.LastIndexOfAny('.', ',') is >= 0 and var mark ? mark : cell.Length;

    private bool HasPrices(TableRow row) =>
        Enumerable.Range(0, isRead.Length).Any(column => isRead[column] && NumberText.IsNumber(row[column]));

    private readonly record struct LastCell(int Line, int Length, int WholeDigits);
}
