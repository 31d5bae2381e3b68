using System.Runtime.CompilerServices;

namespace Drmv.MarketData.Files;

/// <summary>What a column's numbers say about whether they are prices at all.</summary>
internal readonly record struct ColumnValues(int Count, int Negatives, int WildMoves, bool AreSmall)
{
    /// <summary>Few assets move by a fifth in a week, and none in most weeks. Volumes do.</summary>
    private const double Wild = 1.2;

    private const int FewestToJudge = 8;

    /// <summary>A stray price below zero is only a bad price.</summary>
    public bool LookLikeReturns => Negatives > 0 && (AreSmall || (Negatives > 1 && Negatives * 10 >= Count));

    public bool AreTooWildForPrices => Count >= FewestToJudge && WildMoves * 2 > Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ColumnValues Of(IReadOnlyList<Bar> series)
    {
        var bars = Calendar.BarSlice.Of(series).Span;
        var (negatives, wild, areSmall) = (0, 0, true);
        for (var i = 0; i < bars.Length; i++)
        {
            var (value, before) = (bars[i].AdjustedClose, bars[Math.Max(0, i - 1)].AdjustedClose);
            negatives += value < 0 ? 1 : 0;
            wild += value > Wild * before || before > Wild * value ? 1 : 0;
            areSmall &= Math.Abs(value) < 1;
        }

        return new ColumnValues(bars.Length, negatives, wild, areSmall);
    }
}
