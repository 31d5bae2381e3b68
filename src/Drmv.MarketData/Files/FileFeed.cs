using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData;

/// <summary>Prices from a CSV, TSV, TXT, gzip or xlsx file, or from a folder of them. The layout is worked out from the content.</summary>
/// <remarks>
/// All the history there is comes back, whatever range is requested. A file is read again only when its size or write time has
/// changed, so one instance can serve many portfolios.
/// </remarks>
/// <param name="path">A file, or a folder whose files are read without those of its subfolders.</param>
/// <param name="dateOrder">Whether the day or the month comes first, for a file whose dates do not show it.</param>
public sealed class FileFeed(string path, DateOrder? dateOrder = null) : IPriceFeed
{
    private readonly string path = path ?? throw new ArgumentNullException(nameof(path));
    private readonly Lock gate = new();
    private readonly Dictionary<string, Reading> readings = [];

    /// <summary>How to read what the files do not show about themselves. Setting it replaces the constructor's date order.</summary>
    public PriceFileOptions Options { get; init; } = new() { DateOrder = dateOrder };

    /// <inheritdoc/>
    public Task<PriceSet> GetPricesAsync(PriceRequest request, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        try
        {
            lock (gate)
            {
                return Task.FromResult(Select(request, cancellationToken));
            }
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            return Task.FromCanceled<PriceSet>(cancellationToken);
        }
        catch (MarketDataException error)
        {
            return Task.FromException<PriceSet>(error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Task.FromException<PriceSet>(FileErrors.Of($"{path} cannot be read: {error.Message} Check its permissions."));
        }
    }

    private PriceSet Select(PriceRequest request, CancellationToken cancellationToken)
    {
        if (request.Tickers.Count > FileLimits.Assets)
        {
            throw FileLimits.TooManyAssets("The request");
        }

        var isFolder = Directory.Exists(path);
        var files = isFolder ? ListFolder() : [path];
        var done = 0;
        var selection = new PriceSelection(path, file =>
        {
            var prices = Read(file, cancellationToken);
            request.Progress?.Report((double)++done / (files.Count + 1));
            return prices;
        });
        var set = request.Tickers.Count == 0 ? selection.All(files) : selection.Only(request.Tickers, files, isFolder);
        request.Progress?.Report(1);
        return set;
    }

    private List<string> ListFolder()
    {
        var files = Directory.EnumerateFiles(path).Where(FileNames.IsPriceFile).Order(StringComparer.Ordinal).ToList();
        foreach (var gone in readings.Keys.Except(files).ToList())
        {
            readings.Remove(gone);
        }

        return files.Count > 0
            ? files
            : throw FileErrors.Of($"The folder {path} has no .csv, .tsv, .txt, .gz or .xlsx files. "
                + "Name the folder that holds the files themselves.");
    }

    private PriceFile Read(string file, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();

        // Taken before reading, so that a file written meanwhile is read again next time.
        var info = TableFile.Locate(file);
        var (length, written) = (info.Length, info.LastWriteTimeUtc);
        if (!readings.TryGetValue(file, out var reading) || reading.Length != length || reading.Written != written)
        {
            readings.Remove(file);
            readings[file] = reading = new Reading(length, written, PriceFile.Read(file, Options, cancellationToken));
        }

        return reading.Prices;
    }

    private sealed record Reading(long Length, DateTime Written, PriceFile Prices);
}
