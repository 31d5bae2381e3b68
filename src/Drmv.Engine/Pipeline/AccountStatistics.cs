using Drmv.Engine.Accounting;
using Drmv.Strategy;

namespace Drmv.Engine.Pipeline;

/// <summary>The figures of an account's history, which starts with the week of the first purchase. A year is 52 weeks.</summary>
public sealed record AccountStatistics
{
    /// <summary>Costs above this share of the equity a year are enough to decide a comparison.</summary>
    public const double HighCostRate = 0.02;

    internal AccountStatistics(double[] returns, RiskFreeRates rates) => (Returns, Rates, Performance) = (returns, rates, rates.Summarize(returns));

    /// <summary>One for each week after the first, time-weighted and after costs.</summary>
    public IReadOnlyList<double> Returns { get; }

    /// <summary>The statistics of those returns.</summary>
    public PerformanceSummary Performance { get; }

    /// <summary>One-way and yearly, without the first purchase. Null before there is a return.</summary>
    public double? Turnover { get; internal init; }

    /// <summary>In money: those that fall in the returns, so not the last week's trades'.</summary>
    public decimal Costs { get; internal init; }

    /// <summary>Costs as a share of the equity a year, without the first purchase. Null before there is a return.</summary>
    public double? CostRate { get; internal init; }

    /// <summary>Among the weeks whose decision was followed by a return.</summary>
    public int SkippedWeeks { get; internal init; }

    /// <summary>The largest gap of any proved decision.</summary>
    public double? MaxGap { get; internal init; }

    /// <summary>Whether money was paid in or out after the first week.</summary>
    public bool HasCashFlows { get; internal init; }

    /// <summary>
    /// The yearly rate at which the first week's equity and each later payment grow to the last equity.
    /// Without payments it is the time-weighted <see cref="PerformanceSummary.Cagr"/>. Null where there is no such rate.
    /// </summary>
    public double? MoneyWeightedReturn { get; internal init; }

    internal RiskFreeRates Rates { get; }

    /// <summary>The Sharpe ratio of each run of so many consecutive returns, oldest first.</summary>
    public IEnumerable<double?> RollingSharpe(int weeks)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(weeks);
        var (returns, rates) = (Returns.ToArray(), Rates.ByWeek(Returns.Count));
        return Enumerable.Range(0, Math.Max(0, returns.Length - weeks + 1))
            .Select(first => PerformanceSummary.OverCash(returns[first..(first + weeks)], rates[first..(first + weeks)]).Sharpe);
    }

    /// <summary>Works out the figures of consecutive weeks.</summary>
    /// <param name="weeks">Oldest first. The first gives only the opening equity, so any stretch of a history will do.</param>
    /// <param name="riskFreeRate">A yearly rate, for the weeks that have no <see cref="WeekRecord.CashRate"/>.</param>
    /// <param name="events">Those of the same weeks. Without them the payments are unknown, and so is <see cref="MoneyWeightedReturn"/>.</param>
    public static AccountStatistics Of(IReadOnlyList<WeekRecord> weeks, double riskFreeRate, IEnumerable<AccountEvent>? events = null)
    {
        ArgumentNullException.ThrowIfNull(weeks);
        var builder = new StatisticsBuilder(riskFreeRate, weeks.Count);
        foreach (var week in weeks)
        {
            builder.Add(week);
        }

        builder.Add(events ?? []);
        return builder.Build();
    }
}
