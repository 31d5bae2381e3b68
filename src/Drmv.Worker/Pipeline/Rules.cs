using Drmv.MarketData;
using Drmv.Strategy;
using Drmv.Worker.Trading;
using Drmv.Worker.Trading.Sizing;

namespace Drmv.Worker.Pipeline;

/// <summary>The settings that decide and trade a week.</summary>
internal sealed record Rules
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

    /// <summary>How many prices may be missing inside a window.</summary>
    public int MostGaps => Window / 10;

    /// <summary>The weeks of prices that a decision may read: a gap at the window's start is filled from before it.</summary>
    public int WeeksRead => Window + 1 + MostGaps;

    public bool BootstrapsTheta => Strategy is { Model: Model.Drmv, Theta: null };

    public Rules For(Model model) => this with { Strategy = Strategy with { Model = model } };
}
