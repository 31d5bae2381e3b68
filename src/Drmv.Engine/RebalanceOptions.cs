using System.Runtime.CompilerServices;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine;

/// <summary>What decides and trades a week. The defaults are the paper's.</summary>
public sealed record RebalanceOptions
{
    /// <summary>The assets. Empty means every ticker in the prices.</summary>
    public IReadOnlyList<string> Tickers { get; init; } = [];

    /// <summary>When the market is open.</summary>
    public TradingCalendar Calendar { get; init; } = TradingCalendar.Nyse();

    /// <summary>The model, its options and its limits.</summary>
    public StrategyOptions Strategy { get; init; } = new();

    /// <summary>The weeks of returns behind each decision.</summary>
    public int Window { get; init => field = value is >= ReturnWindow.MinWeeks and <= ReturnWindow.MaxWeeks ? value : throw OutOfRange(value); } = 23;

    /// <summary>A decision is due every so many weeks. The account drifts in between.</summary>
    public int RebalanceWeeks { get; init => field = value is >= 1 and <= ReturnWindow.MaxWeeks ? value : throw OutOfRange(value); } = 1;

    /// <summary>The cash that a new account opens with.</summary>
    public decimal OpeningCash { get; init => field = value > 0 ? value : throw OutOfRange(value); } = 100_000;

    /// <summary>What an order costs, and which orders may be placed.</summary>
    public TradeTerms Terms { get; init; } = new(CostBps: 5, Commission: 0, MinTrade: 0, WholeShares: false);

    /// <summary>When simulated orders fill.</summary>
    public FillTime Fill { get; init; }

    /// <summary>A yearly rate, as a fraction, for the statistics.</summary>
    public double RiskFreeRate { get; init; }

    /// <summary>The weeks of prices that a decision may read: a gap at the window's start is filled from before it.</summary>
    public int WeeksRead => Window + 1 + MaxGaps;

    /// <summary>Whether θ is estimated each week.</summary>
    public bool BootstrapsTheta => Strategy.Theta is null && Strategy.ActiveModel.Features.HasFlag(ModelFeatures.Radius);

    /// <summary>How many prices may be missing inside a window.</summary>
    internal int MaxGaps => Window / 10;

    /// <summary>The same options with a built-in model.</summary>
    public RebalanceOptions For(Model model) => For(PortfolioModels.Of(model));

    /// <summary>The same options with any model, built-in or custom.</summary>
    public RebalanceOptions For(IPortfolioModel model) => this with { Strategy = Strategy.For(model) };

    private static ArgumentOutOfRangeException OutOfRange(object value, [CallerMemberName] string option = "") =>
        new(option, value, $"RebalanceOptions.{option} is out of range.");
}
