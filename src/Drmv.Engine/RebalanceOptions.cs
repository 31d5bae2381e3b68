using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine;

/// <summary>The settings that decide and trade a week.</summary>
public sealed record RebalanceOptions
{
    /// <summary>Empty means every ticker in the prices.</summary>
    public IReadOnlyList<string> Tickers { get; init; } = [];

    public required TradingCalendar Calendar { get; init; }

    public required StrategyOptions Strategy { get; init; }

    /// <summary>The weeks of returns behind each decision.</summary>
    public required int Window { get; init; }

    public required int RebalanceWeeks { get; init; }

    /// <summary>Used only to open the account.</summary>
    public required decimal OpeningCash { get; init; }

    public required TradeTerms Terms { get; init; }

    public required FillTime Fill { get; init; }

    /// <summary>A yearly rate, as a fraction, for the statistics.</summary>
    public double RiskFreeRate { get; init; }

    /// <summary>How many prices may be missing inside a window.</summary>
    public int MaxGaps => Window / 10;

    /// <summary>The weeks of prices that a decision may read: a gap at the window's start is filled from before it.</summary>
    public int WeeksRead => Window + 1 + MaxGaps;

    public bool BootstrapsTheta => Strategy is { Model: Model.Drmv, Theta: null };

    public RebalanceOptions For(Model model) => this with { Strategy = Strategy with { Model = model } };
}
