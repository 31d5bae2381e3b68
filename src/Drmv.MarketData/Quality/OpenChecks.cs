using static Drmv.MarketData.MessageText;

namespace Drmv.MarketData.Quality;

/// <summary>Judges each open against its own close. An impossible one counts as no open.</summary>
internal static class OpenChecks
{
    /// <returns>Whether any bar is left with an open.</returns>
    public static bool Apply(EditableSeries series)
    {
        var bars = series.Bars;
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
            if (BarChecks.IsPrice(bar.Open) && (!JumpChecks.IsJump(ratio) || series.Options.UnitJumps == UnitJumps.Accept))
            {
                hasOpens = true;
            }
            else if (series.Options.UnitJumps == UnitJumps.Repair && JumpChecks.IsSlip(ratio))
            {
                hasOpens = true;
                series.Edit()[i] = bar with { Open = ratio > 1 ? bar.Open / JumpChecks.Pence : bar.Open * JumpChecks.Pence };
                series.Note(
                    bar.Date,
                    $"{series.Ticker} opened at {Number(bar.Open)} and closed at {Number(bar.Close)} on {Day(bar.Date)}. "
                    + "The open was rescaled by 100, because WeekOptions.UnitJumps is repair.");
            }
            else
            {
                series.Edit()[i] = bar with { Open = double.NaN };
                setAside.Add(bar.Date);
            }
        }

        if (setAside.Count > 0)
        {
            series.Note(setAside[0], $"{series.Ticker} has an impossible open on {Names(setAside.Select(Day))}. Only the close is used there, and no order fills at that open.");
        }

        return hasOpens;
    }
}
