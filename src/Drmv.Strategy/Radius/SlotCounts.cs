using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Radius;

/// <summary>How often each resample draws each of N slots, in N draws with replacement. Never changed once made.</summary>
/// <remarks>A count fits a byte: the chance of a larger one is below 10⁻⁵⁰⁰.</remarks>
internal sealed class SlotCounts
{
    /// <summary>Beyond this many, no counts are stored, and each resample is drawn again whenever it is read.</summary>
    public const int MaxStored = 16_000_000;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SlotCounts(long seed, int weeks, int resamples)
    {
        Seed = seed;
        Weeks = weeks;
        Resamples = resamples;
        if (weeks * resamples > MaxStored)
        {
            return;
        }

        Tiles = new CountTiles(weeks, resamples);
        for (var resample = 0; resample < resamples; resample++)
        {
            Draw(resample, Tiles.From(resample), CountTiles.Width);
        }
    }

    public long Seed { get; }

    public int Weeks { get; }

    public int Resamples { get; }

    /// <summary>All the counts, or null if there are too many to store.</summary>
    public CountTiles? Tiles { get; }

    public int StoredBytes => Tiles?.Size ?? 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int resample, Span<byte> bySlot)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)resample, (uint)Resamples, nameof(resample));
        if (Tiles is null)
        {
            bySlot.Clear();
            Draw(resample, bySlot, 1);
            return;
        }

        var stored = Tiles.From(resample);
        for (var slot = 0; slot < Weeks; slot++)
        {
            bySlot[slot] = stored[slot * CountTiles.Width];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(int resample, Span<byte> counts, int stride)
    {
        var generator = SplitMix64.ForStream(Seed, resample);
        for (var draw = 0; draw < Weeks; draw++)
        {
            counts[generator.NextBelow(Weeks) * stride]++;
        }
    }
}
