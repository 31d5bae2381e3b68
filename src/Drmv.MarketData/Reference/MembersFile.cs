using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Layout;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Reference;

/// <summary>Reads a file of tickers, each with its first day in an index and its first day out.</summary>
internal static class MembersFile
{
    private const string Example = "a line ticker,start_date,end_date and then rows such as IBM,1996-01-02, with no end for a present member";

    private static readonly HashSet<string> StartKeys = CellText.Set("start from added add joined entry entered in begin first since inclusion included");
    private static readonly HashSet<string> EndKeys = CellText.Set("end ending to until removed removal left exit out deleted dropped exclusion excluded");
    private static readonly HashSet<string> OpenEnds = CellText.Set("nat present current now ongoing 99991231 12319999 31129999");

    public static List<(string Ticker, DateOnly Start, DateOnly? End)> Read(string path)
    {
        var table = DatedTable.Read(path, "tickers with start and end dates", Example, cell => IsTicker(cell) && Headings.FieldOf(cell) != Field.Date);
        var (tickers, starts, ends) = FindColumns(table, path);
        return table.Rows.ConvertAll(row => ReadSpell(table, row, tickers, starts, ends));
    }

    private static bool IsTicker(string cell) => CellText.LooksLikeTicker(cell.ToUpperInvariant().Replace(' ', '-')) && cell.Count(' ') <= 1;

    private static (string, DateOnly, DateOnly?) ReadSpell(DatedTable table, StoredRow row, int tickers, int starts, int ends)
    {
        var ticker = row.Text[tickers];
        if (!IsTicker(ticker))
        {
            throw FileErrors.Of($"{table.PlaceOf(row, tickers)}: {FileErrors.Quote(ticker)} is not a ticker. Put one ticker in each row.");
        }

        if (table.Header.Line > 0 && row.Text.FilledWidth > table.Header.Cells.Length)
        {
            throw FileErrors.Ragged(row.Source, row.Line, row.Count, table.Header.FilledWidth);
        }

        var start = table.DateAt(row, starts);
        var end = NumberText.IsGap(row[ends]) || OpenEnds.Contains(CellText.Key(row[ends])) ? (DateOnly?)null : table.DateAt(row, ends);
        return end < start
            ? throw FileErrors.Of($"{row.Place}: {ticker} leaves on {end:O}, before it joins on {start:O}. Correct the dates.")
            : (ticker, start, end);
    }

    private static (int Tickers, int Starts, int Ends) FindColumns(DatedTable table, string path)
    {
        var columns = Enumerable.Range(0, Math.Max(table.Width, table.Header.FilledWidth)).ToList();
        var dated = columns.FindAll(table.HoldsDates);
        var tickers = columns.FindAll(column => Headings.FieldOf(table.Header[column]) == Field.Ticker) is [var named]
            ? [named]
            : columns.Except(dated).Where(column => table.Rows.Count(row => IsTicker(row.Text[column])) * 2 > table.Rows.Count).ToList();
        var (starts, ends) = (columns.FindAll(column => IsHeaded(column, StartKeys)), columns.FindAll(column => IsHeaded(column, EndKeys)));
        if (starts.Count + ends.Count == 0 && dated is [var first, .. { Count: <= 1 } second])
        {
            // Without headings that tell, the dates go by their order.
            var isEndBlank = table.Rows.TrueForAll(row => row.Count > first + 1 && row[first + 1].IsEmpty);
            (starts, ends) = ([first], isEndBlank && second.Count == 0 ? [first + 1] : second);
        }

        if ((tickers, starts, ends) is ([var ticker], [var start], [var end]))
        {
            return (ticker, start, end);
        }

        var wanted = tickers.Count != 1 ? "tickers" : starts.Count != 1 ? "start dates" : "end dates";
        var found = table.Header.Line > 0 ? $" among {FileErrors.Few(columns.ConvertAll(table.NameOf))}" : "";
        throw FileErrors.Of($"{path} does not have exactly one column of {wanted}{found}. Write it as {Example}.");

        bool IsHeaded(int column, HashSet<string> keys) => keys.Contains(CellText.Key(table.Header[column]).Replace("date", "", StringComparison.Ordinal));
    }
}
