using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>Replays history through the weekly step that a live account takes.</summary>
public static class Backtest
{
    /// <summary>Replays one or more models over the same weeks, at the same costs, and tests each against equal weight.</summary>
    /// <param name="prices">The history, with the window that comes before the first purchase. The backtest ends where it ends.</param>
    /// <param name="options">The model, the account and its costs. The trend rule applies to this model alone.</param>
    /// <param name="backtest">The start, and more models to compare.</param>
    /// <param name="cancellationToken">Stops the replay between weeks.</param>
    /// <exception cref="MarketDataException">The prices cannot serve these options.</exception>
    public static BacktestResult Run(
        WeeklyPrices prices, RebalanceOptions options, BacktestOptions? backtest = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        backtest ??= new();
        var period = BacktestPeriod.Of(prices, options, backtest.From);
        var replay = new Replay(prices, period, cancellationToken);
        BenchmarkRun Hold(RebalanceOptions terms) => BenchmarkRun.Of(options.Benchmark!, replay.Prices, period, terms);
        var benchmark = options.Benchmark is null ? null : Hold(options);
        var runs = RunAll(replay, WithCompared(options, backtest.Compare), backtest);

        var sides = Array.ConvertAll(runs, run => Contender.Of(run.Statistics, () => replay.ReturnsWithoutCosts(run.Options)));
        var equal = sides[Array.FindIndex(runs, run => run.IsEqualWeight)];
        var held = benchmark is null ? null : Contender.Of(benchmark.Statistics, () => Hold(Replay.WithoutCosts(options)).Statistics.Returns);
        var rates = runs[0].Statistics.Rates;
        var worstCases = new WorstCaseCheck(replay.Prices, period);
        Cores.For(runs.Length, index =>
        {
            var (mean, std) = worstCases.SharesBroken(runs[index].Weeks, options.Window);
            runs[index] = runs[index] with
            {
                VersusEqual = Verdict.Of(sides[index], equal, rates),
                VersusBenchmark = held is null ? null : Verdict.Of(sides[index], held, rates),
                WorstMeanBroken = mean,
                WorstStdBroken = std,
            };
        }, cancellationToken);
        return new(prices, period, runs) { Benchmark = benchmark, MemberCoverage = MemberCoverage(options.Members, replay) };
    }

    private static RebalanceOptions[] WithCompared(RebalanceOptions own, IEnumerable<IPortfolioModel> compared)
    {
        var equal = PortfolioModels.Of(Model.Equal);
        var others = compared.Where(model => model != equal).Append(equal).Select(model => own.For(model) with { TrendCash = 0 });
        return [.. others.Prepend(own).DistinctBy(options => (options.Strategy.ActiveModel, ModelRun.NameOf(options)))];
    }

    private static ModelRun[] RunAll(Replay replay, RebalanceOptions[] all, BacktestOptions backtest)
    {
        var progress = new ProgressCounter(backtest.Progress, (replay.Period.Weeks + 1) * all.Length);
        var names = Array.ConvertAll(all, ModelRun.NameOf);
        var weeks = Array.ConvertAll(all, _ => new List<WeekRecord>(replay.Period.Weeks + 1));
        var statistics = Array.ConvertAll(all, options => new StatisticsBuilder(options.RiskFreeRate, replay.Period.Weeks));
        replay.RunInParallel(all, (place, step) =>
        {
            backtest.OnStep?.Invoke(names[place], step);
            weeks[place].Add(step.Week is { Decision: { } decision } decided ? decided with { Decision = decision with { Orders = [] } } : step.Week!);
            statistics[place].Add(step);
            progress.Advance();
        });
        return [.. all.Select((options, place) => new ModelRun(options, weeks[place], statistics[place].Build()))];
    }

    private static double? MemberCoverage(IndexMembership? index, Replay replay)
    {
        var (members, priced) = (0, 0);
        for (var week = replay.Period.FirstPurchase; index is not null && week <= replay.Period.LastWeek; week = week.AddDays(7))
        {
            members += index.On(week).Count;
            for (var asset = 0; asset < replay.Prices.Count; asset++)
            {
                priced += replay.Prices.CloseOf(asset, week) is not null && index.Contains(replay.Prices.TickerOf(asset), week) ? 1 : 0;
            }
        }

        return members > 0 ? (double)priced / members : null;
    }
}
