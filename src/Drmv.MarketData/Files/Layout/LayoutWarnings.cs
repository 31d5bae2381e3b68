using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Files.Layout;

/// <summary>Looks for signs that a layout takes the wrong columns for assets, or passes over some that are.</summary>
internal static class LayoutWarnings
{
    public const string HeadTheCloses = "If the file is one ticker's, head its closing prices Close.";

    /// <summary>The way out for a file that is read as prices, and holds returns.</summary>
    public const string IfReturns = "If the file holds returns, set PriceFileOptions.Returns to fractions (0.01 for 1%) or percent (1 for 1%).";

    /// <summary>Refuses a table with a word for a price beside a word for another field, where the other headings may be tickers.</summary>
    public static void RefuseHalfFields(TableHead head, TableRow header)
    {
        var names = head.NamedColumns(header).ConvertAll(column => header[column]);
        if (names.Count <= 12
            && names.Find(name => Headings.FieldOf(name) == Field.MaybePrice) is { } price
            && names.Find(name => Headings.FieldOf(name) is not (Field.Open or Field.Low) and var field && field.IsNeverClose()) is { } other)
        {
            throw FileErrors.At(head.Source, header.Line, $"{FileErrors.Quote(price)} and {FileErrors.Quote(other)} may be tickers, or the fields of one ticker. "
                + $"If they are fields, set PriceFileOptions.Layout to fields. {WideColumns.IfAssets}");
        }
    }

    /// <summary>Refuses a wide table whose columns are one ticker's open, high, low and close, in a language that is not known.</summary>
    public static void RefuseBars(TableHead head, TableRow header)
    {
        var columns = head.NamedColumns(header).FindAll(head.HoldsNumbers);
        if (columns.Count is < 4 or > 8 || head.Sample.Count < 6 || columns.Exists(column => CellText.LooksLikeTicker(header[column])))
        {
            return;
        }

        for (var first = 0; first + 4 <= columns.Count; first++)
        {
            var four = columns.GetRange(first, 4);
            if (AreBars(head.Sample.ConvertAll(row => four.ConvertAll(column => NumberIn(row[column])))))
            {
                throw FileErrors.At(head.Source, header.Line, $"{FileErrors.Quote(string.Join(", ", four.Select(column => header[column])))} "
                    + $"look like an open, a high, a low and a close. {HeadTheCloses} {WideColumns.IfAssets}");
            }
        }
    }

    /// <summary>A warning for columns that are not read though they may be another ticker's prices.</summary>
    public static IEnumerable<string> Unread(PriceLayout layout)
    {
        var (head, header, first) = (layout.Head, layout.Header, layout.Groups[0]);
        if (layout.FigureColumns.Count > 0)
        {
            yield return $"{head.Source}: the numbers under {MessageText.Names(layout.FigureColumns.Select(column => FileErrors.Quote(header[column])))} are not "
                + $"prices, by their headings, and were left out. {WideColumns.IfAssets}";
        }

        if (layout.TickerColumn >= 0 || layout.FigureColumns.Count > 0 || header.FilledWidth <= layout.Groups.Count + 1)
        {
            yield break;
        }

        // Where every heading is in capitals, they say nothing about which are tickers.
        var capitalsTell = (first.AdjustedHeading + first.CloseHeading).Any(char.IsLower);
        bool MayBePrices(string heading) => Headings.FieldOf(heading) == Field.Unknown && (Headings.Split(heading) is var (ticker, field)
            ? first.Ticker.Length == 0 && field.IsClose() && Currencies.Find(ticker) is null
            : capitalsTell && CellText.LooksLikeTicker(heading) && heading.Any(char.IsLetter));

        var read = layout.Groups.SelectMany(group => (int[])[group.Adjusted, group.Close]).ToHashSet();
        var tickers = layout.Groups.Select(group => group.Ticker).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var unread = head.NamedColumns(header).FindAll(column =>
            !read.Contains(column) && !tickers.Contains(header[column]) && MayBePrices(header[column]) && head.HoldsNumbers(column));
        if (unread.Count > 0)
        {
            yield return $"{head.Source}: the numbers under {FileErrors.Few(unread.ConvertAll(column => FileErrors.Quote(header[column])))} were not read. "
                + "If they are prices, head every column in the same way, as in Date,AAPL,MSFT.";
        }
    }

    /// <summary>One column is always the highest and one the lowest, close together, and the two between change places.</summary>
    private static bool AreBars(List<List<double>> rows)
    {
        int[] places = [0, 1, 2, 3];
        var high = Array.FindIndex(places, place => rows.TrueForAll(row => row[place] == row.Max()));
        var low = Array.FindIndex(places, place => rows.TrueForAll(row => row[place] == row.Min()));
        return places.Except([high, low]).ToList() is [var one, var other]
            && rows.TrueForAll(row => row[high] < 1.25 * row[low])
            && rows.Exists(row => row[one] > row[other])
            && rows.Exists(row => row[one] < row[other]);
    }

    // The decimal mark is not known yet. The last mark in a price is nearly always it.
    private static double NumberIn(string cell) =>
        NumberText.TryParse(cell, cell.LastIndexOf(',') > cell.LastIndexOf('.') ? ',' : '.', out var number, out _) ? number : double.NaN;
}
