namespace Drmv.Tests;

/// <summary>One session's prices as they traded.</summary>
internal readonly record struct TradedDay(DateOnly Date, double Open, double Close);

/// <summary>What really happened to one stock. <see cref="VendorServer"/> retells it in each vendor's way.</summary>
/// <param name="Days">Oldest first.</param>
internal sealed record TradedStock(IReadOnlyList<TradedDay> Days)
{
    /// <summary>Cash for each share as it traded on the ex-date.</summary>
    public Dictionary<DateOnly, double> Dividends { get; init; } = [];

    /// <summary>New shares for each old one, by the first day on the new shares.</summary>
    public Dictionary<DateOnly, double> Splits { get; init; } = [];

    /// <summary>Whether Yahoo reports the splits but leaves them out of its prices.</summary>
    public bool YahooOmitsSplitsFromPrices { get; init; }

    public string Currency { get; init; } = "USD";

    /// <summary>A seeded walk in whole cents over the given sessions, which drops by each dividend and split.</summary>
    public static TradedStock Walk(
        int seed, IEnumerable<DateOnly> sessions, Dictionary<DateOnly, double>? dividends = null, Dictionary<DateOnly, double>? splits = null)
    {
        dividends ??= [];
        splits ??= [];
        var random = new Random(seed);
        var close = 100.0 + random.Next(200);
        var days = new List<TradedDay>();
        foreach (var date in sessions)
        {
            var open = Moved((close / splits.GetValueOrDefault(date, 1)) - dividends.GetValueOrDefault(date), 0.01);
            close = Moved(open, 0.04);
            days.Add(new TradedDay(date, open, close));
        }

        return new TradedStock(days) { Dividends = dividends, Splits = splits };

        double Moved(double price, double range) => Math.Round(price * (1 + (range * (random.NextDouble() - 0.49))), 2);
    }

    /// <summary>The days up to <paramref name="today"/>, with the adjustments that are known by then.</summary>
    public List<AdjustedDay> AsOf(DateOnly today)
    {
        var days = Days.Where(day => day.Date <= today).ToList();
        var adjusted = new List<AdjustedDay>();
        var laterSplits = 1.0;
        var laterDividends = 1.0;
        for (var index = days.Count - 1; index >= 0; index--)
        {
            var dividend = Dividends.GetValueOrDefault(days[index].Date);
            var split = Splits.GetValueOrDefault(days[index].Date, 1);
            adjusted.Add(
                new AdjustedDay(days[index].Date, days[index].Open, days[index].Close, dividend, split, laterSplits, laterDividends));
            laterSplits *= split;
            laterDividends *= index > 0 ? 1 - (dividend * split / days[index - 1].Close) : 1;
        }

        adjusted.Reverse();
        return adjusted;
    }
}

/// <summary>A day as traded, with the factors by which later splits divide it and later dividends multiply it.</summary>
internal sealed record AdjustedDay(
    DateOnly Date, double Open, double Close, double Dividend, double Split, double LaterSplits, double LaterDividends)
{
    public double Adjust(double price) => price / LaterSplits * LaterDividends;
}
