using Drmv.MarketData.Files.Layout;

namespace Drmv.MarketData.Files;

/// <summary>
/// Decides whether a file's closes are as traded. Headings are not proof, and a mistake would pay a dividend twice or never.
/// </summary>
internal static class TradedHistory
{
    /// <summary>Room for the rounding of adjusted closes, in a day's return.</summary>
    private const double Rounding = 5e-4;

    /// <summary>Vendors measure a dividend against the close before or the close after, which differ by the day's move.</summary>
    private const double DividendLeeway = 0.25;

    /// <summary>The dividends and splits, if the rows are daily and they explain every step from the closes to the adjusted closes.</summary>
    public static List<CorporateAction>? FindActions(PriceGrid grid, ColumnGroup columns, ReadOnlySpan<int> rows, int shift)
    {
        var actions = new List<CorporateAction>();
        var isDaily = false;
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            var date = SessionDates.Of(grid.TimeOf(row), shift);
            var close = grid[row, columns.Close];
            var dividend = double.IsNaN(grid[row, columns.Dividend]) ? 0 : grid[row, columns.Dividend];
            var split = double.IsNaN(grid[row, columns.SplitRatio]) ? 1 : grid[row, columns.SplitRatio];
            if (!(close > 0 && dividend >= 0 && split > 0))
            {
                return null;
            }

            if (i > 0)
            {
                var before = rows[i - 1];
                var days = date.DayNumber - SessionDates.Of(grid.TimeOf(before), shift).DayNumber;
                if (days == 0)
                {
                    continue;
                }

                var traded = (close + dividend) * split / grid[before, columns.Close];
                var adjusted = grid[row, columns.Adjusted] / grid[before, columns.Adjusted];
                if (!(Math.Abs((traded / adjusted) - 1) <= Rounding + (DividendLeeway * dividend / close)))
                {
                    return null;
                }

                isDaily |= days == 1;
            }

            if (dividend > 0 || split != 1)
            {
                actions.Add(new CorporateAction(date, dividend, split));
            }
        }

        return isDaily ? actions : null;
    }
}
