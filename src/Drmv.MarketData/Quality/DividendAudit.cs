using System.Globalization;
using Drmv.MarketData.Calendar;
using static Drmv.MarketData.MessageText;

namespace Drmv.MarketData.Quality;

/// <summary>
/// Holds each reported dividend against the adjusted closes and the fall in price. What those settle is repaired, and what they put in
/// doubt is noted and left alone.
/// </summary>
internal sealed class DividendAudit(EditableSeries series, IReadOnlyList<Payout> payouts)
{
    /// <summary>Seven sessions. Monthly payers can leave as little as two weeks in December.</summary>
    private const int RepeatDays = 11;

    /// <summary>Services measure a dividend against the close before it or the close after it.</summary>
    private const double MethodShare = 0.25;

    private const double SmallestRepair = 0.0005;
    private const double SmallestMismatch = 0.002;

    /// <summary>Below this, a fall in price says too little, however calm the asset is.</summary>
    private const double SmallestTellingYield = 0.02;

    /// <summary>The same where the one close may be adjusted, which overstates the yield.</summary>
    private const double SmallestTellingYieldOfOneClose = 0.05;

    private readonly bool paysWeekly = payouts.Count > 3
        && payouts.Zip(payouts.Skip(1), (one, next) => next.Date.DayNumber - one.Date.DayNumber).Count(days => days <= RepeatDays) * 3 > payouts.Count * 2;

    public static void Apply(EditableSeries series)
    {
        var payouts = series.Dated.Source.Payouts ?? (series.IsAsTraded ? Payout.Of(series.Bars, series.Actions) : []);
        var audit = new DividendAudit(series, payouts);
        for (var i = 0; i < payouts.Count; i++)
        {
            audit.Judge(i);
        }
    }

    private static string Percent(double share) => (100 * share).ToString("0.0##", CultureInfo.InvariantCulture) + "%";

    private static bool IsNear(double value, double target, double share) => Math.Abs(value - target) <= share * Math.Abs(target);

    private static bool IsHundredfold(double one, double other) => IsNear(one, 100 * other, MethodShare) || IsNear(100 * one, other, MethodShare);

    private void Judge(int position)
    {
        var payout = payouts[position];
        var index = series.IndexOf(payout.Date);
        if (index == 0 || index == series.Bars.Length || !double.IsFinite(payout.Yield))
        {
            return;
        }

        var move = series.Bars[index].AdjustedClose / series.Bars[index - 1].AdjustedClose;
        var volatility = Volatility.Before(series.Dated.Closed.Span, series.Dated.Closed.CountBefore(payout.Date.DayNumber), series.Dated.IsWeekly);
        var fall = 1 - (move * (1 - payout.Adjustment));
        var doubt = DoubtFromOthers(position) ?? (double.IsNaN(fall) ? DoubtFromOneClose(payout, move - 1, volatility) : DoubtFromFall(payout, fall, volatility));
        if (doubt is not null)
        {
            Note(index, payout, $"{doubt} The prices are left as they are: check them.");
            PayOnlyWhatIsAdjusted(index, payout);
        }
        else if (!double.IsNaN(fall) && !IsRepeatedInItsWeek(position))
        {
            JudgeAdjustment(index, payout, fall, volatility);
        }
    }

    private string? DoubtFromOthers(int position)
    {
        var amount = payouts[position].Amount;
        if (amount < 0)
        {
            return "which cannot be.";
        }

        if (Repeats(position))
        {
            return $"so soon after one of {Number(payouts[position - 1].Amount)} on {Day(payouts[position - 1].Date)} that it may be the same one repeated.";
        }

        return position > 1 && payouts[position - 1].Amount is var usual && IsNear(payouts[position - 2].Amount, usual, 0.1) && IsHundredfold(amount, usual)
            ? $"after two of about {Number(usual)}, so it may be out by a hundred times."
            : null;
    }

    private bool Repeats(int position) =>
        position > 0 && position < payouts.Count && !paysWeekly
        && payouts[position].Date.DayNumber - payouts[position - 1].Date.DayNumber <= RepeatDays
        && IsNear(payouts[position].Amount, payouts[position - 1].Amount, 0.1);

    /// <summary>A repeat in a later week has no say, since it would change a week that has been decided.</summary>
    private bool IsRepeatedInItsWeek(int position) =>
        Repeats(position + 1) && DatedSeries.FridayOf(payouts[position + 1].Date.DayNumber) == DatedSeries.FridayOf(payouts[position].Date.DayNumber);

    private static string? DoubtFromOneClose(in Payout payout, double change, double volatility) =>
        payout.Yield > SmallestTellingYieldOfOneClose && Math.Abs(change) > Math.Max(3 * volatility, payout.Yield / 2)
            ? $"when its close {(change < 0 ? "fell" : "rose")} by {Percent(Math.Abs(change))}, so that close may allow for {(change < 0 ? "too little" : "too much")}. "
                + "The source gives no second close to settle it."
            : null;

    private static string? DoubtFromFall(in Payout payout, double fall, double volatility)
    {
        var moved = $"{Percent(payout.Yield)} of the price, but the price {(fall < 0 ? "rose" : "fell")} by {Percent(Math.Abs(fall))}.";
        if (payout.Yield > Math.Max(3 * volatility, SmallestTellingYield) && payout.Yield - fall > Math.Max(3 * volatility, payout.Yield / 2))
        {
            return $"{moved} It may be on the wrong day, or out by a hundred times.";
        }

        return fall > Math.Max(4 * volatility, 1.5 * SmallestTellingYield) && IsNear(fall, 100 * payout.Yield, 1.0 / 3) && !IsNear(payout.Adjustment, fall, 0.5)
            ? $"{moved} It may be out by a hundred times."
            : null;
    }

    private void JudgeAdjustment(int index, in Payout payout, double fall, double volatility)
    {
        var (yield, gain, adjustment, rounding) = (payout.Yield, payout.GainYield, payout.Adjustment, payout.Rounding);
        bool IsOffBy(double part) => Math.Abs(part) > Math.Max(SmallestRepair, 2 * rounding) && Math.Abs(adjustment - yield - part) <= rounding + (Math.Abs(part) / 10);

        if (IsOffBy(gain))
        {
            // Yahoo counts nearly every gain twice. Only a fall that stands well clear of that shows a gain paid beside the dividend.
            if (gain > 2.5 * volatility && fall - yield > Math.Max(2.5 * volatility, gain / 2))
            {
                series.RescaleDividendsInto(index, adjustment / yield);
            }
            else
            {
                Repair(index, payout, $"which holds a capital gain of {Number(payout.Amount * gain / yield)} that the adjusted closes count twice. It is counted once.");
            }
        }
        else if (adjustment > rounding && IsHundredfold(adjustment, yield) && Math.Abs(adjustment - yield) > SmallestMismatch)
        {
            Note(index, payout, $"{Mismatch(payout)} One of them is out by a hundred times. The prices are left as they are: check them.");
        }
        else if (IsOffBy(-yield) || IsOffBy(-gain))
        {
            JudgeLack(index, payout, fall, volatility);
        }
        else if (Math.Abs(adjustment - yield) > SmallestMismatch + rounding + (MethodShare * yield))
        {
            Note(index, payout, $"{Mismatch(payout)} The prices are left as they are: check them.");
        }
    }

    private void JudgeLack(int index, in Payout payout, double fall, double volatility)
    {
        if (payout.AdjustedOn is { } day)
        {
            Note(index, payout, $"but the adjusted closes allow for it on {Day(day)}. The prices are left as they are: check the date.");
        }
        else if (payout.HasTwinCloses && fall < Math.Max(2 * volatility, payout.Yield / 2))
        {
            Note(index, payout, "but the adjusted closes are the same as the closes throughout. Unless those are adjusted already, the returns leave it out.");
        }
        else
        {
            Repair(index, payout, $"which the adjusted closes {(payout.Adjustment > payout.Yield / 10 ? "partly " : "")}lack. It has been applied to the earlier prices.");
        }
    }

    private static string Mismatch(in Payout payout) => $"{Percent(payout.Yield)} of the price, but the adjusted closes allow for {Percent(payout.Adjustment)}.";

    private void Repair(int index, in Payout payout, string problem)
    {
        series.RescaleBefore(index, (1 - payout.Yield) / (1 - payout.Adjustment), keepsTraded: true);
        Note(index, payout, problem);
    }

    /// <summary>An account must not be paid a doubtful dividend that the returns know nothing of.</summary>
    private void PayOnlyWhatIsAdjusted(int index, in Payout payout)
    {
        if (payout.Adjustment < payout.Yield / 2)
        {
            series.RescaleDividendsInto(index, payout.Adjustment > payout.Rounding ? payout.Adjustment / payout.Yield : 0);
        }
    }

    private void Note(int index, in Payout payout, string problem) =>
        series.Note(series.Bars[index].Date, $"{series.Ticker} has a dividend of {Number(payout.Amount)} on {Day(payout.Date)}, {problem}");
}
