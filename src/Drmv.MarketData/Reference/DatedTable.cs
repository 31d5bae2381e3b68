using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Reference;

/// <summary>A small table whose rows each have a date, below any titles and headings.</summary>
internal sealed class DatedTable
{
    private const int MaxTitleRows = 8;

    private readonly List<TableRow> above;
    private readonly bool? isDayFirst;

    private DatedTable(List<StoredRow> rows, int header, int start)
    {
        above = rows[..start].ConvertAll(row => row.Text);
        Header = header < 0 ? new TableRow(0, []) : rows[header].Text;
        Rows = rows[start..].FindAll(row => !IsNote(row.Text));
        Width = Rows.Max(row => row.Text.FilledWidth);
        var telling = Rows.SelectMany(row => row.Text.Cells).Select(cell => DateText.Parse(cell))
            .FirstOrDefault(date => date is { NeedsOrder: true, IsDate: true } and ({ DayFirst: null } or { MonthFirst: null }));
        isDayFirst = telling.IsDate ? telling.MonthFirst is null : null;
    }

    /// <summary>Empty where the table has no headings.</summary>
    public TableRow Header { get; }

    public List<StoredRow> Rows { get; }

    public int Width { get; }

    /// <summary>Whether a title or a heading has the text.</summary>
    public bool Mentions(string text) => above.Exists(row => Array.Exists(row.Cells, cell => cell.Contains(text, StringComparison.OrdinalIgnoreCase)));

    /// <summary>The file's one table of such rows.</summary>
    /// <param name="path">The file.</param>
    /// <param name="content">What it should list.</param>
    /// <param name="example">A header and a row, for the errors.</param>
    /// <param name="isValue">Whether a cell could stand beside a date in such a row.</param>
    public static DatedTable Read(string path, string content, string example, Predicate<string> isValue) => TableFile.Read(path, sources =>
    {
        var sheets = sources.Select(source => StoredRow.ReadAll(source, content)).ToList();
        var tables = sheets.Select(rows => Find(rows, isValue)).OfType<DatedTable>().ToList();
        return tables is [var only] ? only : throw FileErrors.Of(tables.Count == 0
            ? $"{path} has no rows of {content}. {(sheets.Exists(HasDayCounts) ? "Counts of days, such as 45296, are not read as dates. " : "")}Write it as {example}."
            : $"{path} has {content} on more than one sheet. Keep one of them.");
    });

    public static bool IsDate(string cell) => DateText.Parse(cell).IsDate;

    /// <summary>Whether most of a column's filled cells are dates.</summary>
    public bool HoldsDates(int column) => Rows.Sum(row => NumberText.IsGap(row[column]) ? 0 : IsDate(row.Text[column]) ? 1 : -1) > 0;

    public string PlaceOf(StoredRow row, int column) => FileErrors.Place(row.Source, row.Line, column, Header[column]);

    public string NameOf(int column) => Header[column].Length > 0 ? FileErrors.Quote(Header[column]) : FormattableString.Invariant($"column {column + 1}");

    public DateOnly DateAt(StoredRow row, int column)
    {
        var date = DateText.Parse(row[column]);
        var time = isDayFirst switch
        {
            true => date.DayFirst,
            false => date.MonthFirst,
            null => date.DayFirst == date.MonthFirst ? date.DayFirst : null,
        };
        var problem = !date.IsDate ? "is not a date"
            : isDayFirst is null ? "could have the day or the month first"
            : "has its day and month in another order than the other dates";
        return time is { } found
            ? DateOnly.FromDateTime(found)
            : throw FileErrors.Of($"{PlaceOf(row, column)}: {FileErrors.Quote(row[column])} {problem}. Write the dates as YYYY-MM-DD.");
    }

    private static DatedTable? Find(List<StoredRow> rows, Predicate<string> isValue)
    {
        bool IsData(StoredRow row) =>
            Filled(row.Text) > 1 && Array.Exists(row.Text.Cells, IsDate) && Array.Exists(row.Text.Cells, cell => !IsDate(cell) && isValue(cell));

        // A title such as "Saved,2024-02-01" can pass for data, so the table starts below the first header that has data under it.
        var first = rows.FindIndex(IsData);
        var firstHeader = rows.FindIndex(row => IsHeader(row.Text));
        first = firstHeader > first && rows.FindIndex(firstHeader, IsData) is >= 0 and var below && firstHeader < MaxTitleRows ? below : first;
        if (first < 0)
        {
            return null;
        }

        // Every row below the header counts, so that a faulty one at the top is refused like any other.
        var header = rows.FindLastIndex(first, row => IsHeader(row.Text));
        return new DatedTable(rows, header, header < 0 ? first : header + 1);
    }

    /// <summary>Spreadsheets, R and Stata count from different days, and a short table cannot show which.</summary>
    private static bool HasDayCounts(List<StoredRow> rows) =>
        rows.Exists(row => Array.Exists(row.Text.Cells, cell => cell.Length == 5 && cell.All(char.IsAsciiDigit)));

    private static bool IsHeader(TableRow row) =>
        row.Cells.Count(cell => !NumberText.IsGap(cell)) > 1
        && Filled(row) > 1
        && !Array.Exists(row.Cells, cell => IsDate(cell) || (cell.Any(char.IsDigit) && !cell.Any(char.IsLetter)));

    private static int Filled(TableRow row) => row[0].StartsWith('#') ? 0 : row.Cells.Count(cell => cell.Length > 0);

    /// <summary>A comment, a repeated header, a total or a footer of prose.</summary>
    private bool IsNote(TableRow row) =>
        row[0].StartsWith('#')
        || row.Cells.SequenceEqual(Header.Cells)
        || (!Array.Exists(row.Cells, IsDate)
            && Array.Find(row.Cells, cell => cell.Length > 0) is [var initial, ..] label
            && !char.IsDigit(initial)
            && !NumberText.IsNumber(label)
            && (!CellText.LooksLikeTicker(label) || label == "TOTAL"));
}
