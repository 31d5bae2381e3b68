using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Drmv.Strategy.Radius.Screen;

/// <summary>The sums that <see cref="AssetTables"/> defines, 16 resamples at a time. Arm64 and x64 share all but three small steps.</summary>
internal static unsafe class Vector128Kernel
{
    private const int Lanes = 16;
    private const int Segment = AssetTables.SegmentLength;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sum(AssetTables* tables, byte* tiles, int resamples, ushort* sums)
    {
        var tileCount = CountTiles.CountFor(resamples);
        if (Ssse3.IsSupported)
        {
            tables->ChainSegments();
        }

        nint weeks = tables->Weeks;
        var low0 = Vector128.Load(tables->Low);
        var high0 = Vector128.Load(tables->High);
        var low1 = Vector128.Load(tables->Low + Segment);
        var high1 = Vector128.Load(tables->High + Segment);
        var segment = Vector128.Create((byte)Segment);
        for (var first = 0; first < tileCount * CountTiles.Width; first += Lanes)
        {
            var counts = tiles + CountTiles.StartOf(first, (int)weeks);
            var running = Vector128<byte>.Zero;
            nint k = 0;
            for (var run = sums + first; k < weeks - 1; run += tileCount * CountTiles.Width)
            {
                Vector128<ushort> sum0 = default, sum1 = default;
                for (var end = Math.Min(k + AssetTables.StepsPerRun, weeks - 1); k < end; k++)
                {
                    running += Vector128.Load(counts + tables->Rows[k]);
                    var index = running - segment;
                    var low = LookUp(low0, running) ^ LookUp(low1, index);
                    var high = LookUp(high0, running) ^ LookUp(high1, index);
                    for (nint start = 2 * Segment; start <= weeks; start += Segment)
                    {
                        index -= segment;
                        low ^= LookUp(Vector128.Load(tables->Low + start), index);
                        high ^= LookUp(Vector128.Load(tables->High + start), index);
                    }

                    var weight = Vector128.Create(tables->Weights[k]).AsUInt16();
                    var (earlier, later) = Join(low, high);
                    sum0 += MultiplyHigh(earlier, weight);
                    sum1 += MultiplyHigh(later, weight);
                }

                sum0.Store(run);
                sum1.Store(run + Lanes / 2);
            }
        }
    }

    // Arm gives zero for every index outside the segment, so its segments need no chaining.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> LookUp(Vector128<byte> segment, Vector128<byte> index) =>
        Ssse3.IsSupported ? Ssse3.Shuffle(segment, index) : AdvSimd.Arm64.VectorTableLookup(segment, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<ushort> Earlier, Vector128<ushort> Later) Join(Vector128<byte> low, Vector128<byte> high) => Sse2.IsSupported
        ? (Sse2.UnpackLow(low, high).AsUInt16(), Sse2.UnpackHigh(low, high).AsUInt16())
        : (AdvSimd.Arm64.ZipLow(low, high).AsUInt16(), AdvSimd.Arm64.ZipHigh(low, high).AsUInt16());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> MultiplyHigh(Vector128<ushort> left, Vector128<ushort> right) => Sse2.IsSupported
        ? Sse2.MultiplyHigh(left, right)
        : AdvSimd.Arm64.UnzipOdd(
            AdvSimd.MultiplyWideningLower(left.GetLower(), right.GetLower()).AsUInt16(),
            AdvSimd.MultiplyWideningUpper(left, right).AsUInt16());
}
