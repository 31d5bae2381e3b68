using static Drmv.MarketData.MessageText;

namespace Drmv.MarketData.Quality;

/// <summary>Applies the splits that a source reports but left out of its adjusted closes, and notes the jumps that only may be such.</summary>
internal static class SplitAudit
{
    public static void Apply(EditableSeries series)
    {
        if (series.Dated.Source.Actions.Count == 0)
        {
            return;
        }

        // The whole source is searched, since a split's record and its jump may lie on either side of the range's end.
        var today = series.Options.Calendar.LatestClosedDay(series.Options.Now);
        var reported = series.Dated.Source.Actions.Where(action => action.ExDate <= today && BarChecks.IsPrice(action.SplitRatio));
        foreach (var split in SplitJumps.Find(series.Dated.Closed, reported, series.Dated.IsWeekly, series.IsAsTraded))
        {
            foreach (var jump in split.Jumps)
            {
                Settle(series, split, jump);
            }

            if (split.FirstOnNewShares is { } row && row != split.Row)
            {
                series.MoveSplits(split.Splits, series.Dated.Closed.Span[row].Date);
            }
        }
    }

    public static string Describe(double split) =>
        split >= 1 ? $"{Number(split)}-for-1" : $"1-for-{Number(1 / split)}";

    private static void Settle(EditableSeries series, SplitJumps split, SplitJump jump)
    {
        var source = series.Dated.Closed.Span;
        var index = series.IndexOf(source[jump.Row].Date);
        var isInRange = index > 0 && index < series.Bars.Length;
        var isTheSplit = jump.Row == split.FirstOnNewShares;
        if (split.AreSettled && (isInRange || (!isTheSplit && index > 0)))
        {
            series.RescaleBefore(index, Math.Pow(split.Ratio, -jump.Direction), keepsTraded: isTheSplit);
        }

        if (!isInRange)
        {
            return;
        }

        var (date, ratio, reported) = (series.Bars[index].Date, Describe(split.Ratio), Day(split.Splits[0].ExDate));
        var move = $"{series.Ticker} went from {Number(source[jump.Row - 1].AdjustedClose)} to {Number(source[jump.Row].AdjustedClose)} on {Day(date)}";
        var hindsight = jump.Row < split.Row ? " A replay uses the repaired prices, although the split's date comes after the jump." : "";
        series.Note(date, (split.AreSettled, isTheSplit) switch
        {
            (false, _) => $"{move}, which is near the ratio of the {ratio} split that the source reports for {reported}. "
                + "It is taken as a real move, but the split may be wrongly applied: check it.",
            (_, true) when jump.Row == split.Row => $"{move}, at a {ratio} split that the source reports but did not apply. It has been applied to the earlier prices.",
            (_, true) => $"{move}, by the {ratio} split that the source reports for {reported} but did not apply. "
                + $"It has been applied to the prices before {Day(date)}.{hindsight}",
            _ => $"{move} and the other way nearby, since the {ratio} split that the source reports for {reported} is wrongly applied to the days between. "
                + $"Those have been rescaled.{hindsight}",
        });
    }
}
