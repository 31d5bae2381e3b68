using Drmv.Engine.Accounting;

namespace Drmv.Engine.Pipeline;

/// <summary>Adds up an account's figures a week at a time, so that a sweep need not keep its weeks.</summary>
internal sealed class StatisticsBuilder(double riskFreeRate, int capacity)
{
    private const int WeeksAYear = 52;

    private readonly List<double> returns = new(capacity);
    private readonly CashFlows flows = new();
    private List<double>? cashRates;
    private WeekStatus? last;
    private double lastEquity;
    private bool hasBought;
    private double turnover;
    private double costShares;
    private decimal costs;
    private int skipped;
    private double? maxGap;

    public void Add(StepResult step)
    {
        Add(step.Week!);
        foreach (var happened in step.Events as List<AccountEvent> ?? [.. step.Events])
        {
            flows.Add(happened);
        }
    }

    public void Add(IEnumerable<AccountEvent> events)
    {
        foreach (var happened in events)
        {
            flows.Add(happened);
        }
    }

    public void Add(WeekRecord week)
    {
        var valuation = week.Valuation;
        if (week.Decision?.Allocation is { IsProved: true, Gap: var gap })
        {
            maxGap = Math.Max(maxGap ?? gap, gap);
        }

        if (last is null)
        {
            // A first week that has a return is from the middle of a history.
            hasBought = valuation.Return is not null;
        }
        else
        {
            AddReturn(valuation.Return ?? 0, week.CashRate);
            AddTrading(valuation);
            skipped += last == WeekStatus.Skipped ? 1 : 0;
        }

        (last, lastEquity) = (week.Status, (double)valuation.Equity);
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
            HasCashFlows = flows.Any,
            MoneyWeightedReturn = flows.MoneyWeightedReturn(statistics.Performance.Cagr),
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

    private void AddReturn(double earned, double? cashRate)
    {
        if (cashRate is not null || cashRates is not null)
        {
            cashRates ??= [.. Enumerable.Repeat(RiskFreeRates.ToWeekly(riskFreeRate), returns.Count)];
            cashRates.Add(cashRate ?? RiskFreeRates.ToWeekly(riskFreeRate));
        }

        returns.Add(earned);
    }
}
