using Drmv.Engine;
using Drmv.Engine.Pipeline;
using Drmv.Strategy;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Research;

/// <summary>One model's history.</summary>
/// <param name="Weeks">From the week of the first purchase. A replay drops each decision's orders, to save memory.</param>
/// <param name="VersusEqual">Null where the Sharpe ratios are undefined or the history is too short to compare.</param>
internal sealed record ModelRun(Model Model, IReadOnlyList<WeekRecord> Weeks, AccountStatistics Figures, SharpeComparison? VersusEqual);

/// <param name="Runs">The portfolio's own model first. Equal weight is always among them.</param>
internal sealed record BacktestResult(PortfolioSettings Portfolio, Replay Replay, IReadOnlyList<ModelRun> Runs);

/// <summary>Replays several models over the same weeks, at the same costs, and compares each with equal weight.</summary>
internal static class Backtest
{
    public static IReadOnlyList<Model> ModelsOf(RebalanceOptions rules, IEnumerable<Model> compared) => [.. compared.Prepend(rules.Strategy.Model).Append(Model.Equal).Distinct()];

    /// <param name="watch">Sees each step of each model, in order, on that model's thread.</param>
    public static async Task<BacktestResult> RunAsync(
        PortfolioSettings portfolio, Replay replay, IReadOnlyList<Model> models, Action<Model, StepResult> watch, CancellationToken cancellationToken)
    {
        List<WeekRecord> History(Model model) => [.. replay.Run(portfolio.Rules.For(model), cancellationToken).Select(step =>
        {
            watch(model, step);
            return WithoutOrders(step.Week!);
        })];

        // Threads of their own start at once, where the pool would add them slowly.
        Task<T> Start<T>(Func<T> work) => Task.Factory.StartNew(work, cancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        var replays = Task.WhenAll(models.Select(model => Start(() => History(model))));
        if (models.Contains(Model.Drmv))
        {
            replay.WorkAhead(portfolio.Rules.For(Model.Drmv), () => replays.IsCompleted);
        }

        var runs = models.Zip(await replays, (model, weeks) => new ModelRun(model, weeks, AccountStatistics.Of(weeks, portfolio.Rules.RiskFreeRate), null)).ToList();
        var equal = runs.Single(run => run.Model == Model.Equal).Figures.Returns;
        return new(portfolio, replay, runs.ConvertAll(run => run with { VersusEqual = SharpeComparison.Of(run.Figures.Returns, equal, portfolio.Rules.RiskFreeRate) }));
    }

    public static WeekRecord WithoutOrders(WeekRecord week) => week.Decision is { } decision ? week with { Decision = decision with { Orders = [] } } : week;
}
