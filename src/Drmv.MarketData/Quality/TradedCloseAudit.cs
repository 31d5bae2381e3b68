using static Drmv.MarketData.MessageText;

namespace Drmv.MarketData.Quality;

/// <summary>Checks that a series' dividends and splits account for the difference between its two closes, and keeps only the adjusted ones if not.</summary>
/// <remarks>
/// The ratio of adjusted to as-traded close moves only on an ex-date. Where it moves with nothing reported (a spin-off, a record
/// that is late), an account that counted shares would book a loss that never happened.
/// </remarks>
internal static class TradedCloseAudit
{
    private const double Tolerance = 0.002;

    // Adjusted closes may be rounded to the cent, on both of the days compared.
    private const double Rounding = 0.01;

    // Services measure a dividend against the close before it or the close after it.
    private const double DividendMethodShare = 0.25;

    /// <returns>A warning, if the closes as traded were given up.</returns>
    public static string? Apply(EditableSeries series)
    {
        if (!series.IsAsTraded || FirstUnexplainedDay(series.Bars, series.Actions) is not { } day)
        {
            return null;
        }

        series.KeepAdjustedOnly();
        return $"{series.Ticker}: the reported dividends and splits do not explain how the adjusted and as-traded closes differ on {Day(day)}. "
            + "Positions follow the adjusted prices, with no dividends paid as cash.";
    }

    private static DateOnly? FirstUnexplainedDay(ReadOnlySpan<Bar> bars, CorporateAction[] actions)
    {
        for (int row = 0, next = 0; row < bars.Length; row++)
        {
            var (ratio, cash) = (1.0, 0.0);
            for (; next < actions.Length && actions[next].ExDate <= bars[row].Date; next++)
            {
                ratio *= actions[next].SplitRatio;
                cash += actions[next].Dividend * ratio;
            }

            if (row > 0 && !IsExplained(bars[row - 1], bars[row], ratio, cash))
            {
                return bars[row].Date;
            }
        }

        return null;
    }

    private static bool IsExplained(in Bar before, in Bar after, double splitRatio, double cashPerOldShare)
    {
        var step = Math.Log(after.AdjustedClose / after.Close * (before.Close / before.AdjustedClose) / splitRatio);
        var dividend = -Math.Log(1 - (cashPerOldShare / before.Close));
        var slack = Tolerance + (Rounding / Math.Min(before.AdjustedClose, after.AdjustedClose));

        // A dividend that is missing from the adjusted closes leaves the as-traded ones sound.
        return cashPerOldShare < before.Close && (Math.Abs(step - dividend) <= slack + (DividendMethodShare * dividend) || Math.Abs(step) <= slack);
    }
}
