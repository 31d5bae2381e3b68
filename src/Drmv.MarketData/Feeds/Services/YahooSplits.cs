using Drmv.MarketData.Calendar;
using Drmv.MarketData.Quality;

namespace Drmv.MarketData.Feeds.Services;

/// <summary>Yahoo divides closes, opens and dividends by every later split. This multiplies them back.</summary>
internal static class YahooSplits
{
    private const double SinglePrecision = 1.2e-7;
    private const int MaxDecimals = 10;

    public static TickerHistory Undo(PriceSeries quoted)
    {
        // Yahoo sometimes reports a split but leaves the earlier prices as traded, and then they jump by about its ratio.
        var closes = BarSlice.Of(quoted.Bars.Select(bar => new Bar(bar.Date, bar.Close)).ToArray());
        var unapplied = SplitJumps.Find(closes, quoted.Actions, isWeekly: false, isAsTraded: false).Where(split => split.FirstOnNewShares is not null);
        var applied = quoted.Actions.Where(action => action.SplitRatio != 1).Except(unapplied.SelectMany(split => split.Splits)).ToList();
        var bars = quoted.Bars.Select(bar =>
        {
            var factor = FactorOn(bar.Date);
            return bar with { Close = Rescaled(bar.Close, factor), Open = Rescaled(bar.Open, factor) };
        });
        var actions = quoted.Actions.Select(action => action with
        {
            Dividend = Math.Round(action.Dividend * FactorOn(action.ExDate), MaxDecimals),
            CapitalGain = Math.Round(action.CapitalGain * FactorOn(action.ExDate), MaxDecimals),
        });
        return TickerHistory.AsTraded(quoted.Ticker, bars, actions, quoted.Currency, quoted.Column!);

        double FactorOn(DateOnly day) =>
            applied.Where(split => split.ExDate > day).Aggregate(1.0, (product, split) => product * split.SplitRatio);
    }

    /// <summary>Prices come in single precision (34.45000076). The shortest decimal within that error is the one that traded.</summary>
    private static double Rescaled(double price, double factor)
    {
        var traded = price * factor;
        for (var decimals = 0; (float)price == price && decimals <= MaxDecimals; decimals++)
        {
            var rounded = Math.Round(traded, decimals);
            if (Math.Abs(rounded - traded) <= SinglePrecision * traded)
            {
                return rounded;
            }
        }

        return traded;
    }
}
