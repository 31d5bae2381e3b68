using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Radius;

/// <summary>Hoare's selection. A library sort runs unoptimised for much of a short replay, and costs more than the screen.</summary>
internal static class OrderStatistic
{
    /// <summary>The value with the given rank, where the smallest is 1. It reorders the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Select(double[] values, int rank)
    {
        var wanted = rank - 1;
        var (low, high) = (0, values.Length - 1);
        while (low < high)
        {
            var pivot = values[wanted];
            var (left, right) = (low, high);
            while (left <= right)
            {
                while (values[left] < pivot)
                {
                    left++;
                }

                while (values[right] > pivot)
                {
                    right--;
                }

                if (left <= right)
                {
                    (values[left], values[right]) = (values[right], values[left]);
                    left++;
                    right--;
                }
            }

            low = right < wanted ? left : low;
            high = wanted < left ? right : high;
        }

        return values[wanted];
    }
}
