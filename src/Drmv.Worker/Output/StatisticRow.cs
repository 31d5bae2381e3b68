using Drmv.Engine.Pipeline;

namespace Drmv.Worker.Output;

/// <summary>One of the main figures of a history, as the terminal and a report show it.</summary>
/// <param name="Key">Its name in JSON.</param>
internal sealed record StatisticRow(string Key, string Label, Func<AccountStatistics, string> Format)
{
    private const string MoneyWeighted = "moneyWeightedReturn";

    private static readonly StatisticRow[] All =
    [
        new("finalWealth", "Final wealth, from 1", figures => DisplayText.Fixed(figures.Performance.FinalWealth, 4)),
        new("cagr", "Growth a year", figures => DisplayText.Percent(figures.Performance.Cagr)),
        new(MoneyWeighted, "Money-weighted return a year", figures => DisplayText.Percent(figures.MoneyWeightedReturn)),
        new("meanWeekly", "Mean, weekly", figures => DisplayText.Percent(figures.Performance.MeanWeekly, 3)),
        new("stdWeekly", "Standard deviation, weekly", figures => DisplayText.Percent(figures.Performance.StdWeekly, 3)),
        new("sharpe", "Sharpe ratio, yearly", figures => DisplayText.Fixed(figures.Performance.Sharpe, 2)),
        new("sortino", "Sortino ratio, yearly", figures => DisplayText.Fixed(figures.Performance.Sortino, 2)),
        new("worstWeek", "Worst week", figures => DisplayText.Percent(figures.Performance.WorstWeek)),
        new("maxDrawdown", "Largest drawdown", figures => DisplayText.Percent(figures.Performance.MaxDrawdown)),
        new("turnover", "Turnover a year, one-way", figures => DisplayText.Percent(figures.Turnover, 0)),
        new("costs", "Costs paid", figures => DisplayText.Money(figures.Costs)),
        new("costRate", "Costs a year, of equity", figures => DisplayText.Percent(figures.CostRate)),
        new("skippedWeeks", "Skipped weeks", figures => $"{figures.SkippedWeeks}"),
        new("maxGap", "Largest gap from optimal", figures => DisplayText.Small(figures.MaxGap)),
    ];

    /// <summary>The two yearly returns differ only where money was paid in or out.</summary>
    public static IEnumerable<StatisticRow> For(bool hasCashFlows) => hasCashFlows
        ? All.Select(row => row.Key == "cagr" ? row with { Label = "Growth a year, time-weighted" } : row)
        : All.Where(row => row.Key != MoneyWeighted);
}
