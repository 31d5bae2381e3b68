using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Drmv.Bench;

/// <summary>Seconds for one vector addition with every port busy. Twelve sums that do not wait for each other keep them so.</summary>
internal static class VectorRate
{
    private const int Rounds = 100_000;
    private const int Sums = 12;

    public static double Addition512() => Bench.Median(() => Add(Vector512<byte>.Indices)) / (Rounds * Sums);

    public static double Addition256() => Bench.Median(() => Add(Vector256<byte>.Indices)) / (Rounds * Sums);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Vector512<byte> Add(Vector512<byte> step)
    {
        Vector512<byte> a = step, b = a + a, c = b + a, d = c + a, e = d + a, f = e + a, g = f + a, h = g + a, i = h + a, j = i + a, k = j + a, l = k + a;
        for (var round = 0; round < Rounds; round++)
        {
            (a, b, c, d, e, f) = (a + step, b + step, c + step, d + step, e + step, f + step);
            (g, h, i, j, k, l) = (g + step, h + step, i + step, j + step, k + step, l + step);
        }

        return a ^ b ^ c ^ d ^ e ^ f ^ g ^ h ^ i ^ j ^ k ^ l;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Vector256<byte> Add(Vector256<byte> step)
    {
        Vector256<byte> a = step, b = a + a, c = b + a, d = c + a, e = d + a, f = e + a, g = f + a, h = g + a, i = h + a, j = i + a, k = j + a, l = k + a;
        for (var round = 0; round < Rounds; round++)
        {
            (a, b, c, d, e, f) = (a + step, b + step, c + step, d + step, e + step, f + step);
            (g, h, i, j, k, l) = (g + step, h + step, i + step, j + step, k + step, l + step);
        }

        return a ^ b ^ c ^ d ^ e ^ f ^ g ^ h ^ i ^ j ^ k ^ l;
    }
}
