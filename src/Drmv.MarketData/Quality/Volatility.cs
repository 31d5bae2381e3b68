namespace Drmv.MarketData.Quality;

/// <summary>The size of an ordinary move, against which a split's jump or a dividend's fall must stand out.</summary>
internal static class Volatility
{
    /// <summary>Four weeks of days, which every download holds before the weeks that a run uses.</summary>
    private const int Moves = 20;

    private const int FewestMoves = 8;
    private const int LargestLeftOut = 2;

    /// <summary>The standard deviation of normal moves over the mean size of the smallest nine in ten.</summary>
    private const double ToDeviation = 1.5;

    private const double Least = 0.005;
    private const double Usual = 0.02;

    /// <summary>The standard deviation of the logarithmic moves before a row. It leaves out the largest, which may be faults themselves.</summary>
    public static double Before(ReadOnlySpan<Bar> bars, int row, bool isWeekly)
    {
        Span<double> sizes = stackalloc double[Moves];
        var count = 0;
        for (var i = row - 1; i > 0 && count < Moves; i--)
        {
            sizes[count] = Math.Abs(Math.Log(bars[i].AdjustedClose / bars[i - 1].AdjustedClose));
            count += double.IsFinite(sizes[count]) ? 1 : 0;
        }

        var rowScale = isWeekly ? Math.Sqrt(5) : 1;
        if (count < FewestMoves)
        {
            return Usual * rowScale;
        }

        sizes[..count].Sort();
        var sum = 0.0;
        foreach (var size in sizes[..(count - LargestLeftOut)])
        {
            sum += size;
        }

        return Math.Max(Least * rowScale, ToDeviation * sum / (count - LargestLeftOut));
    }
}
