using System.Runtime.CompilerServices;
using static Drmv.MarketData.MessageText;

namespace Drmv.MarketData.Quality;

/// <summary>Refuses impossible and conflicting rows, and leaves one bar for each day, or for each week of a weekly series.</summary>
internal static class BarChecks
{
    /// <summary>Two downloads of one history differ by about 1e-5, and a file may hold both.</summary>
    private const double SamePrice = 3e-5;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(EditableSeries series)
    {
        RefuseImpossibleActions(series);

        var bars = series.Bars;
        var isTidy = true;
        for (var i = 0; i < bars.Length; i++)
        {
            ref readonly var bar = ref bars[i];
            if (!IsPrice(bar.AdjustedClose) || !IsPrice(bar.Close))
            {
                throw BadData(
                    $"{series.Ticker} has a price of {Number(IsPrice(bar.Close) ? bar.AdjustedClose : bar.Close)} on {Day(bar.Date)}, "
                    + "but a price must be above zero. Mend or remove that price, or leave the ticker out of PriceRequest.Tickers.");
            }

            if (i > 0 && bars[i - 1].Date == bar.Date)
            {
                RefuseConflict(series, bar.Date, bars[i - 1].AdjustedClose, bar.AdjustedClose);
                RefuseConflict(series, bar.Date, bars[i - 1].Close, bar.Close);
                isTidy = false;
            }

            isTidy &= DateOf(series, bar) == bar.Date;
        }

        if (!isTidy)
        {
            Tidy(series);
        }
    }

    public static bool IsPrice(double value) => value is > 0 and < double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DateOnly DateOf(EditableSeries series, in Bar bar) =>
        series.Dated.IsWeekly ? series.Range.LastDayOf(series.Dated.WeekOf(bar)) : bar.Date;

    /// <summary>Moves weekly rows to the sessions they close, and keeps the last bar of each date.</summary>
    private static void Tidy(EditableSeries series)
    {
        var bars = series.Edit();
        var kept = 0;
        for (var i = 0; i < bars.Length; i++)
        {
            var bar = bars[i] with { Date = DateOf(series, bars[i]) };
            if (kept > 0 && bars[kept - 1].Date == bar.Date)
            {
                kept--;
            }

            bars[kept++] = bar;
        }

        series.KeepFirst(kept);
    }

    private static void RefuseConflict(EditableSeries series, DateOnly date, double one, double other)
    {
        if (Math.Abs(one - other) > SamePrice * one)
        {
            throw BadData($"{series.Ticker} has two prices for {Day(date)}: {Number(one)} and {Number(other)}. Remove the wrong row.");
        }
    }

    private static void RefuseImpossibleActions(EditableSeries series)
    {
        foreach (var action in series.Actions)
        {
            if (!IsPrice(action.SplitRatio) || !(action.Dividend == 0 || IsPrice(action.Dividend)))
            {
                throw BadData(
                    $"{series.Ticker} has a split ratio of {Number(action.SplitRatio)} and a dividend of {Number(action.Dividend)} on "
                    + $"{Day(action.ExDate)}, which cannot be. Use another source, or leave the ticker out of PriceRequest.Tickers.");
            }
        }
    }
}
