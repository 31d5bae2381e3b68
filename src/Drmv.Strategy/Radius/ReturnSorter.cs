using System.Numerics;
using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Radius;

/// <summary>Puts one asset's weeks in order of their returns. One thread reuses it from asset to asset.</summary>
internal sealed class ReturnSorter(int weeks)
{
    // Counting smaller values takes N² comparisons but no branches, which beats a comparison sort up to about here.
    private const int MaxCountedWeeks = 256;

    private readonly double[] _values = new double[weeks + 2 * Vector<double>.Count];
    private readonly long[] _smaller = new long[weeks + 2 * Vector<long>.Count];
    private readonly int[] _tiesPlaced = new int[weeks];

    /// <summary>Sets <c>order[k]</c> to the week with the k-th smallest return. Ties stand in any order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(ReadOnlySpan<double> returns, Span<ushort> order)
    {
        returns.CopyTo(_values);
        if (weeks > MaxCountedWeeks || !Vector.IsHardwareAccelerated)
        {
            SortByComparing(order);
            return;
        }

        CountSmaller(returns);
        var smaller = _smaller;
        var tiesPlaced = _tiesPlaced;
        tiesPlaced.AsSpan().Clear();
        for (var week = 0; week < order.Length; week++)
        {
            var rank = (int)smaller[week];
            order[rank + tiesPlaced[rank]++] = (ushort)week;
        }
    }

    private void SortByComparing(Span<ushort> order)
    {
        for (var week = 0; week < order.Length; week++)
        {
            order[week] = (ushort)week;
        }

        _values.AsSpan(0, weeks).Sort(order);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountSmaller(ReadOnlySpan<double> returns)
    {
        var lanes = Vector<double>.Count;
        for (var week = 0; week < returns.Length; week += 2 * lanes)
        {
            var first = new Vector<double>(_values, week);
            var second = new Vector<double>(_values, week + lanes);
            var belowFirst = Vector<long>.Zero;
            var belowSecond = Vector<long>.Zero;
            foreach (var value in returns)
            {
                // A comparison that holds is −1.
                var other = new Vector<double>(value);
                belowFirst -= Vector.LessThan(other, first);
                belowSecond -= Vector.LessThan(other, second);
            }

            belowFirst.CopyTo(_smaller, week);
            belowSecond.CopyTo(_smaller, week + lanes);
        }
    }
}
