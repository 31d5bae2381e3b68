using Drmv.Worker.Pipeline;

namespace Drmv.Worker.Output;

/// <summary>One of the main figures of a history, as the terminal and a report show it.</summary>
/// <param name="Key">Its name in JSON.</param>
internal sealed record FigureRow(string Key, string Label, Func<HistoryFigures, string> Format)
{
    public static IReadOnlyList<FigureRow> All { get; } =
    [
        new("finalWealth", "Final wealth, from 1", figures => Words.Fixed(figures.Performance.FinalWealth, 4)),
        new("cagr", "Growth a year", figures => Words.Percent(figures.Performance.Cagr)),
        new("meanWeekly", "Mean, weekly", figures => Words.Percent(figures.Performance.MeanWeekly, 3)),
        new("stdWeekly", "Standard deviation, weekly", figures => Words.Percent(figures.Performance.StdWeekly, 3)),
        new("sharpe", "Sharpe ratio, yearly", figures => Words.Fixed(figures.Performance.Sharpe, 2)),
        new("maxDrawdown", "Largest drawdown", figures => Words.Percent(figures.Performance.MaxDrawdown)),
        new("turnover", "Turnover a year, one-way", figures => Words.Percent(figures.Turnover, 0)),
        new("costs", "Costs paid", figures => Words.Money(figures.Costs)),
        new("skippedWeeks", "Skipped weeks", figures => $"{figures.SkippedWeeks}"),
        new("maxGap", "Largest gap from optimal", figures => Words.Small(figures.MaxGap)),
    ];
}
