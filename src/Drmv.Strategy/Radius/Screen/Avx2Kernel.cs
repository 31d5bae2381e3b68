using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Drmv.Strategy.Radius.Screen;

/// <summary>The sums that <see cref="AssetTables"/> defines, 32 resamples and 16 table entries at a time.</summary>
internal static unsafe class Avx2Kernel
{
    private const int Lanes = 32;
    private const int Segment = AssetTables.SegmentLength;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sum(AssetTables* tables, byte* tiles, int resamples, ushort* sums)
    {
        var tileCount = CountTiles.CountFor(resamples);
        tables->ChainSegments();
        nint weeks = tables->Weeks;
        var low0 = Avx2.BroadcastVector128ToVector256(tables->Low);
        var high0 = Avx2.BroadcastVector128ToVector256(tables->High);
        var low1 = Avx2.BroadcastVector128ToVector256(tables->Low + Segment);
        var high1 = Avx2.BroadcastVector128ToVector256(tables->High + Segment);
        var segment = Vector256.Create((byte)Segment);
        for (var first = 0; first < resamples; first += Lanes)
        {
            var counts = tiles + CountTiles.StartOf(first, (int)weeks);
            var running = Vector256<byte>.Zero;
            nint k = 0;
            for (var run = sums + first; k < weeks - 1; run += tileCount * CountTiles.Width)
            {
                Vector256<ushort> sum0 = default, sum1 = default;
                for (var end = Math.Min(k + AssetTables.StepsPerRun, weeks - 1); k < end; k++)
                {
                    running += Vector256.Load(counts + tables->Rows[k]);
                    var index = running - segment;
                    var low = Avx2.Shuffle(low0, running) ^ Avx2.Shuffle(low1, index);
                    var high = Avx2.Shuffle(high0, running) ^ Avx2.Shuffle(high1, index);
                    for (nint start = 2 * Segment; start <= weeks; start += Segment)
                    {
                        index -= segment;
                        low ^= Avx2.Shuffle(Avx2.BroadcastVector128ToVector256(tables->Low + start), index);
                        high ^= Avx2.Shuffle(Avx2.BroadcastVector128ToVector256(tables->High + start), index);
                    }

                    var weight = Vector256.Create(tables->Weights[k]).AsUInt16();
                    sum0 += Avx2.MultiplyHigh(Avx2.UnpackLow(low, high).AsUInt16(), weight);
                    sum1 += Avx2.MultiplyHigh(Avx2.UnpackHigh(low, high).AsUInt16(), weight);
                }

                // Unpacking works within each 128 bits, so the two sums hold alternate runs of eight resamples.
                Avx2.Permute2x128(sum0, sum1, 0x20).Store(run);
                Avx2.Permute2x128(sum0, sum1, 0x31).Store(run + Lanes / 2);
            }
        }
    }
}
