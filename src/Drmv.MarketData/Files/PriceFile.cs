using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Layout;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Files;

/// <summary>All that was read from one file.</summary>
internal sealed record PriceFile(List<FileSeries> Series, List<string> Warnings)
{
    public static PriceFile Read(string path, PriceFileOptions options, CancellationToken cancellationToken) => TableFile.Read(path, sources =>
    {
        // A workbook may have sheets of notes beside its prices.
        var tables = new List<(TableSource Source, TableHead Head)>();
        TableRow? firstRow = null;
        var separator = ',';
        foreach (var source in sources)
        {
            using var table = source.Open();
            if (TableHead.Find(table, out var first) is { } head)
            {
                tables.Add((source, head));
            }

            firstRow ??= first;
            separator = table.Separator;
        }

        var file = tables.Count > 0 ? new PriceFile([], []) : throw NoPrices(path, firstRow, separator);
        foreach (var (source, head) in tables)
        {
            var layout = LayoutFinder.Find(head, options);
            var series = PriceTableReader.Read(source, layout, options, file.Warnings, cancellationToken);
            if (series is [var only] && (only.Ticker.Length == 0 || (layout.HasLooseNames && only.Ticker.Contains(' '))))
            {
                only.NamedAfter = tables.Count > 1 ? CellText.Clean(source.Sheet) : FileNames.Stem(path);
                only.Ticker = FileNames.Ticker(only.NamedAfter);
            }

            file.Warnings.AddRange(LayoutWarnings.Unread(layout));
            file.WarnOfNames(source, series, isLong: layout.TickerColumn >= 0);
            file.Series.AddRange(series.FindAll(one => one.Ticker.Length > 0));
            if (file.Series.Count > FileLimits.Assets)
            {
                throw FileLimits.TooManyAssets(path);
            }
        }

        return file;
    });

    /// <summary>A ticker that is typed a little differently becomes a second asset, and in a long table takes its rows out of the first.</summary>
    private void WarnOfNames(TableSource source, List<FileSeries> series, bool isLong)
    {
        if (series.Find(one => one.NamedAfter is null && source.DoubtAbout(one.Ticker) is not null) is { } doubtful)
        {
            Warnings.Add(source.DoubtAbout(doubtful.Ticker)!);
        }

        var spellings = series.DistinctBy(one => one.Ticker, StringComparer.OrdinalIgnoreCase);
        if (spellings.GroupBy(one => isLong ? CellText.Key(one.Ticker) : CellText.TickerKey(one.Ticker)).FirstOrDefault(group => group.Count() > 1) is { } alike)
        {
            Warnings.Add($"{source.Name} has the tickers {FileErrors.Few([.. alike.Select(one => FileErrors.Quote(one.Ticker))])}, "
                + "which were kept apart. If they are one asset, spell them alike.");
        }
    }

    private static MarketDataException NoPrices(string path, TableRow? firstRow, char separator)
    {
        if (firstRow is null)
        {
            return FileErrors.Of($"{path} is empty. Download or save it again.");
        }

        var start = FileErrors.Quote(string.Join(separator, firstRow.Cells.Take(20)));
        return FileErrors.Of(firstRow.Cells.Take(20).Count(cell => DateText.Parse(cell).IsDate) > 2
            ? $"{path} has its dates across the top. Transpose it, so that each row has one date."
            : $"{path} has no rows with a date and a price; it starts {start}. It needs a header, such as Date,Close, "
                + "above rows such as 2024-01-31,184.40.");
    }
}
