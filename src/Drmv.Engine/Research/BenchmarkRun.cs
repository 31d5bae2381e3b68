using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;

namespace Drmv.Engine.Research;

/// <summary>One ticker, bought at the close with the opening cash and each contribution, and held with its dividends reinvested.</summary>
public sealed record BenchmarkRun
{
    private const int MaxWeeksUnpriced = 4;

    private BenchmarkRun(string ticker, IReadOnlyList<WeekRecord> weeks, AccountStatistics statistics) =>
        (Ticker, Weeks, Statistics) = (ticker, weeks, statistics);

    /// <summary>The ticker, as the prices spell it.</summary>
    public string Ticker { get; }

    /// <summary>Every week from the purchase. None has a decision.</summary>
    public IReadOnlyList<WeekRecord> Weeks { get; }

    /// <summary>Returns and risk, after the costs of the purchases.</summary>
    public AccountStatistics Statistics { get; }

    /// <exception cref="MarketDataException">The ticker's prices do not cover the period.</exception>
    internal static BenchmarkRun Of(string ticker, PointInTimePrices prices, BacktestPeriod period, RebalanceOptions options)
    {
        var asset = prices.IndexOf(ticker);
        if (asset < 0)
        {
            throw new MarketDataException(
                MarketDataFault.UnknownSymbol, $"RebalanceOptions.Benchmark is {ticker}, but {prices.Source} has no such ticker. Check the spelling, or add its prices.");
        }

        var closes = Closes(prices, asset, period);
        var terms = options.Terms;
        var (cash, shares) = (options.OpeningCash, 0m);
        var weeks = new List<WeekRecord> { new(new(period.FirstPurchase, cash, cash, null, 0, 0), WeekStatus.Decided) };
        List<AccountEvent> events = [weeks[0].Valuation];
        for (var index = 1; index < closes.Length; index++)
        {
            var (week, before) = (period.FirstPurchase.AddDays(7 * index), weeks[^1].Valuation.Equity);
            var bought = index == 1 || cash >= terms.SmallestOrder ? Math.Max(0, cash - terms.Commission) / (1 + terms.CostRate) : 0;
            var cost = bought > 0 ? cash - bought : 0;
            shares += bought / prices.ToMoney(asset, week.AddDays(-7), closes[index - 1]);
            cash -= bought + cost;

            var grown = cash + (shares * prices.ToMoney(asset, week, closes[index]));
            var paidIn = index % options.ContributionWeeks == 0 ? options.Contribution : 0;
            cash += paidIn;
            var valuation = new WeekValued(week, grown + paidIn, cash, (double)(grown / before) - 1, (double)(bought / before) / 2, cost);
            events.AddRange(new Deposited(paidIn), valuation);
            weeks.Add(new(valuation, WeekStatus.OffWeek) { CashRate = options.HasCashRate ? CashRate.Of(options, prices, week) : null });
        }

        return new(prices.TickerOf(asset), weeks, AccountStatistics.Of(weeks, options.RiskFreeRate, events));
    }

    /// <summary>One for each week from the first purchase, with short gaps filled from before them.</summary>
    private static double[] Closes(PointInTimePrices prices, int asset, BacktestPeriod period)
    {
        var closes = prices.AdjustedCloses(asset).Slice(prices.IndexOfWeek(period.FirstPurchase), period.Weeks + 1).ToArray();
        DateOnly WeekAt(int index) => period.FirstPurchase.AddDays(7 * index);
        MarketDataException Lacks(int index, string fix) => new(
            MarketDataFault.BadData, $"The benchmark {prices.TickerOf(asset)} has no price in {prices.Source} in the week of {WeekAt(index):O}. {fix}");

        if (Array.FindIndex(closes, double.IsFinite) is not 0 and var first)
        {
            throw Lacks(0, first > 0 && first < period.Weeks
                ? $"Use BacktestOptions.From {WeekAt(first + 1):O} or later, or choose another RebalanceOptions.Benchmark."
                : "Choose another RebalanceOptions.Benchmark.");
        }

        for (int index = 1, priced = 0; index < closes.Length; index++)
        {
            priced = double.IsNaN(closes[index]) ? priced : index;
            closes[index] = index - priced <= MaxWeeksUnpriced
                ? closes[priced]
                : throw Lacks(priced + 1, $"Nor has it in the next {MaxWeeksUnpriced}. End the backtest before then, or choose another RebalanceOptions.Benchmark.");
        }

        return closes;
    }
}
