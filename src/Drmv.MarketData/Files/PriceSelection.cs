using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Files;

/// <summary>Answers one request from a file or a folder, reading no more files than it must.</summary>
/// <param name="source">The file or folder.</param>
/// <param name="read">Reads a file, or recalls its last reading.</param>
internal sealed class PriceSelection(string source, Func<string, PriceFile> read)
{
    private readonly SeriesIndex index = new();
    private readonly List<string> warnings = [];
    private readonly List<FileSeries> chosen = [];
    private readonly List<PriceSeries> series = [];
    private readonly List<string> unknown = [];

    public PriceSet All(List<string> files)
    {
        if (files.Count > FileLimits.Assets)
        {
            throw FileLimits.TooManyAssets(source);
        }

        foreach (var file in files)
        {
            Load(file);
            if (index.Distinct.Count > FileLimits.Assets)
            {
                throw FileLimits.TooManyAssets(source);
            }
        }

        var anyNumbers = index.Distinct.Exists(one => one.HasNumbers);
        foreach (var one in index.Distinct)
        {
            if (one is { Fault: not null, HasNumbers: false, NamedAfter: null } && anyNumbers && !CellText.LooksLikeTicker(one.Ticker))
            {
                warnings.Add($"{one.Source}: {FileErrors.Quote(one.Ticker)} holds words and no prices, and was left out.");
            }
            else
            {
                Choose(one.Ticker);
            }
        }

        return Finish();
    }

    public PriceSet Only(IReadOnlyList<string> tickers, List<string> files, bool isFolder)
    {
        var keys = tickers.Select(TickerSymbol.Key).ToHashSet();
        var isNamed = files.ToLookup(file => !isFolder || IsNamedFor(file, keys));
        foreach (var file in isNamed[true])
        {
            Load(file);
        }

        // A file of its own settles a ticker, so that the answer for one does not depend on which others were requested.
        var own = tickers.Select(index.Find).ToList();
        var broken = own.Contains(null) ? LoadOthers(isNamed[false]) : [];
        for (var i = 0; i < tickers.Count; i++)
        {
            Choose(tickers[i], own[i]);
        }

        if (unknown.Count > 0)
        {
            ExplainUnknown(broken);
        }

        return Finish();
    }

    private static bool IsNamedFor(string file, HashSet<string> keys)
    {
        var stem = FileNames.Stem(file);
        return keys.Contains(TickerSymbol.Key(stem)) || keys.Contains(TickerSymbol.Key(FileNames.Ticker(stem)));
    }

    private void Load(string path)
    {
        var file = read(path);
        index.Add(file);
        warnings.AddRange(file.Warnings);
    }

    private List<(string Path, MarketDataException Error)> LoadOthers(IEnumerable<string> files)
    {
        var broken = new List<(string, MarketDataException)>();
        foreach (var file in files)
        {
            try
            {
                Load(file);
            }
            catch (MarketDataException error)
            {
                broken.Add((file, error));
            }
        }

        return broken;
    }

    private void Choose(string ticker, FileSeries? known = null)
    {
        if ((known ?? index.Find(ticker)) is { } found)
        {
            chosen.Add(found);
            series.Add(found.Build() with { Ticker = ticker });
        }
        else
        {
            unknown.Add(ticker);
        }
    }

    /// <summary>An unknown ticker counts as delisted, so it must not be one that a broken file may hold.</summary>
    private void ExplainUnknown(List<(string Path, MarketDataException Error)> broken)
    {
        // A file is another ticker's if it is named in capitals, or the folder's tickers are not.
        static bool IsCapitals(string name) => CellText.LooksLikeTicker(name) && name.Any(char.IsLetter);
        var hasOtherSpellings = index.Distinct.Exists(one => one.NamedAfter is not null && !IsCapitals(one.Ticker));
        foreach (var (path, error) in broken)
        {
            if (!IsCapitals(FileNames.Ticker(FileNames.Stem(path))) && !hasOtherSpellings)
            {
                throw FileErrors.Of($"{error.Message} It may hold {FileErrors.Few(unknown)}, which no other file in the folder does.");
            }
        }

        if (broken.Count > 0)
        {
            var paths = FileErrors.Few(broken.ConvertAll(file => file.Path));
            warnings.Add($"{paths} could not be read, and was passed over in the search for {FileErrors.Few(unknown)}.");
        }

        if (index.Distinct is [{ NamedAfter: not null } only] && chosen.Count == 0)
        {
            warnings.Add($"{only.Source} names no ticker, so its prices go by {FileErrors.Quote(only.Ticker)}, from the file's name. "
                + $"If they are those of {unknown[0]}, rename the file to say so.");
        }
    }

    private PriceSet Finish()
    {
        if (Sources(one => one.HasPlainCloses) is { } plain)
        {
            warnings.Add($"Only plain closes, with no adjusted close, were found in {plain}. "
                + "Unless they are already adjusted, returns leave out dividends, and a split looks like a crash.");
        }

        if (Sources(one => one.HasMovedDates) is { } moved)
        {
            warnings.Add($"The times in {moved} seem to be in a zone far from the exchange's, as sessions fall on weekends. "
                + "Their dates were moved by a day, to run from Monday to Friday.");
        }

        warnings.AddRange(ReturnWarnings());
        return new PriceSet
        {
            Source = source,
            Series = series,
            UnknownTickers = unknown,
            AvailableTickers = unknown.Count > 0 ? index.Distinct.ConvertAll(one => one.Ticker) : [],
            Warnings = warnings,
        };
    }

    private IEnumerable<string> ReturnWarnings()
    {
        if (Sources(one => one.IsOfReturns) is not { } files)
        {
            yield break;
        }

        yield return $"The returns in {files} were compounded into prices that start at 100, so share counts mean nothing.";
        if (chosen.TrueForAll(one => one.HasTinyReturns))
        {
            yield return $"Read as percent, no return in {files} reaches 0.5%. If 0.01 there means 1%, set PriceFileOptions.Returns to fractions.";
        }

        if (chosen.FindAll(one => one.FirstMissingReturn is not null) is { Count: > 0 } gapped)
        {
            var firstGaps = gapped.ConvertAll(one => $"{one.Ticker} (first on {MessageText.Day(one.FirstMissingReturn!.Value)})");
            yield return $"Some returns are missing for {FileErrors.Few(firstGaps)}. Those days have no price, and any move on them is left out.";
        }
    }

    /// <summary>The names of the files whose chosen series match, or null where none does.</summary>
    private string? Sources(Predicate<FileSeries> match) =>
        chosen.FindAll(match) is { Count: > 0 } found ? FileErrors.Few([.. found.Select(one => Path.GetFileName(one.Source)).Distinct()]) : null;
}
