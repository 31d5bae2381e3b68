using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>The histories of several models over the same weeks.</summary>
public sealed record BacktestResult
{
    internal BacktestResult(WeeklyPrices prices, BacktestPeriod period, IReadOnlyList<ModelRun> runs) => (Prices, Period, Runs) = (prices, period, runs);

    /// <summary>The prices that were replayed.</summary>
    public WeeklyPrices Prices { get; }

    /// <summary>The weeks that were replayed.</summary>
    public BacktestPeriod Period { get; }

    /// <summary>The options' own model, then those compared with it. Equal weight is always among them.</summary>
    public IReadOnlyList<ModelRun> Runs { get; }

    /// <summary>The run of the options' own model.</summary>
    public ModelRun Main => Runs[0];
}

/// <summary>One model's history in a backtest.</summary>
public sealed record ModelRun
{
    internal ModelRun(IPortfolioModel model, IReadOnlyList<WeekRecord> weeks, AccountStatistics statistics) =>
        (Model, Weeks, Statistics) = (model, weeks, statistics);

    /// <summary>The model that chose the weights.</summary>
    public IPortfolioModel Model { get; }

    /// <summary>Whether this is the equal-weight run, against which the others are tested.</summary>
    public bool IsEqualWeight => Model == Backtest.EqualWeight;

    /// <summary>Every week from the first purchase. Orders are left out to save memory: <see cref="BacktestOptions.OnStep"/> sees them.</summary>
    public IReadOnlyList<WeekRecord> Weeks { get; }

    /// <summary>Returns, risk and costs.</summary>
    public AccountStatistics Statistics { get; }

    /// <summary>The test of the Sharpe ratio against equal weight's. Null where a ratio is undefined or the weeks are too few.</summary>
    public SharpeComparison? VersusEqual { get; internal init; }
}
