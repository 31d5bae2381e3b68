using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Files.Tables;

/// <summary>
/// One table's decimal mark. 1,234 can be read two ways, so the cells that can be read only one way decide for the rest, and
/// where there are none such a cell is refused.
/// </summary>
internal sealed class DecimalMark
{
    private const int EnoughVotes = 40;

    private Votes wanted;
    private Votes others;

    /// <summary>Whether more rows would add nothing.</summary>
    public bool IsSettled => Math.Abs(wanted.Point - wanted.Comma) >= EnoughVotes;

    /// <summary>The mark, or NUL where the table does not show it. The columns that are read have the first say.</summary>
    public char Known =>
        wanted.Point != wanted.Comma ? (wanted.Point > wanted.Comma ? '.' : ',')
        : wanted.Point > 0 || (others.Point > 0) == (others.Comma > 0) ? '\0'
        : others.Point > 0 ? '.' : ',';

    /// <summary>Takes note of what a cell shows.</summary>
    public void Observe(TableReader table, int column, bool isWanted)
    {
        var cell = table[column].TrimEnd("% ");
        if (table.IsStoredAsNumber(column) || !cell.ContainsAny('.', ','))
        {
            return;
        }

        var asPoint = NumberText.TryParse(cell, '.', out _, out _);
        var asComma = NumberText.TryParse(cell, ',', out _, out _);
        ref var votes = ref isWanted ? ref wanted : ref others;
        votes.Point += asPoint && !asComma ? 1 : 0;
        votes.Comma += asComma && !asPoint ? 1 : 0;
    }

    /// <summary>The mark to read a cell with, or NUL where that would be a guess.</summary>
    public char For(TableReader table, int column)
    {
        if (table.IsStoredAsNumber(column))
        {
            return '.';
        }

        if (Known != '\0')
        {
            return Known;
        }

        // Those who write 1.234 for a thousand do not separate cells with commas.
        var cell = table[column];
        var asPoint = NumberText.TryParse(cell, '.', out var point, out _);
        var asComma = NumberText.TryParse(cell, ',', out var comma, out _);
        return !asComma || (asPoint && (point == comma || (table.Separator == ',' && cell.Contains('.')))) ? '.' : asPoint ? '\0' : ',';
    }

    /// <summary>Why a cell could not be read as <paramref name="what"/>, and the fix.</summary>
    public string Explain(TableReader table, int column, string what)
    {
        var cell = table[column];
        var mark = For(table, column);
        if (mark == '\0')
        {
            return $"{FileErrors.Quote(cell)} is ambiguous: nothing in the file shows whether its mark is for decimals or thousands. "
                + "Write the numbers without thousands marks, and not all with three decimals: 1234 or 1.2340.";
        }

        return NumberText.IsNumber(cell) && !NumberText.TryParse(cell, mark, out _, out _)
            ? $"{FileErrors.Quote(cell)} does not fit the decimal {(mark == '.' ? "point" : "comma")} that the rest of the file uses. "
                + "Write all the numbers one way."
            : $"{FileErrors.Quote(cell)} is not {what}. Put a number there, or leave the cell empty.";
    }

    private struct Votes
    {
        public int Point;
        public int Comma;
    }
}
