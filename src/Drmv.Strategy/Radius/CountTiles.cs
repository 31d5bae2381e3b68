using System.Numerics;
using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Radius;

/// <summary>Counts laid out for vectors: [tile, slot, resample within the tile], with zeros after the last resample.</summary>
internal sealed class CountTiles
{
    /// <summary>How many resamples stand side by side.</summary>
    public const int Width = 128;

    private const int CacheLine = 64;

    private readonly byte[] _storage;
    private readonly int _padding;

    public unsafe CountTiles(int weeks, int resamples, bool isLasting = true)
    {
        (Weeks, Resamples) = (weeks, resamples);
        Count = CountFor(resamples);

        // Aligned, so that no vector load straddles two cache lines. Pinning keeps it so, but only a full collection frees what is pinned.
        _storage = GC.AllocateArray<byte>(Size + CacheLine, pinned: isLasting);
        fixed (byte* start = _storage)
        {
            _padding = (int)(-(nint)start & (CacheLine - 1));
        }
    }

    public int Weeks { get; }

    public int Resamples { get; }

    /// <summary>The number of tiles.</summary>
    public int Count { get; }

    public int Size => Count * Width * Weeks;

    /// <summary>Starts at the resample's count of slot 0. Its count of slot s is <see cref="Width"/> × s further on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> From(int resample) => _storage.AsSpan(_padding + StartOf(resample, Weeks));

    public static int CountFor(int resamples) => (resamples + Width - 1) / Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StartOf(int resample, int weeks) => (resample & -Width) * weeks + (resample & (Width - 1));

    /// <summary>One slot's counts in a vector of bytes' worth of resamples, as four vectors of numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector<float>, Vector<float>, Vector<float>, Vector<float>) ReadVectors(int firstResample, int slot)
    {
        var bytes = new Vector<byte>(From(firstResample)[(slot * Width)..]);
        var earlier = Vector.WidenLower(bytes).As<ushort, short>();
        var later = Vector.WidenUpper(bytes).As<ushort, short>();
        return (
            Vector.ConvertToSingle(Vector.WidenLower(earlier)),
            Vector.ConvertToSingle(Vector.WidenUpper(earlier)),
            Vector.ConvertToSingle(Vector.WidenLower(later)),
            Vector.ConvertToSingle(Vector.WidenUpper(later)));
    }

    /// <summary>A copy that holds just the given resamples, in the given order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CountTiles Select(ReadOnlySpan<int> resamples)
    {
        var selected = new CountTiles(Weeks, resamples.Length, isLasting: false);
        for (var i = 0; i < resamples.Length; i++)
        {
            var source = From(resamples[i]);
            var target = selected.From(i);
            for (var row = 0; row < Weeks * Width; row += Width)
            {
                target[row] = source[row];
            }
        }

        return selected;
    }
}
