using Drmv.MarketData;

namespace Drmv.Engine.Research;

/// <summary>The histories of several models over the same weeks.</summary>
public sealed record BacktestResult
{
    internal BacktestResult(WeeklyPrices prices, BacktestPeriod period, IReadOnlyList<ModelRun> runs) => (Prices, Period, Runs) = (prices, period, runs);

    /// <summary>The prices that were replayed.</summary>
    public WeeklyPrices Prices { get; }

    /// <summary>The weeks that were replayed.</summary>
    public BacktestPeriod Period { get; }

    /// <summary>The options' own model, then those compared with it, and equal weight last unless it is the options' own.</summary>
    public IReadOnlyList<ModelRun> Runs { get; }

    /// <summary>The run of the options' own model.</summary>
    public ModelRun Main => Runs[0];

    /// <summary>Set where <see cref="RebalanceOptions.Benchmark"/> is.</summary>
    public BenchmarkRun? Benchmark { get; internal init; }

    /// <summary>
    /// Where <see cref="RebalanceOptions.Members"/> is set, the share of the index's members that had a price, over all the weeks.
    /// The rest are missing from the backtest.
    /// </summary>
    public double? MemberCoverage { get; internal init; }
}
