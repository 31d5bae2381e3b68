using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Solver;

/// <summary>Quickselect that does not branch on the values. A library's is several times slower on numbers in random order.</summary>
internal static class OrderStatistic
{
    /// <summary>The value with the given rank, where the smallest is 1. It reorders the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Select(Span<double> values, int rank)
    {
        var wanted = rank - 1;
        while (true)
        {
            var pivot = values[values.Length / 2];
            var smaller = MoveToFront(values, pivot);
            if (wanted < smaller)
            {
                values = values[..smaller];
                continue;
            }

            // Only a pivot with nothing below it needs a second pass, to get past its equals.
            var passed = smaller > 0 ? smaller : MoveToFront(values, Math.BitIncrement(pivot));
            if (wanted < passed || passed == 0)
            {
                return pivot;
            }

            values = values[passed..];
            wanted -= passed;
        }
    }

    /// <summary>Puts the values below the limit first, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int MoveToFront(Span<double> values, double limit)
    {
        var count = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            values[i] = values[count];
            values[count] = value;
            count += value < limit ? 1 : 0;
        }

        return count;
    }
}
