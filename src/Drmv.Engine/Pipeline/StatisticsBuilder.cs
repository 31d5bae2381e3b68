using Drmv.Engine.Accounting;

namespace Drmv.Engine.Pipeline;

/// <summary>Adds up an account's figures a week at a time, so that a sweep need not keep its weeks.</summary>
internal sealed class StatisticsBuilder(double riskFreeRate, int capacity)
{
    private const int WeeksAYear = 52;

    /// <summary>As a share of the equity. A flow is worked out from a return, which is rounded.</summary>
    private const double FlowNoise = 1e-12;

    private readonly List<double> returns = new(capacity);
    private readonly List<(int Week, double Amount)> flows = [];
    private List<double>? cashRates;
    private WeekStatus? last;
    private double firstEquity;
    private double lastEquity;
    private bool hasBought;
    private double turnover;
    private double costShares;
    private decimal costs;
    private int skipped;
    private double? maxGap;

    public void Add(WeekRecord week)
    {
        var valuation = week.Valuation;
        var equity = (double)valuation.Equity;
        if (week.Decision?.Allocation is { IsProved: true, Gap: var gap })
        {
            maxGap = Math.Max(maxGap ?? gap, gap);
        }

        if (last is null)
        {
            // A first week that has a return is from the middle of a history.
            (firstEquity, hasBought) = (equity, valuation.Return is not null);
        }
        else
        {
            AddReturn(valuation.Return ?? 0, week.CashRate, equity);
            AddTrading(valuation);
            skipped += last == WeekStatus.Skipped ? 1 : 0;
        }

        (last, lastEquity) = (week.Status, equity);
    }

    public AccountStatistics Build()
    {
        double? Yearly(double total) => returns.Count > 0 ? total * WeeksAYear / returns.Count : null;
        var statistics = new AccountStatistics([.. returns], new(riskFreeRate, cashRates?.ToArray()));
        return statistics with
        {
            Turnover = Yearly(turnover),
            Costs = costs,
            CostRate = Yearly(costShares),
            SkippedWeeks = skipped,
            MaxGap = maxGap,
            HasCashFlows = flows.Count > 0,
            MoneyWeightedReturn = flows.Count == 0
                ? statistics.Performance.Cagr
                : InternalRateOfReturn.Of([(0, firstEquity), .. flows], returns.Count, lastEquity, guess: statistics.Performance.Cagr ?? 0),
        };
    }

    private void AddTrading(WeekValued valuation)
    {
        if (hasBought)
        {
            turnover += valuation.Turnover;
            costShares += lastEquity > 0 ? (double)valuation.Costs / lastEquity : 0;
        }

        hasBought |= valuation.Turnover != 0;
        costs += valuation.Costs;
    }

    private void AddReturn(double earned, double? cashRate, double equity)
    {
        if (cashRate is not null || cashRates is not null)
        {
            cashRates ??= [.. Enumerable.Repeat(RiskFreeRates.ToWeekly(riskFreeRate), returns.Count)];
            cashRates.Add(cashRate ?? RiskFreeRates.ToWeekly(riskFreeRate));
        }

        returns.Add(earned);

        // Whatever the return does not explain was paid in or out.
        var flow = equity - (lastEquity * (1 + earned));
        if (Math.Abs(flow) > FlowNoise * Math.Max(equity, lastEquity))
        {
            flows.Add((returns.Count, flow));
        }
    }
}
