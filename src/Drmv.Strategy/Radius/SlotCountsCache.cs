namespace Drmv.Strategy.Radius;

/// <summary>Keeps the counts that were used last, since every week of a replay asks for the same ones.</summary>
internal sealed class SlotCountsCache(int maxEntries, int maxBytes)
{
    private readonly Lock _lock = new();
    private readonly List<SlotCounts> _oldestFirst = [];
    private int _bytes;

    public static SlotCountsCache Shared { get; } = new(maxEntries: 16, maxBytes: 2 * SlotCounts.MaxStored);

    public SlotCounts Get(long seed, int weeks, int resamples)
    {
        // Drawing inside the lock makes a replay's threads wait for one copy instead of each making its own.
        lock (_lock)
        {
            var counts = Take(seed, weeks, resamples) ?? new SlotCounts(seed, weeks, resamples);
            _oldestFirst.Add(counts);
            _bytes += counts.StoredBytes;
            while (_oldestFirst.Count > maxEntries || _bytes > maxBytes)
            {
                RemoveAt(0);
            }

            return counts;
        }
    }

    private SlotCounts? Take(long seed, int weeks, int resamples)
    {
        var index = _oldestFirst.FindLastIndex(kept => kept.Seed == seed && kept.Weeks == weeks && kept.Resamples == resamples);
        return index < 0 ? null : RemoveAt(index);
    }

    private SlotCounts RemoveAt(int index)
    {
        var counts = _oldestFirst[index];
        _oldestFirst.RemoveAt(index);
        _bytes -= counts.StoredBytes;
        return counts;
    }
}
