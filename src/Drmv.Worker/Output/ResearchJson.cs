using System.Text.Json.Nodes;
using Drmv.Engine;
using Drmv.Engine.Pipeline;
using Drmv.Engine.Research;
using Drmv.MarketData;
using Drmv.Strategy;
using Drmv.Worker.Sweeps;

namespace Drmv.Worker.Output;

/// <summary>Backtests, plans and sweeps as JSON. Scripts rely on these names, so members are only ever added.</summary>
internal static class ResearchJson
{
    public static JsonObject Source(WeeklyPrices prices) => new() { ["source"] = prices.Source, ["synthetic"] = prices.IsSynthetic };

    public static JsonObject Backtest(BacktestResult backtest, RebalanceOptions options) => Span(backtest.Period).With(new()
    {
        ["fill"] = options.Fill.Name(),
        ["results"] = Json.Array(backtest.Runs, Run),
    }).With(Source(backtest.Prices));

    public static JsonObject Run(ModelRun run) =>
        new JsonObject { ["model"] = run.Model.Name }.With(Performance(run.Statistics.Performance)).With(Trading(run.Statistics)).With(new()
        {
            ["versusEqual"] = new JsonObject
            {
                ["sharpeDifference"] = run.VersusEqual?.Difference,
                ["low"] = run.VersusEqual?.Low,
                ["high"] = run.VersusEqual?.High,
                ["pValue"] = run.VersusEqual?.PValue,
            },
            ["verdict"] = run.IsEqualWeight ? null : Verdict.Sentence(run.Model, run.VersusEqual),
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

    public static JsonObject Sweep(GridResult sweep) =>
        (sweep.Period is { } period ? Span(period) : new() { ["asOf"] = Json.Day(sweep.Prices.LastWeek), ["periods"] = sweep.PlanPeriods }).With(new()
        {
            ["baseline"] = Cell(sweep, sweep.Baseline),
            ["results"] = Json.Array(sweep.Cells, cell => Cell(sweep, cell)),
            ["warning"] = Verdict.Hindsight,
        }).With(Source(sweep.Prices));

    private static JsonObject Span(BacktestPeriod period) => new()
    {
        ["from"] = Json.Day(period.FirstWeek),
        ["to"] = Json.Day(period.LastWeek),
        ["weeks"] = period.Weeks,
    };

    private static JsonObject Cell(GridResult sweep, GridCell cell) =>
        new JsonObject { ["settings"] = Json.Map(sweep.Axes, axis => axis.Path, axis => SweepAxis.ValueAt(cell.Portfolio.Effective, axis.Path)?.DeepClone()) }
            .With(Performance(cell.Result.Performance))
            .With(cell.Result.Statistics is { } history ? Trading(history) : [])
            .With(new()
            {
                ["relative"] = Json.Map(SweepMetric.All, figure => figure.Key, figure => figure.Relative(cell, sweep.Baseline)),
                ["weights"] = cell.Result.LastAllocation is { } last ? AccountJson.Weights(last) : null,
                ["error"] = cell.Result.Failure is { } failure ? SettingNames.Reword(failure) : null,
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
