namespace Drmv.MarketData.Feeds;

/// <summary>What a service said about one symbol.</summary>
/// <param name="Series">Null where the service has no such symbol.</param>
/// <param name="Caveat">Why the series is not as traded, for people to read.</param>
internal sealed record TickerHistory(PriceSeries? Series, string? Caveat = null)
{
    public static TickerHistory Unknown { get; } = new(Series: null);

    /// <summary>Puts a reply's rows in order. Two different bars for one day both stay, for the price checks to refuse.</summary>
    /// <exception cref="FormatException">A row holds a value that no price, dividend or split can have.</exception>
    public static TickerHistory AsTraded(
        string symbol, IEnumerable<Bar> bars, IEnumerable<CorporateAction> actions, string? currency, string column)
    {
        var series = new PriceSeries
        {
            Ticker = symbol,
            Bars = [.. bars.Select(Checked).Distinct().OrderBy(bar => bar.Date)],
            Actions = [.. actions.GroupBy(action => action.ExDate).Select(Combined).Where(action => action.ChangesHoldings).OrderBy(action => action.ExDate)],
            IsAsTraded = true,
            Currency = currency,
            Column = column,
        };
        return new TickerHistory(series);
    }

    /// <summary>The part from <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public TickerHistory Between(DateOnly first, DateOnly last)
    {
        if (Series is null)
        {
            return this;
        }

        var part = Series with
        {
            Bars = [.. Series.Bars.Where(bar => bar.Date >= first && bar.Date <= last)],
            Actions = [.. Series.Actions.Where(action => action.ExDate >= first && action.ExDate <= last)],
        };
        return this with { Series = part };
    }

    /// <summary>Gives up the as-traded prices. Splits stay listed, since one may be missing from the adjusted closes.</summary>
    public TickerHistory AdjustedOnly(string reason)
    {
        var series = Series! with
        {
            IsAsTraded = false,
            Bars = [.. Series.Bars.Select(bar => bar.OnAdjustedScale())],
            Actions = CorporateAction.SplitsOf(Series.Actions),
        };
        return new TickerHistory(series, $"{reason} Positions follow the adjusted prices, with no dividends paid as cash.");
    }

    private static Bar Checked(Bar bar)
    {
        if (!double.IsFinite(bar.AdjustedClose) || !double.IsFinite(bar.Close))
        {
            throw new FormatException($"the close on {Dates.Iso(bar.Date)} is not a finite number");
        }

        return bar with { Open = PositiveOrNone(bar.Open) };
    }

    // Services write 0 for an open that they do not have.
    private static double PositiveOrNone(double price) => price > 0 && double.IsFinite(price) ? price : double.NaN;

    private static CorporateAction Combined(IGrouping<DateOnly, CorporateAction> day)
    {
        var dividend = day.Sum(action => action.Dividend);
        var ratio = day.Aggregate(1.0, (product, action) => product * action.SplitRatio);
        if (!double.IsFinite(dividend) || !double.IsNormal(ratio) || day.Any(action => action.Dividend < 0 || action.SplitRatio < 0))
        {
            throw new FormatException($"the dividend or split on {Dates.Iso(day.Key)} is impossible");
        }

        return new CorporateAction(day.Key, dividend, ratio) { CapitalGain = day.Sum(action => action.CapitalGain) };
    }
}
