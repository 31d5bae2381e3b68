using Drmv.MarketData.Calendar;
using static Drmv.MarketData.MessageText;

namespace Drmv.MarketData.Files;

/// <summary>Compounds a file's returns into prices.</summary>
internal static class ReturnSeries
{
    private const double FirstPrice = 100;

    /// <summary>No asset gains this much in every one of <see cref="FewestToJudge"/> or more rows, but prices read as returns do.</summary>
    private const double SteadyGain = 0.009;

    private const int FewestToJudge = 8;

    /// <summary>Kenneth French's files mark a missing return so.</summary>
    public static bool IsMissing(double number) => number is -99.99 or -999;

    /// <param name="returns">Oldest first, with a return as a fraction in place of each close.</param>
    /// <param name="name">The file and the ticker, for errors.</param>
    public static Bar[] Compound(IReadOnlyList<Bar> returns, string name)
    {
        if (returns.Count == 0)
        {
            return [];
        }

        if (returns.Count >= FewestToJudge && returns.All(row => row.AdjustedClose > SteadyGain))
        {
            throw FileErrors.Of($"{name} gains in every row, as prices would that are read as returns. "
                + "Leave PriceFileOptions.Returns unset for prices, and write a return of 1% as 0.01 or 1, not as 1.01.");
        }

        var bars = new Bar[returns.Count + 1];
        bars[0] = new Bar(DayBefore(returns), FirstPrice);
        for (var i = 0; i < returns.Count; i++)
        {
            var (date, change) = (returns[i].Date, returns[i].AdjustedClose);
            if (date == bars[i].Date)
            {
                throw FileErrors.Of($"{name} has two returns for {Day(date)}. Remove the wrong row.");
            }

            bars[i + 1] = change > -1
                ? new Bar(date, bars[i].AdjustedClose * (1 + change))
                : throw FileErrors.Of($"{name} loses {Number(-100 * change)}% on {Day(date)}, which leaves no price. "
                    + "If the returns are in percent, set PriceFileOptions.Returns to percent. Otherwise mend or remove that return.");
        }

        return bars;
    }

    /// <summary>The close from which the first return was earned.</summary>
    private static DateOnly DayBefore(IReadOnlyList<Bar> returns)
    {
        var (first, spacing) = (returns[0].Date, RowSpacing.Of(BarSlice.Of(returns).Span));
        return first.AddDays(spacing.IsSparse ? -28 : spacing.IsWeekly == true ? -7 : first.DayOfWeek == DayOfWeek.Monday ? -3 : -1);
    }
}
