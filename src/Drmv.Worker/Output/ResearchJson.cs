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
        ["riskFree"] = DisplayText.CashRateSource(options),
        ["benchmark"] = backtest.Benchmark is { } held ? new JsonObject { ["ticker"] = held.Ticker }.With(Statistics(held.Statistics)) : null,
        ["memberCoverage"] = backtest.MemberCoverage,
        ["results"] = Json.Array(backtest.Runs, run => Run(run, backtest.Benchmark)),
    }).With(Source(backtest.Prices));

    public static JsonObject Statistics(AccountStatistics statistics) => Performance(statistics.Performance).With(Trading(statistics));

    public static JsonObject Plan(PlanRun run) => new JsonObject
    {
        ["objective"] = run.Plan.Objective,
        ["finalWealth"] = run.Plan.FinalWealth,
        ["periods"] = Json.Array(run.Plan.Periods.Zip(run.MeanBounds(), PlanPeriod), period => period),
    }.With(Source(run.Prices));

    public static JsonObject Sweep(GridResult sweep) =>
        (sweep.Period is { } period ? Span(period) : new() { ["asOf"] = Json.Day(sweep.Prices.LastWeek), ["periods"] = sweep.PlanPeriods }).With(new()
        {
            ["baseline"] = Cell(sweep, sweep.Baseline),
            ["results"] = Json.Array(sweep.Cells, cell => Cell(sweep, cell)),
            ["warning"] = VerdictText.Hindsight,
            ["riskFree"] = DisplayText.CashRateSource(sweep.Baseline.Portfolio.Rules),
            ["walkForward"] = sweep.Result.WalkForward is { } walk ? WalkForward(sweep, walk) : null,
        }).With(Source(sweep.Prices));

    private static JsonObject Run(ModelRun run, BenchmarkRun? benchmark) => new JsonObject { ["model"] = run.Name }.With(Statistics(run.Statistics)).With(new()
    {
        ["worstMeanBroken"] = run.WorstMeanBroken,
        ["worstStdBroken"] = run.WorstStdBroken,
        ["versusEqual"] = Test(run.VersusEqual),
        ["verdict"] = run.IsEqualWeight ? null : VerdictText.Sentence(run.Name, run.VersusEqual),
        ["caveats"] = Json.Array(VerdictText.Caveats(run.VersusEqual)),
        ["versusBenchmark"] = benchmark is null ? null : Test(run.VersusBenchmark!),
        ["benchmarkVerdict"] = benchmark is null ? null : VerdictText.Sentence(run.Name, run.VersusBenchmark!, benchmark.Ticker),
        ["benchmarkCaveats"] = Json.Array(VerdictText.Caveats(run.VersusBenchmark)),
    });

    private static JsonObject WalkForward(GridResult sweep, WalkForward walk) => Performance(walk.Performance).With(new()
    {
        ["baseline"] = Performance(walk.Baseline),
        ["versusBaseline"] = Test(walk.VersusBaseline),
        ["verdict"] = VerdictText.Sentence(walk),
        ["caveats"] = Json.Array(VerdictText.Caveats(walk.VersusBaseline)),
        ["picks"] = Json.Array(walk.Picks, pick => new JsonObject { ["from"] = Json.Day(pick.From), ["settings"] = Settings(sweep, sweep.CellOf(pick.Cell)) }),
    });

    private static JsonObject Test(Verdict verdict) => new()
    {
        ["sharpeDifference"] = verdict.Test?.Difference,
        ["low"] = verdict.Test?.Low,
        ["high"] = verdict.Test?.High,
        ["pValue"] = verdict.Test?.PValue,
    };

    private static JsonObject Settings(GridResult sweep, GridCell cell) =>
        Json.Map(sweep.Axes, axis => axis.Path, axis => SweepAxis.ValueAt(cell.Portfolio.Effective, axis.Path)?.DeepClone());

    private static JsonObject PlanPeriod(PlanPeriod period, double meanBound) => new()
    {
        ["asOf"] = Json.Day(period.AsOf),
        ["theta"] = period.Allocation.Theta,
        ["wealth"] = period.Wealth,
        ["gap"] = period.Allocation.Gap,
        ["worstCaseReturn"] = period.Allocation.WorstCaseReturn,
        ["meanBound"] = meanBound,
        ["weights"] = AccountJson.Weights(period.Allocation),
    };

    private static JsonObject Span(BacktestPeriod period) => new()
    {
        ["from"] = Json.Day(period.FirstWeek),
        ["to"] = Json.Day(period.LastWeek),
        ["weeks"] = period.Weeks,
    };

    private static JsonObject Cell(GridResult sweep, GridCell cell) =>
        new JsonObject { ["settings"] = Settings(sweep, cell) }
            .With(Performance(cell.Result.Performance))
            .With(cell.Result.Statistics is { } history ? Trading(history) : [])
            .With(new()
            {
                ["relative"] = Json.Map(SweepMetric.All, figure => figure.Key, figure => figure.Relative(cell, sweep.Baseline)),
                ["weights"] = cell.Result.LastAllocation is { } last ? AccountJson.Weights(last) : null,
                ["cashWeight"] = cell.Result.LastCashWeight,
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
        ["sortino"] = performance?.Sortino,
        ["worstWeek"] = performance?.WorstWeek,
    };

    private static JsonObject Trading(AccountStatistics figures) => new()
    {
        ["turnover"] = figures.Turnover,
        ["costs"] = Json.Trimmed(figures.Costs),
        ["skippedWeeks"] = figures.SkippedWeeks,
        ["maxGap"] = figures.MaxGap,
        ["costRate"] = figures.CostRate,
        ["moneyWeightedReturn"] = figures.MoneyWeightedReturn,
    };
}
