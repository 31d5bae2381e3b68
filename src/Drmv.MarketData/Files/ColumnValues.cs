using System.Runtime.CompilerServices;

namespace Drmv.MarketData.Files;

/// <summary>What a column's numbers say about whether they are prices at all.</summary>
internal readonly record struct ColumnValues(int Count, int Negatives, int WildMoves, int CrossingsOfOne, bool AreSmall, bool AreCounts)
{
    /// <summary>Few assets move by a fifth in a week, and none in most weeks. Volumes do.</summary>
    private const double Wild = 1.2;

    /// <summary>A price that is pegged to 1 moves by less.</summary>
    private const double Pegged = 0.005;

    private const int FewestToJudge = 8;

    /// <summary>A stray price below zero is only a bad price.</summary>
    public bool LookLikeReturns => Negatives > 0 && (AreSmall || (Negatives > 1 && Negatives * 10 >= Count));

    /// <summary>What the numbers do that prices do not, if anything.</summary>
    public string? Oddity =>
        Count < FewestToJudge ? null
        : WildMoves * 2 > Count ? "move by over a fifth in most rows, as volumes do and prices do not"
        : AreCounts ? "count the rows or the seconds"
        : Count >= 3 * FewestToJudge && CrossingsOfOne * 5 > Count ? "keep jumping across 1, as returns with 1 added do"
        : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ColumnValues Of(IReadOnlyList<Bar> series)
    {
        var bars = Calendar.BarSlice.Of(series).Span;
        var (negatives, wild, crossings, areSmall) = (0, 0, 0, true);
        for (var i = 0; i < bars.Length; i++)
        {
            var (value, before) = (bars[i].AdjustedClose, bars[Math.Max(0, i - 1)].AdjustedClose);
            negatives += value < 0 ? 1 : 0;
            wild += value > Wild * before || before > Wild * value ? 1 : 0;
            crossings += (value > 1) != (before > 1) && Math.Abs(value - before) > Pegged ? 1 : 0;
            areSmall &= Math.Abs(value) < 1;
        }

        return new ColumnValues(bars.Length, negatives, wild, crossings, areSmall, IsCounter(bars));
    }

    /// <summary>Whether the numbers are 1, 2, 3 and so on, or rising Unix times.</summary>
    private static bool IsCounter(ReadOnlySpan<Bar> bars)
    {
        for (var i = 1; i < bars.Length; i++)
        {
            var (value, before) = (bars[i].AdjustedClose, bars[i - 1].AdjustedClose);
            if (!(before == i && value == i + 1) && !(before > 1e9 && value > before && double.IsInteger(value)))
            {
                return false;
            }
        }

        return true;
    }
}
