using static Drmv.MarketData.Quality.MessageText;

namespace Drmv.MarketData.Quality;

/// <summary>Judges each open against its own close. A bad one stops only a run that fills at opens.</summary>
internal static class OpenChecks
{
    /// <returns>Whether any bar is left with an open.</returns>
    public static bool Apply(EditableSeries draft)
    {
        var bars = draft.Bars;
        var hasOpens = false;
        var setAside = new List<DateOnly>();
        for (var i = 0; i < bars.Length; i++)
        {
            var bar = bars[i];
            if (double.IsNaN(bar.Open))
            {
                continue;
            }

            var ratio = bar.Open / bar.Close;
            if (BarChecks.IsPrice(bar.Open) && (!JumpChecks.IsJump(ratio) || draft.Options.UnitJumps == UnitJumps.Accept))
            {
                hasOpens = true;
            }
            else if (draft.Options.UnitJumps == UnitJumps.Repair && JumpChecks.IsSlip(ratio))
            {
                hasOpens = true;
                draft.Edit()[i] = bar with { Open = ratio > 1 ? bar.Open / JumpChecks.Pence : bar.Open * JumpChecks.Pence };
                draft.Note(bar.Date, $"{Describe(draft, bar)} The open was rescaled by 100, because WeekOptions.UnitJumps is repair.");
            }
            else if (draft.Options.KeepFollowingWeek)
            {
                var repair = JumpChecks.IsSlip(ratio) ? "set WeekOptions.UnitJumps to repair, " : "";
                throw BadData($"{Describe(draft, bar)} Mend that open, {repair}or fill orders at the close.");
            }
            else
            {
                draft.Edit()[i] = bar with { Open = double.NaN };
                setAside.Add(bar.Date);
            }
        }

        if (setAside.Count > 0)
        {
            draft.Note(setAside[0], $"{draft.Ticker} has an impossible open on {Names(setAside.Select(Day))}. Only the close is used there.");
        }

        return hasOpens;
    }

    private static string Describe(EditableSeries draft, in Bar bar) =>
        $"{draft.Ticker} opened at {Number(bar.Open)} and closed at {Number(bar.Close)} on {Day(bar.Date)}.";
}
