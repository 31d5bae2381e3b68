using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Holdings;

/// <summary>
/// A first pass over a table, for what only the whole of it shows: its headers, its decimal mark and the width of its rows.
/// </summary>
internal sealed class HoldingsLayout
{
    private const int MaxRows = 200_000;
    private const int MaxColumns = 1_000;
    private const int MaxHeaderCells = 200_000;

    private readonly Dictionary<int, HoldingsHeader> headers = [];
    private readonly Dictionary<HoldingsHeader, (int Narrowest, int Rows)> widths = [];
    private readonly HashSet<int> titleLines = [];

    private HoldingsLayout(TableSource source) => Source = source;

    public TableSource Source { get; }

    public DecimalMark Mark { get; } = new();

    public bool HasHeader => headers.Values.Any(header => header.Section is SectionKind.Positions or SectionKind.Cash);

    public bool HasTrades => headers.Values.Any(header => header.Section == SectionKind.Trades);

    public static HoldingsLayout Of(TableSource source)
    {
        var layout = new HoldingsLayout(source);
        using var table = source.Open();
        HoldingsHeader? header = null;
        var (headerCells, loneCellLine) = (0, 0);
        for (var rows = 1; table.Read(); rows++)
        {
            if (rows > MaxRows || table.Count > MaxColumns || headerCells > MaxHeaderCells)
            {
                throw FileErrors.At(source.Name, table.Line, "this is past the limit for a holdings file, of 200,000 rows and 1,000 columns. "
                    + "Check that the file lists positions.");
            }

            var row = table.Copy();
            if (HoldingsHeader.From(row) is { } found)
            {
                layout.titleLines.Add(loneCellLine);
                layout.headers[table.Line] = header = found;
                headerCells += table.Count;
            }
            else if (header is { Section: SectionKind.Positions or SectionKind.Cash })
            {
                layout.Observe(table, header);
            }

            loneCellLine = row.FilledWidth == 1 ? row.Line : 0;
        }

        return layout;
    }

    public HoldingsHeader? HeaderAt(int line) => headers.GetValueOrDefault(line);

    /// <summary>Whether a line has one cell and stands right above a header, so that IRA there is a title and not a symbol.</summary>
    public bool IsTitle(int line) => titleLines.Contains(line);

    /// <summary>How many cells a row under the header should have. Some brokers end every row but the header with a separator.</summary>
    public int WidthUnder(HoldingsHeader header) =>
        Math.Max(header.Row.Cells.Length, widths.TryGetValue(header, out var seen) && seen.Rows > 1 ? seen.Narrowest : 0);

    private void Observe(TableReader table, HoldingsHeader header)
    {
        var hasAmount = false;
        for (var column = 0; column < table.Count; column++)
        {
            if (column != header.Symbol && column != header.AccountNumber && column != header.AccountName)
            {
                Mark.Observe(table, column, header.IsAmount(column));
                hasAmount |= header.IsAmount(column) && NumberText.IsNumber(table[column]);
            }
        }

        if (hasAmount && table.Count >= header.Row.FilledWidth)
        {
            var (narrowest, rows) = widths.GetValueOrDefault(header, (int.MaxValue, 0));
            widths[header] = (Math.Min(narrowest, table.Count), rows + 1);
        }
    }
}
