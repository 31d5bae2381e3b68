using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Drmv.Strategy.Radius;

/// <summary>How often each resample draws each of N slots, in N draws with replacement. Immutable.</summary>
/// <remarks>A count fits a byte: the chance of a larger one is below 10⁻⁵⁰⁰.</remarks>
internal sealed class SlotCounts
{
    /// <summary>How many resamples stand side by side in <see cref="Tiles"/>.</summary>
    public const int TileWidth = 128;

    /// <summary>Beyond this size counts are drawn again whenever they are read, and none are stored.</summary>
    public const int MaxStoredBytes = 16 << 20;

    private const int CacheLine = 64;

    private readonly ArraySegment<byte> _tiles = ArraySegment<byte>.Empty;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SlotCounts(long seed, int weeks, int resamples)
    {
        Seed = seed;
        Weeks = weeks;
        Resamples = resamples;
        var size = TileCount * TileWidth * weeks;
        if (size > MaxStoredBytes)
        {
            return;
        }

        // Pinned and aligned, so that no vector load straddles two cache lines.
        var storage = GC.AllocateArray<byte>(size + CacheLine, pinned: true);
        var padding = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (CacheLine - 1));
        _tiles = new ArraySegment<byte>(storage, padding, size);
        for (var resample = 0; resample < resamples; resample++)
        {
            Draw(resample, storage.AsSpan(padding + StartOf(resample)), TileWidth);
        }
    }

    public long Seed { get; }

    public int Weeks { get; }

    public int Resamples { get; }

    public int TileCount => (Resamples + TileWidth - 1) / TileWidth;

    /// <summary>The counts as [tile, slot, resample within the tile], with zeros after the last resample. Empty if not stored.</summary>
    public ReadOnlySpan<byte> Tiles => _tiles;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int resample, Span<byte> bySlot)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)resample, (uint)Resamples, nameof(resample));
        if (Tiles.IsEmpty)
        {
            bySlot.Clear();
            Draw(resample, bySlot, 1);
            return;
        }

        var stored = Tiles[StartOf(resample)..];
        for (var slot = 0; slot < Weeks; slot++)
        {
            bySlot[slot] = stored[slot * TileWidth];
        }
    }

    private int StartOf(int resample) => resample / TileWidth * TileWidth * Weeks + resample % TileWidth;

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
