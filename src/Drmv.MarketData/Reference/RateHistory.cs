using Drmv.MarketData.Reference;

namespace Drmv.MarketData;

/// <summary>A yearly interest rate through time, in percent.</summary>
public sealed class RateHistory
{
    private readonly DateOnly[] dates;
    private readonly double[] percents;

    /// <summary>A history from values.</summary>
    /// <param name="rates">At least one, in any order, each finite and above −100. No date may come twice.</param>
    /// <param name="source">Where they are from, for people to read.</param>
    public RateHistory(IEnumerable<(DateOnly Date, double Percent)> rates, string source)
    {
        ArgumentNullException.ThrowIfNull(rates);
        ArgumentNullException.ThrowIfNull(source);
        var sorted = rates.OrderBy(rate => rate.Date).ToList();
        (dates, percents, Source) = ([.. sorted.Select(rate => rate.Date)], [.. sorted.Select(rate => rate.Percent)], source);
        if (dates.Length == 0 || dates.Distinct().Count() < dates.Length || !Array.TrueForAll(percents, rate => double.IsFinite(rate) && rate > -100))
        {
            throw new ArgumentException("Give at least one rate, each finite and above -100, and no date twice.", nameof(rates));
        }
    }

    /// <summary>Where the rates are from, for people to read.</summary>
    public string Source { get; }

    /// <summary>Reads a column of dates and one of yearly rates in percent, as FRED gives them. A day without a rate is passed over.</summary>
    /// <param name="path">A CSV, TSV, TXT, gzip or xlsx file.</param>
    /// <exception cref="MarketDataException">The file cannot be read for sure. The message names the place and the fix.</exception>
    public static RateHistory Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new(RateFile.Read(path), path);
    }

    /// <summary>The latest rate that is dated on or before a day. Null where the history starts later.</summary>
    public (DateOnly Date, double Percent)? LastOnOrBefore(DateOnly date)
    {
        var found = dates.AsSpan().BinarySearch(date);
        var last = found >= 0 ? found : ~found - 1;
        return last < 0 ? null : (dates[last], percents[last]);
    }
}
