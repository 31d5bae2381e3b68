using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>Replays history through the weekly step that a live account takes.</summary>
public static class Backtest
{
    internal static IPortfolioModel EqualWeight { get; } = PortfolioModels.Of(Model.Equal);

    /// <summary>Replays one or more models over the same weeks, at the same costs, and tests each against equal weight.</summary>
    /// <param name="prices">The history, with the window that comes before the first purchase. The backtest ends where it ends.</param>
    /// <param name="options">The model, the account and its costs.</param>
    /// <param name="backtest">The start, and more models to compare.</param>
    /// <param name="cancellationToken">Stops the replay between weeks.</param>
    /// <exception cref="MarketDataException">The prices cannot serve these options.</exception>
    public static BacktestResult Run(
        WeeklyPrices prices, RebalanceOptions options, BacktestOptions? backtest = null, CancellationToken cancellationToken = default)
    {
        backtest ??= new();
        var replay = new Replay(prices, BacktestPeriod.Of(prices, options, backtest.From));
        IPortfolioModel[] models = [.. backtest.Compare.Prepend(options.Strategy.ActiveModel).Append(EqualWeight).Distinct()];
        var progress = new ProgressCounter(backtest.Progress, (replay.Period.Weeks + 1) * models.Length);

        ModelRun RunOf(IPortfolioModel model)
        {
            var weeks = replay.Run(
                options.For(model),
                step =>
                {
                    backtest.OnStep?.Invoke(model, step);
                    progress.Advance();
                },
                cancellationToken);
            return new(model, weeks, AccountStatistics.Of(weeks, options.RiskFreeRate));
        }

        // Dedicated threads start at once, where the pool would add them slowly.
        var replays = Task.WhenAll(models.Select(model =>
            Task.Factory.StartNew(() => RunOf(model), cancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        if (models.Select(options.For).FirstOrDefault(each => each.BootstrapsTheta) is { } robust)
        {
            replay.PrecomputeRadii(robust, () => replays.IsCompleted);
        }

        var runs = replays.GetAwaiter().GetResult();
        var equal = runs.Single(run => run.IsEqualWeight).Statistics.Returns;
        return new(
            prices,
            replay.Period,
            Array.ConvertAll(runs, run => run with { VersusEqual = SharpeComparison.Of(run.Statistics.Returns, equal, options.RiskFreeRate) }));
    }
}
