using Drmv.MarketData.Feeds.Http;
using Drmv.MarketData.Feeds.Services;

namespace Drmv.MarketData.Feeds.Caching;

/// <summary>Finds each symbol's download in memory or on disk, and fetches the rest.</summary>
internal sealed class Downloader(IPriceService service, ServiceClient client, SessionCutoff cutoff, ServiceOptions options) : IDisposable
{
    private const int MinYears = 2;
    private static readonly DateOnly AllHistory = new(1900, 1, 1);

    // One fetch at a time is what the services ask for, and lets a waiting request find its symbols already fetched.
    private readonly SemaphoreSlim turn = new(1);
    private readonly RecentDownloads recent = new(options.Clock);
    private readonly DiskCache? disk = options.CacheFolder is { } folder ? new(folder, service.Profile.Name, client.Origin) : null;

    public async Task<Dictionary<string, Download>> GetAsync(
        IReadOnlyList<string> symbols, PriceRequest request, List<string> warnings, CancellationToken cancellationToken)
    {
        var from = Dates.Later(request.From ?? AllHistory, AllHistory);
        var lastSession = cutoff.LastSessionAvailable(Dates.Later(request.LastSession, AllHistory));
        var need = new DateRange(from, lastSession, options.Clock.GetUtcNow());
        var found = new Dictionary<string, Download>();
        recent.BeginRequest();
        try
        {
            foreach (var symbol in symbols)
            {
                cancellationToken.ThrowIfCancellationRequested();
                if ((Recent(symbol, need) ?? Stored(symbol, need)) is { } download)
                {
                    found[symbol] = download;
                    request.Progress?.Report((double)found.Count / symbols.Count);
                }
            }

            foreach (var batch in symbols.Except(found.Keys).ToList().Chunk(service.BatchSize))
            {
                await FetchInTurnAsync(batch, need, found, warnings, cancellationToken).ConfigureAwait(false);
                request.Progress?.Report((double)found.Count / symbols.Count);
            }

            return found;
        }
        finally
        {
            recent.EndRequest();
        }
    }

    // The semaphore holds no handle, and disposing of it would leave a waiting request stranded.
    public void Dispose() => recent.Dispose();

    private Download? Recent(string symbol, DateRange need) =>
        recent.Find(symbol, need.AskedAt) is { } download && download.Spans(need.From, need.LastSession) ? download : null;

    private Download? Stored(string symbol, DateRange need) =>
        disk?.Load(symbol) is { } download && download.Completes(need.From, need.LastSession) && !IsUnfitForAudit(download) ? download : null;

    private bool IsUnfitForAudit(Download download) => download.LacksCapitalGains && service is YahooService;

    private async Task FetchInTurnAsync(
        string[] batch, DateRange need, Dictionary<string, Download> found, List<string> warnings, CancellationToken cancellationToken)
    {
        await turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            foreach (var symbol in batch)
            {
                if (Recent(symbol, need) is { } download)
                {
                    found[symbol] = download;
                }
            }

            var outdated = batch.Where(symbol => !found.ContainsKey(symbol)).ToDictionary(symbol => symbol, symbol => disk?.Load(symbol));
            if (outdated.Count == 0)
            {
                return;
            }

            var through = cutoff.LastFinalDay();
            var query = new ServiceQuery([.. outdated.Keys], StartOf(need, through, outdated.Values), through, options.Clock.GetUtcNow());
            var histories = await service.FetchAsync(client, query, cancellationToken).ConfigureAwait(false);
            foreach (var (symbol, earlier) in outdated)
            {
                var fetched = new Download(query.From, through, histories[symbol].Between(query.From, through)) { Needed = need.LastSession };
                if (!fetched.HasBars && earlier is not null && earlier.Completes(need.From, need.LastSession))
                {
                    found[symbol] = earlier;
                    continue;
                }

                found[symbol] = fetched;
                Keep(symbol, fetched, warnings);
            }
        }
        finally
        {
            turn.Release();
        }
    }

    // Asking wide lets portfolios with different windows share a download, and keeps a weekly run from shortening a backtest's.
    private static DateOnly StartOf(DateRange need, DateOnly through, IEnumerable<Download?> replaced)
    {
        var start = new DateOnly(Math.Min(need.From.Year, through.Year - MinYears), 1, 1);
        return replaced.OfType<Download>().Select(download => download.From).Append(start).Min();
    }

    private void Keep(string symbol, Download download, List<string> warnings)
    {
        recent.Add(symbol, download);

        // A service forgets a delisted symbol's past, which the earlier file still holds for backtests.
        if (download.HasBars && disk?.Save(symbol, download) is { } warning && !warnings.Contains(warning))
        {
            warnings.Add(warning);
        }
    }

    private readonly record struct DateRange(DateOnly From, DateOnly LastSession, DateTimeOffset AskedAt);
}
