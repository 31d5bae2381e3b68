using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Files.Tables;

/// <summary>A cursor over the rows of a text file or of one sheet. Empty rows are passed over, and cells come trimmed.</summary>
internal abstract class TableReader(string source) : IDisposable
{
    /// <summary>What errors call the table.</summary>
    public string Source { get; } = source;

    /// <summary>The line or sheet row on which the current row starts, from 1.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of cells in the current row.</summary>
    public int Count { get; protected set; }

    /// <summary>The character between cells; NUL for a sheet.</summary>
    public virtual char Separator => '\0';

    /// <summary>Whether the file lacks a final line end, as one that was cut off would. Known once the rows have run out.</summary>
    public virtual bool EndsInMidLine => false;

    /// <summary>A cell of the current row, valid until the next <see cref="Read"/>. Cells past the row's end are empty.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>Whether a sheet stores the cell as a number, so that its text has a decimal point whatever the rest has.</summary>
    public virtual bool IsStoredAsNumber(int column) => false;

    public bool Read()
    {
        while (MoveNext())
        {
            if (Count > FileLimits.Columns)
            {
                throw FileErrors.At(Source, Line, "the row has over 150,000 columns, which is the limit: 10,000 tickers with their fields.");
            }

            if (HasTextFrom(0))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the row has too few or too many cells for its header, so that some may have slipped into other columns.</summary>
    /// <param name="named">The number of columns up to the last heading.</param>
    /// <param name="usual">The number of cells in the table's other rows, which may end in empty ones.</param>
    public bool IsRagged(int named, int usual) =>
        Count < named || HasTextFrom(named, numbersOnly: Separator == '\0') || (Count > Math.Max(named, usual) && MayHoldSplitNumber());

    /// <summary>A copy of the current row as text.</summary>
    public TableRow Copy()
    {
        var cells = new string[Count];
        for (var column = 0; column < cells.Length; column++)
        {
            cells[column] = CellText.Clean(this[column]);
        }

        return new TableRow(Line, cells);
    }

    public abstract void Dispose();

    protected abstract bool MoveNext();

    private bool HasTextFrom(int firstColumn, bool numbersOnly = false)
    {
        for (var column = firstColumn; column < Count; column++)
        {
            if (numbersOnly ? IsStoredAsNumber(column) : !this[column].IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether two neighbouring cells could be the halves of one number whose comma was left unquoted.</summary>
    private bool MayHoldSplitNumber()
    {
        for (var column = 1; Separator == ',' && column < Count; column++)
        {
            var left = this[column - 1].TrimStart("+-($€£¥");
            if (!left.IsEmpty && !left.ContainsAnyExceptInRange('0', '9') && this[column] is [>= '0' and <= '9', ..])
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>A row kept after its table has moved on.</summary>
internal sealed record TableRow(int Line, string[] Cells)
{
    /// <summary>A cell, or nothing where the row has no such column.</summary>
    public string this[int column] => (uint)column < (uint)Cells.Length ? Cells[column] : "";

    /// <summary>The number of cells up to the last one that has text.</summary>
    public int FilledWidth => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;
}
