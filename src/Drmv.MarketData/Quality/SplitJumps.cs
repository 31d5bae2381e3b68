using Drmv.MarketData.Calendar;

namespace Drmv.MarketData.Quality;

/// <summary>The jumps by a reported split's ratio near its date, which adjusted closes should not have.</summary>
/// <param name="Splits">The records that fall between the same two rows: nearly always one.</param>
/// <param name="Row">The first row on or after their date.</param>
/// <param name="Jumps">Oldest first.</param>
/// <param name="AreSettled">Whether the split is surely their cause. If not, they may be real moves.</param>
internal sealed record SplitJumps(CorporateAction[] Splits, int Row, List<SplitJump> Jumps, bool AreSettled)
{
    private const int SessionsApart = 7;
    private const int WeeksApart = 2;
    private const int MostDaysApart = 21;

    /// <summary>However calm the last weeks were, a day can move this much.</summary>
    private const double LeastVolatility = 0.01;

    /// <summary>Below 5-for-4, an ordinary day's move can pass for the split.</summary>
    private static readonly double SmallestPlainSplit = Math.Log(1.249);

    /// <summary>New shares for each old one.</summary>
    public double Ratio => RatioOf(Splits);

    /// <summary>The row on which the closes change to the new shares, where all earlier ones lack the split. Null where only a stretch does.</summary>
    public int? FirstOnNewShares => AreSettled && Jumps.Sum(jump => jump.Direction) == 1 ? Jumps.FindLast(jump => jump.Direction == 1).Row : null;

    /// <summary>One result for each split that has jumps. No jump is put down to two splits.</summary>
    public static List<SplitJumps> Find(BarSlice bars, IEnumerable<CorporateAction> actions, bool isWeekly, bool isAsTraded)
    {
        var found = new List<SplitJumps>();
        foreach (var splits in actions.Where(action => action.SplitRatio != 1).GroupBy(action => bars.CountBefore(action.ExDate.DayNumber)))
        {
            var taken = found.Where(other => other.AreSettled).SelectMany(other => other.Jumps, (_, jump) => jump.Row).ToList();
            if (Near(bars.Span, [.. splits], splits.Key, taken, isWeekly, isAsTraded) is { Jumps.Count: > 0 } jumps)
            {
                found.Add(jumps);
            }
        }

        return found;
    }

    private static SplitJumps Near(ReadOnlySpan<Bar> bars, CorporateAction[] splits, int row, List<int> taken, bool isWeekly, bool isAsTraded)
    {
        var split = Math.Log(RatioOf(splits));
        var size = Math.Abs(split);
        var volatility = Math.Max(LeastVolatility, Volatility.Before(bars, row, isWeekly));
        var reach = isWeekly ? WeeksApart : SessionsApart;
        var (sure, possible) = (new List<SplitJump>(), new List<SplitJump>());
        for (var i = Math.Max(1, row - reach); i < bars.Length && i <= row + reach; i++)
        {
            var move = MoveInto(bars, i);
            var misfit = Math.Abs(Math.Abs(move) - size);
            var isNear = i == row || Math.Abs(bars[i].Date.DayNumber - splits[0].ExDate.DayNumber) <= MostDaysApart;
            if (!(misfit < size / 3) || !isNear || taken.Contains(i))
            {
                continue;
            }

            // Away from its date, a jump must fit more closely, since there are more days on which a real one could fall.
            var (isPlain, deviations) = (size >= SmallestPlainSplit, Math.Abs(move) / volatility);
            var jump = new SplitJump(i, move * split < 0 ? 1 : -1);
            if (i == row ? isPlain || deviations > 6 : isPlain && deviations > 6 && misfit < Math.Max(size / 8, 3 * volatility))
            {
                sure.Add(jump);
            }
            else if (isPlain || deviations > (i == row ? 3 : 5))
            {
                possible.Add(jump);
            }
        }

        // Closes as traded show whether the adjusted ones were adjusted on that day, however small the split.
        var adjustment = isAsTraded && row > 0 && row < bars.Length ? MoveInto(bars, row) - Math.Log(bars[row].Close / bars[row - 1].Close) : double.NaN;
        if (sure.Count == 0 && Math.Abs(adjustment) < size / 2 && Math.Abs(MoveInto(bars, row) + split) < Math.Abs(MoveInto(bars, row)) && !taken.Contains(row))
        {
            sure.Add(new SplitJump(row, 1));
        }

        var net = sure.Sum(jump => jump.Direction);
        return sure.Count > 0 && (net == 0 || (net == 1 && !(Math.Abs(adjustment - split) < size / 2)))
            ? new SplitJumps(splits, row, sure, AreSettled: true)
            : new SplitJumps(splits, row, [.. sure.Concat(possible).OrderBy(jump => jump.Row)], AreSettled: false);
    }

    private static double RatioOf(CorporateAction[] splits) => splits.Aggregate(1.0, (product, split) => product * split.SplitRatio);

    private static double MoveInto(ReadOnlySpan<Bar> bars, int row) => Math.Log(bars[row].AdjustedClose / bars[row - 1].AdjustedClose);
}

/// <param name="Row">The row that the close jumps to.</param>
/// <param name="Direction">1 for a jump as the split itself makes, and −1 for the reverse.</param>
internal readonly record struct SplitJump(int Row, int Direction);
