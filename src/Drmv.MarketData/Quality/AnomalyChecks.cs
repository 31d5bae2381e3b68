using System.Runtime.CompilerServices;
using static Drmv.MarketData.MessageText;

namespace Drmv.MarketData.Quality;

/// <summary>Notes prices that look wrong but may be real. It changes nothing.</summary>
internal static class AnomalyChecks
{
    private const int MinStillWeeks = 3;
    private const int MinMissingWeeks = 2;
    private const int CalmBars = 4;

    public static void Apply(EditableSeries series, ReadOnlySpan<double> weeklyCloses)
    {
        if (!series.Options.SteadyPrices.Contains(series.Ticker, StringComparer.OrdinalIgnoreCase))
        {
            NoteStillPrices(series, weeklyCloses);
        }

        NoteMissingWeeks(series, weeklyCloses);
        NoteSplitLikeJumps(series);
    }

    /// <summary>Notes gaps between two prices. A gap at either end is only a listing or a delisting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void NoteMissingWeeks(EditableSeries series, ReadOnlySpan<double> closes)
    {
        for (int week = 0, priced = -1; week < closes.Length; week++)
        {
            if (double.IsNaN(closes[week]))
            {
                continue;
            }

            if (priced >= 0 && week - priced > MinMissingWeeks)
            {
                var from = DateOnly.FromDayNumber(series.Range.First + (7 * (priced + 1)));
                var missing = week - priced - 1;
                series.Note(from, $"{series.Ticker} has no price for {Number(missing)} weeks, from {Day(from)} to {Day(from.AddDays(7 * (missing - 1)))}.");
            }

            priced = week;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void NoteStillPrices(EditableSeries series, ReadOnlySpan<double> closes)
    {
        for (int first = 0, last = 0; first < closes.Length; first = ++last)
        {
            while (last + 1 < closes.Length && closes[last + 1] == closes[first])
            {
                last++;
            }

            if (last - first >= MinStillWeeks)
            {
                var from = DateOnly.FromDayNumber(series.Range.First + (7 * first));
                series.Note(
                    from,
                    $"{series.Ticker} stayed at {Number(closes[first])} for {Number(last - first)} weeks, from {Day(from)} to "
                    + $"{Day(from.AddDays(7 * (last - first)))}. If it was not trading, it looks safer than it is.");
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void NoteSplitLikeJumps(EditableSeries series)
    {
        var bars = series.Bars;
        for (var i = 1; i < bars.Length; i++)
        {
            var (before, after) = (bars[i - 1].AdjustedClose, bars[i].AdjustedClose);
            if (before < 1.4 * after && after < 1.4 * before)
            {
                continue;
            }

            if (!JumpChecks.IsJump(after / before)
                && SplitLike(before / after, series.Dated.IsWeekly, IsCalm(bars[..i])) is { } split
                && !series.HasFindingOn(bars[i].Date))
            {
                series.Note(
                    bars[i].Date,
                    $"{series.Ticker} went from {Number(before)} to {Number(after)} on {Day(bars[i].Date)}, which looks like a {split} split "
                    + "left unapplied. It is taken as a real move: check it.");
            }
        }
    }

    /// <summary>Whether none of the last few moves was over 15%.</summary>
    private static bool IsCalm(ReadOnlySpan<Bar> bars)
    {
        for (var i = Math.Max(1, bars.Length - CalmBars); i < bars.Length; i++)
        {
            if (Math.Abs((bars[i].AdjustedClose / bars[i - 1].AdjustedClose) - 1) > 0.15)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The usual split that a fall by this factor resembles, if any.</summary>
    private static string? SplitLike(double fall, bool isWeekly, bool wasCalm)
    {
        // Too many real weeks lose a third for that to mean anything, but few single days do.
        if (!isWeekly && Math.Abs((fall / 1.5) - 1) < 0.02)
        {
            return "3-for-2";
        }

        var size = Math.Max(fall, 1 / fall);
        var whole = Math.Round(size);

        // The market's own move blurs the ratio. Crashes mostly follow other wild moves, so after calm ones the ratio may be rougher.
        var fits = whole >= 5 || (whole >= 2 && Math.Abs((size / whole) - 1) < (wasCalm ? 0.12 : 0.05) * (whole - 1));
        return fits ? SplitAudit.Describe(fall > 1 ? whole : 1 / whole) : null;
    }
}
