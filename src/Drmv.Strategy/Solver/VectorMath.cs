using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Drmv.Strategy.Solver;

/// <summary>
/// Vector arithmetic on spans padded with zeros to whole lanes. It always uses four lanes, adds them in one order and never
/// fuses a multiplication with an addition, so every processor gives the same bits.
/// </summary>
/// <remarks>Code with such vectors is not compiled ahead of time, and is very slow unoptimised. So it is optimised from its first call.</remarks>
internal static class VectorMath
{
    public const int Lanes = 4;

    public static int Padded(int length) => (length + Lanes - 1) / Lanes * Lanes;

    /// <summary>The first index at which whole lanes do not straddle cache lines. Only speed is lost if the array moves later.</summary>
    public static unsafe int AlignedStart(double[] values)
    {
        fixed (double* start = values)
        {
            return (int)((0 - ((nuint)start / sizeof(double))) % Lanes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector256<double>> Read(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Vector256<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector256<double>> Write(Span<double> values) => MemoryMarshal.Cast<double, Vector256<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(Vector256<double> lanes)
    {
        var pair = lanes.GetLower() + lanes.GetUpper();
        return pair[0] + pair[1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        var sum = Vector256<double>.Zero;
        foreach (var lanes in Read(values))
        {
            sum += lanes;
        }

        return Total(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var a = Read(left);
        var b = Read(right)[..a.Length];
        var sum = Vector256<double>.Zero;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return Total(sum);
    }

    public static double Norm(ReadOnlySpan<double> values) => Math.Sqrt(Dot(values, values));

    /// <summary>‖left − right‖₁.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Distance(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var a = Read(left);
        var b = Read(right)[..a.Length];
        var sum = Vector256<double>.Zero;
        for (var i = 0; i < a.Length; i++)
        {
            sum += Vector256.Abs(a[i] - b[i]);
        }

        return Total(sum);
    }

    /// <summary>‖left − factor × right‖².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SquaredDistance(ReadOnlySpan<double> left, ReadOnlySpan<double> right, double factor = 1)
    {
        var a = Read(left);
        var b = Read(right)[..a.Length];
        var sum = Vector256<double>.Zero;
        for (var i = 0; i < a.Length; i++)
        {
            var difference = a[i] - (b[i] * factor);
            sum += difference * difference;
        }

        return Total(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool AllAtMost(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var a = Read(left);
        var b = Read(right)[..a.Length];
        var above = Vector256<double>.Zero;
        for (var i = 0; i < a.Length; i++)
        {
            above |= Vector256.GreaterThan(a[i], b[i]);
        }

        return above.ExtractMostSignificantBits() == 0;
    }

    /// <summary>target += factor × values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> values)
    {
        var a = Write(target);
        var b = Read(values)[..a.Length];
        for (var i = 0; i < a.Length; i++)
        {
            a[i] += b[i] * factor;
        }
    }

    /// <summary>target = factor × values + shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> target, double factor, ReadOnlySpan<double> values, double shift = 0)
    {
        var a = Write(target);
        var b = Read(values)[..a.Length];
        var offset = Vector256.Create(shift);
        for (var i = 0; i < a.Length; i++)
        {
            a[i] = (b[i] * factor) + offset;
        }
    }

    /// <summary>Multiplies the start of each row by a vector. There is a row for each product, in whole lanes of rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void DotRows(ReadOnlySpan<double> rows, int stride, ReadOnlySpan<double> vector, Span<double> products)
    {
        ref var right = ref MemoryMarshal.GetReference(vector);
        var length = (nuint)(vector.Length / Lanes * Lanes);
        var step = (nuint)stride;
        for (var row = 0; row < products.Length; row += Lanes)
        {
            // The slice checks the bounds for the loads below.
            ref var left = ref MemoryMarshal.GetReference(rows.Slice(row * stride, (3 * stride) + vector.Length));
            Vector256<double> first = default, second = default, third = default, fourth = default;
            for (nuint i = 0; i < length; i += Lanes)
            {
                var lanes = Vector256.LoadUnsafe(ref right, i);
                first += lanes * Vector256.LoadUnsafe(ref left, i);
                second += lanes * Vector256.LoadUnsafe(ref left, i + step);
                third += lanes * Vector256.LoadUnsafe(ref left, i + (2 * step));
                fourth += lanes * Vector256.LoadUnsafe(ref left, i + (3 * step));
            }

            products[row + 3] = Total(fourth);
            products[row + 2] = Total(third);
            products[row + 1] = Total(second);
            products[row] = Total(first);
        }
    }

    /// <summary>Adds factor × vv' to the lower triangle of a square matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddOuterProduct(Span<double> matrix, double factor, ReadOnlySpan<double> vector)
    {
        var across = Read(vector);
        var width = across.Length;
        for (var row = 0; row < width; row++)
        {
            var sums = Write(matrix.Slice(row * Lanes * vector.Length, Lanes * vector.Length));
            var down = across[row] * factor;
            var (first, second, third, fourth) = (Vector256.Create(down[0]), Vector256.Create(down[1]), Vector256.Create(down[2]), Vector256.Create(down[3]));
            for (var column = 0; column <= row; column++)
            {
                var lanes = across[column];
                sums[column] += lanes * first;
                sums[width + column] += lanes * second;
                sums[(2 * width) + column] += lanes * third;
                sums[(3 * width) + column] += lanes * fourth;
            }
        }
    }

    /// <summary>Sets the lower triangle of a square matrix to Σvv', over vectors v that lie one after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SumOuterProducts(ReadOnlySpan<double> vectors, int length, Span<double> matrix)
    {
        // A batch of vectors stays in the cache while every block of the matrix passes over it.
        var batch = length * Math.Max(64, 4096 / Math.Max(1, length));
        var sums = Write(matrix[..(length * length)]);
        var width = length / Lanes;
        sums.Clear();
        for (var start = 0; start < vectors.Length; start += batch)
        {
            var some = vectors.Slice(start, Math.Min(batch, vectors.Length - start));
            for (var row = 0; row < length; row += Lanes)
            {
                for (var column = 0; column <= row; column += Lanes)
                {
                    var block = sums[((row * width) + (column / Lanes))..];
                    Vector256<double> first = default, second = default, third = default, fourth = default;
                    ref var down = ref Unsafe.AsRef(in some[row]);
                    ref var across = ref Unsafe.AsRef(in some[column]);
                    for (nuint i = 0; i + (nuint)length <= (nuint)some.Length; i += (nuint)length)
                    {
                        var lanes = Vector256.LoadUnsafe(ref across, i);
                        ref var factor = ref Unsafe.Add(ref down, i);
                        first += lanes * Vector256.Create(factor);
                        second += lanes * Vector256.Create(Unsafe.Add(ref factor, 1));
                        third += lanes * Vector256.Create(Unsafe.Add(ref factor, 2));
                        fourth += lanes * Vector256.Create(Unsafe.Add(ref factor, 3));
                    }

                    block[0] += first;
                    block[width] += second;
                    block[2 * width] += third;
                    block[3 * width] += fourth;
                }
            }
        }
    }
}
