using System.Text.Json.Nodes;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Strategy;
using Drmv.Worker.Research;

namespace Drmv.Worker.Output;

/// <summary>Backtests, plans and sweeps as JSON. Scripts rely on these names, so members are only ever added.</summary>
internal static class ResearchJson
{
    public static JsonObject Source(WeeklyPrices prices) => new() { ["source"] = prices.Source, ["synthetic"] = prices.IsSynthetic };

    public static JsonObject Backtest(BacktestResult backtest) => Span(backtest.Replay).With(new()
    {
        ["fill"] = backtest.Portfolio.Rules.Fill.Name(),
        ["results"] = Json.Array(backtest.Runs, Run),
    }).With(Source(backtest.Replay.Table));

    public static JsonObject Run(ModelRun run) =>
        new JsonObject { ["model"] = run.Model.Name() }.With(Performance(run.Figures.Performance)).With(Trading(run.Figures)).With(new()
        {
            ["versusEqual"] = new JsonObject
            {
                ["sharpeDifference"] = run.VersusEqual?.Difference,
                ["low"] = run.VersusEqual?.Low,
                ["high"] = run.VersusEqual?.High,
                ["pValue"] = run.VersusEqual?.PValue,
            },
            ["verdict"] = run.Model == Model.Equal ? null : Verdict.Sentence(run.Model, run.VersusEqual),
        });

    public static JsonObject Plan(PlanRun run) => new JsonObject
    {
        ["objective"] = run.Plan.Objective,
        ["finalWealth"] = run.Plan.FinalWealth,
        ["periods"] = Json.Array(run.Plan.Periods, period => new JsonObject
        {
            ["asOf"] = Json.Day(period.AsOf),
            ["theta"] = period.Allocation.Theta,
            ["wealth"] = period.Wealth,
            ["gap"] = period.Allocation.Gap,
            ["weights"] = AccountJson.Weights(period.Allocation),
        }),
    }.With(Source(run.Prices));

    public static JsonObject Sweep(SweepResult sweep) =>
        (sweep.Replay is { } replay ? Span(replay) : new() { ["asOf"] = Json.Day(sweep.Prices.LastWeek), ["periods"] = sweep.Periods }).With(new()
        {
            ["baseline"] = Cell(sweep, sweep.Unvaried),
            ["results"] = Json.Array(sweep.Cells, cell => Cell(sweep, cell)),
            ["warning"] = Verdict.Hindsight,
        }).With(Source(sweep.Prices));

    private static JsonObject Span(Replay replay) => new()
    {
        ["from"] = Json.Day(replay.FirstWeek),
        ["to"] = Json.Day(replay.LastWeek),
        ["weeks"] = replay.Weeks,
    };

    private static JsonObject Cell(SweepResult sweep, SweepCell cell) =>
        new JsonObject { ["settings"] = Json.Map(sweep.Axes, axis => axis.Path, axis => SweepAxis.ValueAt(cell.Portfolio.Effective, axis.Path)?.DeepClone()) }
            .With(Performance(cell.Performance))
            .With(cell.History is { } history ? Trading(history) : [])
            .With(new()
            {
                ["relative"] = Json.Map(SweepFigure.All, figure => figure.Key, figure => figure.Relative(cell, sweep.Unvaried)),
                ["weights"] = cell.LastAllocation is { } last ? AccountJson.Weights(last) : null,
                ["error"] = cell.Failure,
            });

    private static JsonObject Performance(PerformanceSummary? performance) => new()
    {
        ["finalWealth"] = performance?.FinalWealth,
        ["meanWeekly"] = performance?.MeanWeekly,
        ["stdWeekly"] = performance?.StdWeekly,
        ["sharpe"] = performance?.Sharpe,
        ["paperSharpe"] = performance?.PaperSharpe,
        ["cagr"] = performance?.Cagr,
        ["maxDrawdown"] = performance?.MaxDrawdown,
    };

    private static JsonObject Trading(AccountStatistics figures) => new()
    {
        ["turnover"] = figures.Turnover,
        ["costs"] = Json.Trimmed(figures.Costs),
        ["skippedWeeks"] = figures.SkippedWeeks,
        ["maxGap"] = figures.MaxGap,
    };
}
