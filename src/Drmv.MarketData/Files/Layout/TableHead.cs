using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Files.Layout;

/// <summary>The top of a price table: where its dates are, which rows stand above the prices, and the first few rows of those.</summary>
internal sealed class TableHead
{
    private const int MaxRows = 200;
    private const int MaxText = 8_000_000;
    private const int SampleRows = 8;

    /// <summary>Only so many columns at the start of a row, and the last three, are searched for the dates.</summary>
    private const int SearchedColumns = 40;

    private TableHead(string source, List<TableRow> rows, int start, int dateColumn, bool countsAreDates)
    {
        Source = source;
        DateColumn = dateColumn;
        CountsAreDates = countsAreDates;
        Sample = rows[start..].FindAll(row => IsDate(row[dateColumn], countsAreDates) && !EventRows.IsEvent(row[dateColumn + 1]));
        Width = Sample.Min(row => row.Cells.Length);
        Above = rows[..start].ConvertAll(Align);
        FirstLine = rows[start].Line;
    }

    public string Source { get; }

    public int DateColumn { get; }

    /// <summary>Whether the dates are serial numbers or Unix times.</summary>
    public bool CountsAreDates { get; }

    /// <summary>Titles, headings and units, top first.</summary>
    public List<TableRow> Above { get; }

    public List<TableRow> Sample { get; }

    public int FirstLine { get; }

    /// <summary>The number of cells in a row of prices that has none to spare.</summary>
    public int Width { get; }

    /// <summary>Reads the top of a table. Null where it has no column of dates with numbers beside them.</summary>
    public static TableHead? Find(TableReader table, out TableRow? firstRow)
    {
        var rows = new List<TableRow>();
        var (dated, text) = (0, 0L);
        while (dated < SampleRows && rows.Count < MaxRows && text < MaxText && table.Read())
        {
            var row = table.Copy();
            rows.Add(row);
            dated = Ends(row.Cells.Length).Exists(column => IsDate(row[column], false)) && HasNumber(row, -1) ? dated + 1 : 0;
            foreach (var cell in row.Cells)
            {
                text += cell.Length + 16;
            }
        }

        firstRow = rows.FirstOrDefault();
        TableHead? best = null;
        var bestScore = 0;
        foreach (var column in Ends(rows.Count == 0 ? 0 : rows.Max(row => row.Cells.Length)))
        {
            foreach (var counts in (ReadOnlySpan<bool>)[false, true])
            {
                var start = FindStart(rows, column, counts);
                if (start >= 0 && Score(rows, start, column, counts) is var score && score > bestScore)
                {
                    (best, bestScore) = (new TableHead(table.Source, rows, start, column, counts), score);
                }
            }
        }

        return best;
    }

    public static bool IsDate(string cell, bool counts) => counts ? DateText.ParseCount(cell).IsDate || UnixTimes.MayBeOne(cell) : DateText.Parse(cell).IsDate;

    /// <summary>The columns to which a row gives a heading, apart from the dates.</summary>
    public List<int> NamedColumns(TableRow row) =>
        Enumerable.Range(0, row.Cells.Length).Where(column => column != DateColumn && row[column].Length > 0).ToList();

    public bool HoldsNumbers(int column) => Sample.Exists(row => NumberText.IsNumber(row[column].AsSpan().TrimEnd('%')));

    public bool HoldsDates(int column) =>
        Sample.Exists(row => (CountsAreDates ? DateText.ParseCount(row[column]) : DateText.Parse(row[column])).IsDate);

    public bool HoldsWords(int column) =>
        !HoldsNumbers(column) && Sample.Exists(row => row[column].Length > 0 && !NumberText.IsGap(row[column]));

    private static List<int> Ends(int width)
    {
        var columns = new List<int>();
        for (var column = 0; column < width; column = column == SearchedColumns ? Math.Max(column + 1, width - 3) : column + 1)
        {
            columns.Add(column);
        }

        return columns;
    }

    private static bool HasNumber(TableRow row, int except)
    {
        for (var column = 0; column < row.Cells.Length; column++)
        {
            if (column != except && row[column].Length > 0 && NumberText.IsNumber(row[column].AsSpan().TrimEnd('%')))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The first of a run of dated rows that has a number in it, which export details such as "From, 2020-01-01" have not.</summary>
    private static int FindStart(List<TableRow> rows, int column, bool counts)
    {
        var start = -1;
        for (var i = 0; i < rows.Count; i++)
        {
            start = !IsDate(rows[i][column], counts) ? -1 : start < 0 ? i : start;
            if (start >= 0 && (i - start >= MaxRows / 2 || HasNumber(rows[i], column)) && !IsDetail(rows, i, column, counts))
            {
                return start;
            }
        }

        return -1;
    }

    /// <summary>Whether a dated row is a line of export details: it opens the file, or the heading of the dates is still to come.</summary>
    private static bool IsDetail(List<TableRow> rows, int at, int column, bool counts) =>
        at + 1 < rows.Count
        && !IsDate(rows[at + 1][column], counts)
        && !rows[..at].Exists(row => Headings.NamesDates(row[column]))
        && rows[at..].Exists(row => Headings.NamesDates(row[column]));

    /// <summary>How likely a column is to be the dates. Written dates beat serial numbers, and a heading such as Date helps. Zero rules it out.</summary>
    private static int Score(List<TableRow> rows, int start, int column, bool counts)
    {
        var below = rows[start..];
        if (below.Count(row => IsDate(row[column], counts)) * 2 < below.Count(row => HasNumber(row, -1)))
        {
            return 0;
        }

        var above = rows[..start];
        var naming = above.Exists(row => Headings.FieldOf(row[column]) == Field.Date) ? 2
            : above.Exists(row => Headings.NamesDates(row[column])) ? 1
            : 0;
        var isBareNumber = counts || !rows[start][column].AsSpan().ContainsAnyExceptInRange('0', '9');
        if (isBareNumber && naming == 0)
        {
            // A price or a volume can pass for a date, so only the first column can, and a count only under no heading.
            return column == 0 && (!counts || (start > 0 && rows[start - 1][0].Length == 0)) ? 1 : 0;
        }

        return (counts ? 2 : 5) + naming;
    }

    /// <summary>R leaves out the heading of its row names, so that every other heading stands one column too far left.</summary>
    private TableRow Align(TableRow row)
    {
        if (row.Cells.Length != Width - 1 || row.FilledWidth != Width - 1 || !Sample.Exists(sample => sample.FilledWidth == Width))
        {
            return row;
        }

        var namesPrices = CellText.LooksLikeTicker(row[0]) || Headings.FieldOf(row[0]) != Field.Unknown || Headings.Split(row[0]) is not null;
        var isShifted = DateColumn == 0
            ? namesPrices && !Headings.NamesDates(row[0])
            : Headings.NamesDates(row[DateColumn - 1]) && !Headings.NamesDates(row[DateColumn]);
        return isShifted ? row with { Cells = ["", .. row.Cells] } : row;
    }
}
