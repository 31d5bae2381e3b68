using System.Threading.RateLimiting;

namespace Drmv.MarketData.Feeds.Http;

/// <summary>A rate limit that makes calls wait and never rejects one. The framework's limiters cannot run on a given clock.</summary>
internal sealed class CallPacer(TimeSpan spacing, TimeProvider clock)
{
    private readonly Lock guard = new();
    private readonly long created = clock.GetTimestamp();
    private TimeSpan nextSlot;

    public async ValueTask<RateLimitLease> WaitAsync(CancellationToken cancellationToken)
    {
        var now = clock.GetElapsedTime(created);
        TimeSpan slot;
        lock (guard)
        {
            slot = nextSlot > now ? nextSlot : now;
            nextSlot = slot + spacing;
        }

        await Task.Delay(slot - now, clock, cancellationToken).ConfigureAwait(false);
        return new GrantedLease();
    }

    private sealed class GrantedLease : RateLimitLease
    {
        public override bool IsAcquired => true;

        public override IEnumerable<string> MetadataNames => [];

        public override bool TryGetMetadata(string metadataName, out object? metadata)
        {
            metadata = null;
            return false;
        }
    }
}
