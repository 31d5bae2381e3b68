namespace Drmv.Engine.Research;

/// <summary>What each cell of a sweep runs, and who watches it.</summary>
public sealed record SweepOptions
{
    /// <summary>A day in the backtests' first week. Null starts as early as the longest window allows.</summary>
    public DateOnly? From { get; init; }

    /// <summary>When set, each cell is a <see cref="PlanRun"/> of this many periods in place of a backtest.</summary>
    public int? PlanPeriods { get; init; }

    /// <summary>Is told the share of the cells that are done, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }
}
