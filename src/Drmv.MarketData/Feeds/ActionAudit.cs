namespace Drmv.MarketData.Feeds;

/// <summary>Checks that a series' dividends and splits account for the difference between its two closes.</summary>
/// <remarks>
/// The ratio of adjusted to as-traded close moves only on an ex-date. Where it moves with nothing reported (a spin-off, a record
/// that is late), an account that counted shares would book a loss that never happened.
/// </remarks>
internal static class ActionAudit
{
    private const double Tolerance = 0.002;

    // Adjusted closes may be rounded to the cent, on both of the days compared.
    private const double Rounding = 0.01;

    // Services measure a dividend against the close before it or the close after it.
    private const double DividendMethodShare = 0.25;

    /// <summary>The history as it is, or with adjusted prices only where the as-traded ones cannot be relied on.</summary>
    /// <param name="history">One ticker's download.</param>
    /// <param name="lastSession">Later days are not judged, so that they cannot change an earlier week.</param>
    public static TickerHistory Check(TickerHistory history, DateOnly lastSession)
    {
        if (history.Series is not { IsAsTraded: true } series || FirstUnexplainedDay(series) is not { } day || day > lastSession)
        {
            return history;
        }

        return history.AdjustedOnly(
            $"the reported dividends and splits do not explain how the adjusted and as-traded closes differ on {Dates.Iso(day)}.");
    }

    private static DateOnly? FirstUnexplainedDay(PriceSeries series)
    {
        Bar? previous = null;
        var next = 0;

        // An adjusted close that is not positive is left for the price checks to refuse.
        foreach (var bar in series.Bars.Where(bar => bar.AdjustedClose > 0))
        {
            var ratio = 1.0;
            var cash = 0.0;
            for (; next < series.Actions.Count && series.Actions[next].ExDate <= bar.Date; next++)
            {
                ratio *= series.Actions[next].SplitRatio;
                cash += series.Actions[next].Dividend * ratio;
            }

            if (bar.Close <= 0 || (previous is { } before && !IsExplained(before, bar, ratio, cash)))
            {
                return bar.Date;
            }

            previous = bar;
        }

        return null;
    }

    private static bool IsExplained(Bar before, Bar after, double splitRatio, double cashPerOldShare)
    {
        if (cashPerOldShare >= before.Close)
        {
            return false;
        }

        var step = Math.Log(after.AdjustedClose / after.Close * (before.Close / before.AdjustedClose));
        var split = Math.Log(splitRatio);
        var dividend = -Math.Log(1 - (cashPerOldShare / before.Close));
        var slack = Tolerance + (Rounding / Math.Min(before.AdjustedClose, after.AdjustedClose));

        // A split that is missing from the adjusted closes still shows as a jump in the traded ones. With neither, it did not happen.
        var move = Math.Log(after.Close / before.Close);
        return Fits(step - split) || (Fits(step) && Math.Abs(move + split) < Math.Abs(move));

        // A dividend that is missing from the adjusted closes leaves the as-traded ones sound.
        bool Fits(double rest) => Math.Abs(rest - dividend) <= slack + (DividendMethodShare * dividend) || Math.Abs(rest) <= slack;
    }
}
