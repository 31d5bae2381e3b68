namespace Drmv.MarketData.Feeds.Caching;

/// <summary>
/// The answers of the last minute, so that portfolios running together share even those that the disk cache must not reuse:
/// an unknown symbol, or one that lags. It empties itself once the feed is idle.
/// </summary>
internal sealed class RecentDownloads : IDisposable
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(1);

    private readonly Lock guard = new();
    private readonly Dictionary<string, (Download Download, DateTimeOffset Arrived)> entries = [];
    private readonly TimeProvider clock;
    private readonly ITimer sweeper;
    private int activeRequests;

    public RecentDownloads(TimeProvider clock)
    {
        this.clock = clock;
        sweeper = clock.CreateTimer(_ => Sweep(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    /// <summary>Keeps every entry until the matching <see cref="EndRequest"/>, however long the request takes.</summary>
    public void BeginRequest()
    {
        lock (guard)
        {
            activeRequests++;
        }
    }

    public void EndRequest()
    {
        lock (guard)
        {
            activeRequests--;
        }

        sweeper.Change(Lifetime, Timeout.InfiniteTimeSpan);
    }

    public void Add(string symbol, Download download)
    {
        var now = clock.GetUtcNow();
        lock (guard)
        {
            entries[symbol] = (download, now);
        }
    }

    public Download? Find(string symbol, DateTimeOffset requestStart)
    {
        lock (guard)
        {
            return entries.TryGetValue(symbol, out var entry) && requestStart - entry.Arrived < Lifetime ? entry.Download : null;
        }
    }

    public void Dispose() => sweeper.Dispose();

    private void Sweep()
    {
        lock (guard)
        {
            if (activeRequests == 0)
            {
                entries.Clear();
            }
        }
    }
}
