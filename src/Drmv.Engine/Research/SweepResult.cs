using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>How each variant of some options did on the same prices.</summary>
public sealed record SweepResult
{
    internal SweepResult(WeeklyPrices prices, BacktestPeriod? period, SweepCell baseline, IReadOnlyList<SweepCell> cells) =>
        (Prices, Period, Baseline, Cells) = (prices, period, baseline, cells);

    /// <summary>The prices that every cell read.</summary>
    public WeeklyPrices Prices { get; }

    /// <summary>The weeks of every backtest. Null for a sweep of plans.</summary>
    public BacktestPeriod? Period { get; }

    /// <summary>The result of the unvaried options.</summary>
    public SweepCell Baseline { get; }

    /// <summary>One result for each variant, in their order.</summary>
    public IReadOnlyList<SweepCell> Cells { get; }

    /// <summary>The variant with the highest Sharpe ratio, if any has one. It is picked with hindsight, so expect it to do worse in future.</summary>
    public SweepCell? Best => Cells.Where(cell => cell.Performance?.Sharpe is not null).MaxBy(cell => cell.Performance!.Sharpe);

    /// <summary>What picking among the variants would have earned without hindsight. Null for plans, and for three years or fewer.</summary>
    public WalkForward? WalkForward { get; internal init; }

    /// <summary>What concerns every backtest alike, such as a stale cash rate.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}

/// <summary>One backtest or plan of a sweep.</summary>
public sealed class SweepCell
{
    internal SweepCell(RebalanceOptions options) => Options = options;

    /// <summary>The options that were run.</summary>
    public RebalanceOptions Options { get; }

    /// <summary>Null where there was no proved answer at all: see <see cref="Failure"/>.</summary>
    public PerformanceSummary? Performance { get; internal init; }

    /// <summary>A backtest's returns and costs. Null for a plan.</summary>
    public AccountStatistics? Statistics { get; internal init; }

    /// <summary>The last target that the backtest or the plan arrived at.</summary>
    public Allocation? LastAllocation { get; internal init; }

    /// <summary>The share of the account that the last target set aside.</summary>
    public double LastCashWeight { get; internal init; }

    /// <summary>Why there was no proved answer, or null.</summary>
    public string? Failure { get; internal init; }

    /// <summary>A plan's warnings.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
