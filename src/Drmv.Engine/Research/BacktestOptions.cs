using Drmv.Engine.Pipeline;
using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>What a backtest covers, and who watches it.</summary>
public sealed record BacktestOptions
{
    /// <summary>A day in the first week whose return is earned. Null starts as early as the prices allow.</summary>
    public DateOnly? From { get; init; }

    /// <summary>More models to replay over the same weeks, at the same costs. Equal weight always is.</summary>
    public IReadOnlyList<IPortfolioModel> Compare { get; init; } = [];

    /// <summary>Sees each week of each run, by <see cref="ModelRun.Name"/>, with its orders and fills. Each run calls it from a thread of its own.</summary>
    public Action<string, StepResult>? OnStep { get; init; }

    /// <summary>Is told the share of the work that is done, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }
}
