namespace Drmv.MarketData.Files.Tables;

/// <summary>One row of a small table that is held in memory whole. It stands in for the table's reader, stopped at that row.</summary>
internal sealed class StoredRow : TableReader
{
    private const int MaxRows = 200_000;
    private const int MaxColumns = 1_000;
    private const int MaxCells = 5_000_000;

    private readonly bool[] isNumber;

    private StoredRow(TableReader table)
        : base(table.Source)
    {
        (Line, Count, Separator, Text) = (table.Line, table.Count, table.Separator, table.Copy());
        isNumber = Separator == '\0' ? [.. Enumerable.Range(0, Count).Select(table.IsStoredAsNumber)] : [];
    }

    public TableRow Text { get; }

    public override char Separator { get; }

    public string Place => FileErrors.Place(Source, Line);

    public override ReadOnlySpan<char> this[int column] => Text[column];

    /// <param name="source">The table.</param>
    /// <param name="content">What the file should list, for the error about one that is too large.</param>
    public static List<StoredRow> ReadAll(TableSource source, string content)
    {
        using var table = source.Open();
        var (rows, cells) = (new List<StoredRow>(), 0);
        while (table.Read())
        {
            cells += table.Count;
            rows.Add(rows.Count < MaxRows && table.Count <= MaxColumns && cells <= MaxCells
                ? new StoredRow(table)
                : throw FileErrors.At(source.Name, table.Line,
                    $"this is past the limit of 200,000 rows, 1,000 columns or 5 million cells. Check that the file lists {content}."));
        }

        return rows;
    }

    public override bool IsStoredAsNumber(int column) => (uint)column < (uint)isNumber.Length && isNumber[column];

    public override void Dispose()
    {
        // The file was closed when its rows were read.
    }

    protected override bool MoveNext() => false;
}
