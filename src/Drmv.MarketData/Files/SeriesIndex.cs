namespace Drmv.MarketData.Files;

/// <summary>Finds tickers among the series of one or more files.</summary>
internal sealed class SeriesIndex
{
    private readonly Dictionary<string, List<FileSeries>> exact = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, List<FileSeries>> respelt = new(StringComparer.Ordinal);
    private readonly Dictionary<string, List<FileSeries>> within = new(StringComparer.Ordinal);

    /// <summary>The first series of each ticker, in the order added.</summary>
    public List<FileSeries> Distinct { get; } = [];

    public void Add(PriceFile file)
    {
        foreach (var series in file.Series)
        {
            if (Add(exact, series.Ticker, series))
            {
                Distinct.Add(series);
            }

            Add(respelt, TickerSymbol.Key(series.Ticker), series);
            if (series.NamedAfter is { } name)
            {
                Add(respelt, TickerSymbol.Key(name), series);
            }

            if (VendorNames.TickerIn(series.NamedAfter ?? series.Ticker, isFileName: series.NamedAfter is not null) is { } inner)
            {
                Add(within, TickerSymbol.Key(inner), series);
            }
        }
    }

    /// <summary>The ticker's series, or null. Two that differ are refused, as prices from two downloads must never be spliced.</summary>
    public FileSeries? Find(string ticker)
    {
        if (!exact.TryGetValue(ticker.Trim(), out var found)
            && !respelt.TryGetValue(TickerSymbol.Key(ticker), out found)
            && !within.TryGetValue(TickerSymbol.Key(ticker), out found))
        {
            return null;
        }

        for (var i = 1; i < found.Count; i++)
        {
            if (!found[i].Build().Bars.SequenceEqual(found[0].Build().Bars))
            {
                throw FileErrors.Of(found[i].Source == found[0].Source
                    ? $"{found[0].Source} has {ticker} twice, with different prices. Keep one of them."
                    : $"{ticker} has different prices in {found[0].Source} and in {found[i].Source}. Keep one of them.");
            }
        }

        return found[0];
    }

    private static bool Add(Dictionary<string, List<FileSeries>> index, string key, FileSeries series)
    {
        var isNew = index.TryAdd(key, []);
        index[key].Add(series);
        return isNew;
    }
}
