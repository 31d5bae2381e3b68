using Drmv.MarketData.Files.Layout;

namespace Drmv.MarketData.Files;

/// <summary>
/// Reads a file's own dividends and splits, and decides whether its closes are as traded. Headings are not proof of that, and a mistake
/// would pay a dividend twice or never.
/// </summary>
internal static class FileActions
{
    /// <summary>Room for the rounding of adjusted closes, in a day's return.</summary>
    private const double Rounding = 5e-4;

    /// <summary>Vendors measure a dividend against the close before or the close after, which differ by the day's move.</summary>
    private const double DividendLeeway = 0.25;

    /// <param name="adjusted">The series with one close for both.</param>
    /// <param name="bars">Its bars with the file's other close, which is NaN where there is none.</param>
    /// <param name="grid">The file's rows.</param>
    /// <param name="columns">The series' columns.</param>
    /// <param name="shift">The days by which dates are moved.</param>
    public static PriceSeries AddTo(PriceSeries adjusted, Bar[] bars, PriceGrid grid, ColumnGroup columns, int shift)
    {
        var actions = Read(grid, columns, shift);
        if (columns.MayBeAsTraded && AreAsTraded(bars, actions))
        {
            return adjusted with { Bars = bars, IsAsTraded = true, Actions = actions };
        }

        var payouts = Payout.Of(bars, actions);
        var hasTwinCloses = payouts.Count > 1 && Array.TrueForAll(bars, bar => bar.Close == bar.AdjustedClose);
        return adjusted with
        {
            Actions = CorporateAction.SplitsOf(actions),
            Payouts = payouts.ConvertAll(payout => payout with { HasTwinCloses = hasTwinCloses }),
        };
    }

    /// <summary>A row with no price counts too, and a repeated row counts once.</summary>
    private static CorporateAction[] Read(PriceGrid grid, ColumnGroup columns, int shift)
    {
        var actions = new List<CorporateAction>();
        var factor = double.NaN;
        var rows = Enumerable.Range(0, grid.Rows);
        foreach (var row in columns.HasCumulativeSplits ? rows.OrderBy(grid.TimeOf) : rows)
        {
            double Or(int column, double none) => grid[row, column] is not (0 or double.NaN) and var number ? number : none;

            var split = Or(columns.SplitRatio, 1);
            if (columns.HasCumulativeSplits)
            {
                var next = Or(columns.SplitRatio, factor);
                (split, factor) = (double.IsNaN(factor) ? 1 : factor / next, next);
            }

            var action = new CorporateAction(SessionDates.Of(grid.TimeOf(row), shift), Or(columns.Dividend, 0), split);
            action = Or(columns.CapitalGain, 0) is > 0 and var gain ? action.WithListedGain(gain) : action;
            if (action.ChangesHoldings)
            {
                actions.Add(action);
            }
        }

        return [.. actions.DistinctBy(action => action.ExDate).OrderBy(action => action.ExDate)];
    }

    /// <summary>Whether the rows are daily, and the actions explain every step from the closes to the adjusted closes.</summary>
    private static bool AreAsTraded(Bar[] bars, CorporateAction[] actions)
    {
        var isDaily = false;
        for (int row = 1, next = 0; row < bars.Length; row++)
        {
            var (before, bar, split, dividend) = (bars[row - 1], bars[row], 1.0, 0.0);
            for (; next < actions.Length && actions[next].ExDate <= bar.Date; next++)
            {
                (split, dividend) = actions[next].ExDate > before.Date ? (split * actions[next].SplitRatio, dividend + actions[next].Dividend) : (1, 0);
            }

            var traded = (bar.Close + dividend) * split / before.Close;
            var misfit = Math.Abs((traded * before.AdjustedClose / bar.AdjustedClose) - 1);
            if (!(bar.Close > 0 && dividend >= 0 && (bar.Date == before.Date || misfit <= Rounding + (DividendLeeway * dividend / bar.Close))))
            {
                return false;
            }

            isDaily |= bar.Date.DayNumber - before.Date.DayNumber == 1;
        }

        return isDaily;
    }
}
