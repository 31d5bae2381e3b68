namespace Drmv.MarketData.Feeds.Services;

/// <summary>Yahoo divides closes, opens and dividends by every later split. This multiplies them back.</summary>
internal static class YahooSplits
{
    // A smaller split cannot be told from an ordinary day's move, so it is taken as applied.
    private const double SmallestVisibleSplit = 1.249;

    // Yahoo nearly always applies a split, so only a jump this near to its ratio, in logarithms, shows otherwise.
    private const double NearEnough = 1.0 / 3;

    private const double SinglePrecision = 1.2e-7;
    private const int MaxDecimals = 10;

    public static TickerHistory Undo(PriceSeries quoted)
    {
        var applied = quoted.Actions.Where(action => action.SplitRatio != 1 && IsInPrices(action, quoted.Bars)).ToList();
        var bars = quoted.Bars.Select(bar =>
        {
            var factor = FactorOn(bar.Date);
            return bar with { Close = Rescaled(bar.Close, factor), Open = Rescaled(bar.Open, factor) };
        });
        var actions = quoted.Actions
            .Select(action => action with { Dividend = Math.Round(action.Dividend * FactorOn(action.ExDate), MaxDecimals) });
        return TickerHistory.AsTraded(quoted.Ticker, bars, actions, quoted.Currency, quoted.Column!);

        double FactorOn(DateOnly day) =>
            applied.Where(split => split.ExDate > day).Aggregate(1.0, (product, split) => product * split.SplitRatio);
    }

    /// <summary>Yahoo sometimes reports a split but leaves the earlier prices as traded, and then they jump by about its ratio.</summary>
    private static bool IsInPrices(CorporateAction split, IReadOnlyList<Bar> bars)
    {
        var before = bars.LastOrDefault(bar => bar.Date < split.ExDate).Close;
        var after = bars.FirstOrDefault(bar => bar.Date >= split.ExDate).Close;
        var size = Math.Log(split.SplitRatio);
        if (before <= 0 || after <= 0 || Math.Abs(size) < Math.Log(SmallestVisibleSplit))
        {
            return true;
        }

        return Math.Abs(Math.Log(after / before) + size) >= NearEnough * Math.Abs(size);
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
