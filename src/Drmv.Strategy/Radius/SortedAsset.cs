using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Radius;

/// <summary>One asset's returns, sorted, centred and scaled into x₀ ≤ … ≤ x₍N−1₎. One thread reuses it from asset to asset.</summary>
internal sealed class SortedAsset(int weeks)
{
    /// <summary>The week that each x comes from. Ties stand in any order: the gap between them is zero, so it changes nothing.</summary>
    public int[] Order { get; } = new int[weeks];

    public double[] Values { get; } = new double[weeks];

    /// <summary>P[c], the sum of the c smallest x, for c from 0 to N.</summary>
    public double[] Prefix { get; } = new double[weeks + 1];

    /// <param name="returns">The asset's returns, oldest first.</param>
    /// <param name="scale">A power of two, so that scaling rounds nothing.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<double> returns, double scale)
    {
        var values = Values;
        var prefix = Prefix;
        returns.CopyTo(values);
        for (var week = 0; week < values.Length; week++)
        {
            Order[week] = week;
        }

        Array.Sort(values, Order);

        // Measuring from the least value first keeps the sum from overflowing, and a constant asset exactly zero.
        var least = values[0];
        var total = 0.0;
        for (var k = 0; k < values.Length; k++)
        {
            values[k] = (values[k] - least) * scale;
            total += values[k];
        }

        var mean = total / values.Length;
        var running = 0.0;
        for (var k = 0; k < values.Length; k++)
        {
            values[k] -= mean;
            running += values[k];
            prefix[k + 1] = running;
        }
    }
}
