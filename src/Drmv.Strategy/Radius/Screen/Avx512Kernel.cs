using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Drmv.Strategy.Radius.Screen;

/// <summary>The sums that <see cref="AssetTables"/> defines, 128 resamples at a time, with the whole table in registers.</summary>
internal static unsafe class Avx512Kernel
{
    private const int Lanes = 64;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sum(AssetTables* tables, byte* tiles, int resamples, ushort* sums)
    {
        var tileCount = CountTiles.CountFor(resamples);
        var low = Vector512.Load(tables->Low);
        var high = Vector512.Load(tables->High);
        var laterLow = Vector512.Load(tables->Low + Lanes);
        var laterHigh = Vector512.Load(tables->High + Lanes);
        nint steps = tables->Weeks - 1;
        for (var tile = 0; tile < tileCount; tile++)
        {
            Vector512<byte> left = default, right = default;
            nint k = 0;
            for (var run = sums; k < steps; run += tileCount * CountTiles.Width)
            {
                Vector512<ushort> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
                for (var end = Math.Min(k + AssetTables.StepsPerRun, steps); k < end; k++)
                {
                    var row = tiles + tables->Rows[k];
                    var weight = Vector512.Create(tables->Weights[k]).AsUInt16();
                    left += Vector512.Load(row);
                    right += Vector512.Load(row + Lanes);
                    if (steps < Lanes - 1)
                    {
                        Add(Avx512Vbmi.PermuteVar64x8(low, left), Avx512Vbmi.PermuteVar64x8(high, left), weight, ref sum0, ref sum1);
                        Add(Avx512Vbmi.PermuteVar64x8(low, right), Avx512Vbmi.PermuteVar64x8(high, right), weight, ref sum2, ref sum3);
                    }
                    else
                    {
                        Add(LookUp(low, laterLow, left), LookUp(high, laterHigh, left), weight, ref sum0, ref sum1);
                        Add(LookUp(low, laterLow, right), LookUp(high, laterHigh, right), weight, ref sum2, ref sum3);
                    }
                }

                Store(sum0, sum1, run);
                Store(sum2, sum3, run + Lanes);
            }

            tiles += tables->Weeks * CountTiles.Width;
            sums += CountTiles.Width;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<byte> LookUp(Vector512<byte> first, Vector512<byte> later, Vector512<byte> index) =>
        Avx512Vbmi.PermuteVar64x8x2(first, index, later);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(
        Vector512<byte> low, Vector512<byte> high, Vector512<ushort> weight, ref Vector512<ushort> first, ref Vector512<ushort> second)
    {
        first += Avx512BW.MultiplyHigh(Avx512BW.UnpackLow(low, high).AsUInt16(), weight);
        second += Avx512BW.MultiplyHigh(Avx512BW.UnpackHigh(low, high).AsUInt16(), weight);
    }

    // Unpacking works within each 128 bits, so the two sums hold alternate runs of eight resamples.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector512<ushort> first, Vector512<ushort> second, ushort* sums)
    {
        var earlier = Vector512.Create(0L, 1, 8, 9, 2, 3, 10, 11);
        var later = Vector512.Create(4L, 5, 12, 13, 6, 7, 14, 15);
        Avx512F.PermuteVar8x64x2(first.AsInt64(), earlier, second.AsInt64()).AsUInt16().Store(sums);
        Avx512F.PermuteVar8x64x2(first.AsInt64(), later, second.AsInt64()).AsUInt16().Store(sums + Lanes / 2);
    }
}
