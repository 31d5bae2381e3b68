using System.Runtime.CompilerServices;
using static Drmv.MarketData.MessageText;

namespace Drmv.MarketData.Quality;

/// <summary>Stops at, repairs or accepts a jump of 50 times or more, as <see cref="UnitJumps"/> says.</summary>
/// <remarks>A vendor can use the wrong unit in one field alone, so the adjusted and the traded closes are each judged by themselves.</remarks>
internal static class JumpChecks
{
    public const double Pence = 100;

    // A little slack, so that 0.07 to 3.5 is 50 times whichever way the division rounds.
    private const double SmallestJump = 50 * (1 - 1e-12);
    private const double LargestSlip = 200 * (1 + 1e-12);

    public static void Apply(EditableSeries series)
    {
        var adjustedUnits = FindUnits(series, traded: false);
        var closeUnits = series.IsAsTraded ? FindUnits(series, traded: true) : adjustedUnits;
        if (adjustedUnits is null && closeUnits is null)
        {
            return;
        }

        var bars = series.Edit();
        for (var i = 0; i < bars.Length; i++)
        {
            var (adjustedUnit, closeUnit) = (adjustedUnits?[i] ?? 0, closeUnits?[i] ?? 0);
            var bar = bars[i];
            var close = Rescale(bar.Close, closeUnit);
            var open = Rescale(bar.Open, closeUnit);
            bars[i] = new Bar(bar.Date, Rescale(bar.AdjustedClose, adjustedUnit), close, IsJump(open / close) ? bar.Open : open);
        }

        NoteStretches(series, adjustedUnits, closeUnits);
        RescaleDividends(series, closeUnits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsJump(double ratio) => ratio >= SmallestJump || ratio * SmallestJump <= 1;

    public static bool IsSlip(double ratio) => IsJump(ratio) && ratio <= LargestSlip && ratio * LargestSlip >= 1;

    /// <summary>For each bar, the power of 100 by which it is too large. Null where there is nothing to repair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[]? FindUnits(EditableSeries series, bool traded)
    {
        var bars = series.Bars;
        var hasSplits = traded && Array.Exists(series.Actions, action => action.SplitRatio != 1);
        int[]? units = null;
        for (var i = 1; i < bars.Length; i++)
        {
            var (before, after) = traded ? (bars[i - 1].Close, bars[i].Close) : (bars[i - 1].AdjustedClose, bars[i].AdjustedClose);
            var ratio = after / before;
            if (hasSplits && series.SplitInto(i) is var split and not 1)
            {
                ratio = IsJump(ratio * split) && !IsJump(ratio) ? ratio : ratio * split;
            }

            if (IsJump(ratio) && MustRepair(series, bars[i].Date, before, after, ratio))
            {
                units ??= new int[bars.Length];
                units[i] = ratio > 1 ? 1 : -1;
            }
        }

        return units is null ? null : AgainstUsualUnit(units, series.CountInRange);
    }

    private static bool MustRepair(EditableSeries series, DateOnly date, double before, double after, double ratio)
    {
        if (series.Options.UnitJumps == UnitJumps.Repair && IsSlip(ratio))
        {
            return true;
        }

        var jump = $"{series.Ticker} jumps from {Number(before)} to {Number(after)} on {Day(date)}, and no reported split explains it.";
        if (series.Options.UnitJumps != UnitJumps.Accept)
        {
            var repair = IsSlip(ratio) ? "to repair if it is a slip between pence and pounds, or " : "";
            var tooLarge = IsSlip(ratio) ? "" : " It is too large to repair.";
            throw BadData($"{jump}{tooLarge} Mend the prices, or set WeekOptions.UnitJumps {repair}to accept if it is real.");
        }

        if (!series.HasFindingOn(date))
        {
            series.Note(date, $"{jump} It is taken as real, because WeekOptions.UnitJumps is accept.");
        }

        return false;
    }

    /// <summary>
    /// Adds up the steps, and measures from the unit that most bars have, the earlier on a tie. Trusting the first or the last bar
    /// would rescale a whole history whenever one bad day reached the edge of the range.
    /// </summary>
    private static int[] AgainstUsualUnit(int[] steps, int voters)
    {
        for (var i = 1; i < steps.Length; i++)
        {
            steps[i] += steps[i - 1];
        }

        var usual = steps.Take(Math.Max(1, voters)).GroupBy(unit => unit).MaxBy(group => group.Count())!.Key;
        return Array.ConvertAll(steps, unit => unit - usual);
    }

    private static double Rescale(double price, int unit) => unit >= 0 ? price / Math.Pow(Pence, unit) : price * Math.Pow(Pence, -unit);

    private static void NoteStretches(EditableSeries series, int[]? adjustedUnits, int[]? closeUnits)
    {
        int UnitOf(int index) => adjustedUnits?[index] is { } unit and not 0 ? unit : closeUnits?[index] ?? 0;

        var bars = series.Bars;
        for (int first = 0, last = 0; first < bars.Length; first = ++last)
        {
            var unit = UnitOf(first);
            while (last + 1 < bars.Length && UnitOf(last + 1) == unit)
            {
                last++;
            }

            if (unit != 0)
            {
                var days = first == last ? $"on {Day(bars[first].Date)}" : $"from {Day(bars[first].Date)} to {Day(bars[last].Date)}";
                series.Note(
                    bars[first].Date,
                    $"{series.Ticker} was in another unit {days}. Those prices were {(unit > 0 ? "divided" : "multiplied")} by "
                    + $"{Number(Math.Pow(Pence, Math.Abs(unit)))}, because WeekOptions.UnitJumps is repair.");
            }
        }
    }

    /// <summary>A dividend in a repaired stretch may be in either unit: take the one that puts it nearer 1% of the price.</summary>
    private static void RescaleDividends(EditableSeries series, int[]? closeUnits)
    {
        for (var i = 0; closeUnits is not null && i < series.Actions.Length; i++)
        {
            var action = series.Actions[i];
            var index = Math.Min(series.Slice.CountBefore(action.ExDate.DayNumber), closeUnits.Length - 1);
            var usual = series.Bars[index].Close / 100;
            var rescaled = Rescale(action.Dividend, closeUnits[index]);
            if (Math.Abs(Math.Log(rescaled / usual)) < Math.Abs(Math.Log(action.Dividend / usual)))
            {
                series.Actions[i] = action with { Dividend = rescaled };
            }
        }
    }
}
