using Drmv.Engine.Accounting;
using Drmv.MarketData;

namespace Drmv.Engine.Pipeline;

/// <summary>What cash earns in a week: by a file of rates, by a bill fund, or at a constant rate.</summary>
public static class CashRate
{
    private const int StaleAfterDays = 35;

    /// <summary>The weekly rate of the week that ends on a Friday.</summary>
    /// <exception cref="MarketDataException">The rates or the fund's prices start later.</exception>
    public static double Of(RebalanceOptions options, PointInTimePrices prices, DateOnly week) => Latest(options, prices, week).Rate;

    /// <summary>Says that the week's rate is an old one, carried on. Null where it is not.</summary>
    public static string? StaleWarning(RebalanceOptions options, PointInTimePrices prices, DateOnly week) =>
        Latest(options, prices, week).Date is var date && week.AddDays(-7).DayNumber - date.DayNumber > StaleAfterDays
            ? $"The cash rate is stale: {options.CashRates?.Source ?? options.CashFund} has none for over {StaleAfterDays} days after {date:O}, "
                + "so that one is carried on. Bring it up to date."
            : null;

    internal static double MeanOf(RebalanceOptions options, PointInTimePrices prices, DateOnly lastWeek, int weeks) =>
        Enumerable.Range(0, weeks).Average(back => Of(options, prices, lastWeek.AddDays(-7 * back)));

    /// <summary>One warning for each old rate that is carried on in some weeks.</summary>
    internal static IEnumerable<string> StaleWarnings(RebalanceOptions options, PointInTimePrices prices, DateOnly lastWeek, int weeks) =>
        Enumerable.Range(1, weeks).Select(week => StaleWarning(options, prices, lastWeek.AddDays(7 * (week - weeks)))).OfType<string>().Distinct();

    private static (double Rate, DateOnly Date) Latest(RebalanceOptions options, PointInTimePrices prices, DateOnly week) => options switch
    {
        { CashRates: not null, CashFund: not null } =>
            throw new ArgumentException("RebalanceOptions.CashRates and RebalanceOptions.CashFund exclude each other.", nameof(options)),
        { CashRates: { } rates } => FromFile(rates, week.AddDays(-7)),
        { CashFund: { } fund } => FromFund(fund, prices, week),
        _ => (RiskFreeRates.ToWeekly(options.RiskFreeRate), week),
    };

    private static (double, DateOnly) FromFile(RateHistory rates, DateOnly start) => rates.LastOnOrBefore(start) is var (date, percent)
        ? (RiskFreeRates.ToWeekly(percent / 100), date)
        : throw new MarketDataException(
            MarketDataFault.BadData, $"{rates.Source} has no cash rate on or before {start:O}. Supply rates that reach back to then, or start later.");

    /// <summary>The weekly return between the fund's last two closes.</summary>
    private static (double, DateOnly) FromFund(string fund, PointInTimePrices prices, DateOnly week)
    {
        var closes = prices.IndexOf(fund) is >= 0 and var asset ? prices.AdjustedCloses(asset) : [];
        var last = closes[..Math.Clamp(prices.IndexOfWeek(week) + 1, 0, closes.Length)].LastIndexOfAnyExcept(double.NaN);
        var before = closes[..Math.Max(0, last)].LastIndexOfAnyExcept(double.NaN);
        return before >= 0
            ? (Math.Pow(closes[last] / closes[before], 1.0 / (last - before)) - 1, prices.FirstWeek.AddDays(7 * last))
            : throw new MarketDataException(
                MarketDataFault.BadData,
                $"RebalanceOptions.CashFund is {fund}, but {prices.Source} has no return of it up to the week of {week:O}. "
                + "Start later, choose a fund with a longer history, or use RebalanceOptions.CashRates in its place.");
    }
}
