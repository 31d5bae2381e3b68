namespace Drmv.MarketData;

/// <summary>A reported dividend, measured against the source's own closes. Shares of the price survive any rescaling of those.</summary>
/// <param name="Date">The date of the first row that trades without it.</param>
/// <param name="Amount">The cash for each share.</param>
/// <param name="Yield">The amount as a share of the close before.</param>
/// <param name="GainYield">The part of the yield that is reported as a capital gain.</param>
/// <param name="Adjustment">The yield that the adjusted closes allow for. NaN where the source gives only one close.</param>
/// <param name="Rounding">How far the rounding of the closes can move the adjustment.</param>
internal readonly record struct Payout(DateOnly Date, double Amount, double Yield, double GainYield, double Adjustment, double Rounding)
{
    /// <summary>Two downloads of one history differ by about 1e-5.</summary>
    private const double Noise = 2e-5;

    private const int NearbyRows = 7;

    /// <summary>A nearby day with no dividend on which the adjusted closes allow for this one.</summary>
    public DateOnly? AdjustedOn { get; init; }

    /// <summary>Whether the two closes agree throughout, over several dividends, so that one may be only a copy of the other.</summary>
    public bool HasTwinCloses { get; init; }

    /// <param name="bars">Oldest first. A close may be as traded or adjusted for splits, and is NaN where there is only one.</param>
    /// <param name="actions">Oldest first.</param>
    public static List<Payout> Of(ReadOnlySpan<Bar> bars, IReadOnlyList<CorporateAction> actions)
    {
        var payouts = new List<Payout>();
        for (int row = 0, next = 0; row < bars.Length && next < actions.Count; row++)
        {
            var (split, cash, gain) = (1.0, 0.0, 0.0);
            for (; next < actions.Count && actions[next].ExDate <= bars[row].Date; next++)
            {
                (split, cash, gain) = (split * actions[next].SplitRatio, cash + actions[next].Dividend, gain + actions[next].CapitalGain);
            }

            if (cash != 0 && row > 0)
            {
                var payout = Measure(bars[row - 1], bars[row], split, cash, gain);
                payouts.Add(Math.Abs(payout.Adjustment) < payout.Yield / 2 ? payout with { AdjustedOn = FindAdjustment(bars, row, payout, actions) } : payout);
            }
        }

        return payouts;
    }

    private static Payout Measure(in Bar before, in Bar after, double split, double cash, double gain)
    {
        var adjustment = AdjustmentBetween(before, after);
        var close = double.IsNaN(adjustment) ? before.AdjustedClose : before.Close;

        // Closes as traded fall by the day's split too, and those that are adjusted for splits do not.
        var besideSplit = 1 - ((1 - adjustment) * split);
        if (Math.Abs(besideSplit - (cash * split / close)) < Math.Abs(adjustment - (cash / close)))
        {
            (adjustment, close) = (besideSplit, close / split);
        }

        var lastDigit = Math.Min(LastDigitOf(before.AdjustedClose), LastDigitOf(after.AdjustedClose));
        return new Payout(after.Date, cash, cash / close, gain / close, adjustment, Noise + (lastDigit / Math.Min(before.AdjustedClose, after.AdjustedClose)));
    }

    private static double AdjustmentBetween(in Bar before, in Bar after) =>
        1 - (before.AdjustedClose / before.Close * (after.Close / after.AdjustedClose));

    private static DateOnly? FindAdjustment(ReadOnlySpan<Bar> bars, int row, in Payout payout, IReadOnlyList<CorporateAction> actions)
    {
        for (var i = Math.Max(1, row - NearbyRows); i < bars.Length && i <= row + NearbyRows; i++)
        {
            var (after, through) = (bars[i - 1].Date, bars[i].Date);
            if (Math.Abs(AdjustmentBetween(bars[i - 1], bars[i]) - payout.Yield) < payout.Yield / 4
                && !actions.Any(action => action.ExDate > after && action.ExDate <= through))
            {
                return through;
            }
        }

        return null;
    }

    /// <summary>The size of a price's last decimal place, taking it to be quoted in cents at least.</summary>
    private static double LastDigitOf(double price)
    {
        var decimals = 2;
        while (decimals < 8 && Math.Round(price, decimals) != price)
        {
            decimals++;
        }

        return Math.Pow(10, -decimals);
    }
}
