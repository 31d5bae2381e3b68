using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Holdings;

/// <summary>A table's rows, and what only the whole of it shows: its headers, its decimal mark and the width of its rows.</summary>
internal sealed class HoldingsLayout
{
    private const int MaxHeaderCells = 50_000;

    private readonly OrderedDictionary<int, HoldingsHeader> headers = [];
    private readonly Dictionary<HoldingsHeader, (int Narrowest, int Rows)> widths = [];
    private readonly HashSet<int> titleLines = [];
    private readonly HashSet<int> preambleLines = [];

    public HoldingsLayout(TableSource source, TickerIndex tickers)
    {
        (Source, Rows) = (source, StoredRow.ReadAll(source, "positions"));
        FindHeaders(tickers);
        titleLines.UnionWith(Rows.SkipLast(1).Where(row => row.Count == 1 && RowLabels.IsAssetGroup(row.Text[0]) && row.Text[0] != "CASH").Select(row => row.Line));
        HoldingsHeader? header = null;
        foreach (var row in Rows)
        {
            if (HeaderAt(row.Line) is { } next)
            {
                header = next;
            }
            else if (header is { Section: SectionKind.Positions or SectionKind.Cash or SectionKind.Summary })
            {
                Observe(row, header);
            }
        }
    }

    public TableSource Source { get; }

    public List<StoredRow> Rows { get; }

    public DecimalMark Mark { get; } = new();

    public IEnumerable<HoldingsHeader> Headers => headers.Values;

    public bool Has(SectionKind kind) => Headers.Any(header => header.Section == kind);

    public HoldingsHeader? HeaderAt(int line) => headers.GetValueOrDefault(line);

    /// <summary>Whether a line has one cell and heads a table or a group of assets, so that IRA there is not a symbol.</summary>
    public bool IsTitle(int line) => titleLines.Contains(line);

    /// <summary>Whether a line is a title, or a figure between a title and its header, and so no part of the table above.</summary>
    public bool IsPreamble(int line) => preambleLines.Contains(line);

    /// <summary>How many cells a row under the header should have. Some brokers end every row but the header with a separator.</summary>
    public int WidthUnder(HoldingsHeader header) =>
        Math.Max(header.Row.Cells.Length, widths.TryGetValue(header, out var seen) && seen.Rows > 1 ? seen.Narrowest : 0);

    private void FindHeaders(TickerIndex tickers)
    {
        var starts = Enumerable.Range(0, Rows.Count).Where(at => HoldingsHeader.MayBe(Rows[at].Text)).ToList();
        if (starts.Sum(at => Rows[at].Count) > MaxHeaderCells)
        {
            throw FileErrors.Of($"{Source.Name} has over 50,000 headings, which is the limit. Export only the accounts that you need.");
        }

        // From the end, so that a row which turns out to be no header leaves its rows to the one above.
        var end = Rows.Count;
        foreach (var start in Enumerable.Reverse(starts))
        {
            var header = new HoldingsHeader(Rows[start].Text, Rows[(start + 1)..end].ConvertAll(row => row.Text), tickers);
            if (header.Section != SectionKind.Other || header.IsInStatement)
            {
                headers.Insert(0, Rows[start].Line, header);
                titleLines.Add(start > 0 && Rows[start - 1].Text.FilledWidth == 1 ? Rows[start - 1].Line : 0);
                MarkPreamble(start);
                end = start;
            }
        }
    }

    private void MarkPreamble(int header)
    {
        var title = header - 1;
        while (title >= 0 && !CellText.LooksLikeTicker(Rows[title].Text[0].TrimStart('$')) && Rows[title].Text.FilledWidth <= 3 && Figure.In(Rows[title], Mark).Count > 0)
        {
            title--;
        }

        if (title >= 0 && title < header - 1 && Rows[title].Text.FilledWidth == 1 && !RowLabels.IsAssetGroup(Rows[title].Text[0]))
        {
            preambleLines.UnionWith(Rows[title..header].Select(row => row.Line));
        }
    }

    private void Observe(StoredRow row, HoldingsHeader header)
    {
        var hasAmount = false;
        for (var column = 0; column < row.Count; column++)
        {
            if (column != header.Symbol && column != header.AccountNumber && column != header.AccountName)
            {
                Mark.Observe(row, column, header.IsAmount(column));
                hasAmount |= header.IsAmount(column) && NumberText.IsNumber(row[column]);
            }
        }

        if (hasAmount && row.Count >= header.Row.FilledWidth)
        {
            var (narrowest, rows) = widths.GetValueOrDefault(header, (int.MaxValue, 0));
            widths[header] = (Math.Min(narrowest, row.Count), rows + 1);
        }
    }
}
