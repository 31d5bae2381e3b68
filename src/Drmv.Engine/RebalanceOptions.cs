using System.Runtime.CompilerServices;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine;

/// <summary>What decides and trades a week. The defaults are the paper's.</summary>
public sealed record RebalanceOptions
{
    /// <summary>A price that has not moved for so many weeks is taken to be a dead stock's last one, repeated.</summary>
    public const int UnmovedWeeks = 8;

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

    /// <summary>Money that is paid into a simulated account every <see cref="ContributionWeeks"/> after its opening.</summary>
    public decimal Contribution { get; init => field = value >= 0 ? value : throw OutOfRange(value); }

    /// <summary>The weeks between contributions.</summary>
    public int ContributionWeeks { get; init => field = value >= 1 ? value : throw OutOfRange(value); } = 4;

    /// <summary>The share of the account that is set aside while the window's mean return is below the cash rate.</summary>
    public double TrendCash { get; init => field = value is >= 0 and <= 1 ? value : throw OutOfRange(value); }

    /// <summary>A yearly cash rate, as a fraction, which cash does not earn. <see cref="CashRates"/> or <see cref="CashFund"/> replaces it.</summary>
    public double RiskFreeRate { get; init; }

    /// <summary>The cash rate through time, which a simulated account's cash earns.</summary>
    public RateHistory? CashRates { get; init; }

    /// <summary>A bill fund among the prices. Its return is the cash rate, and it holds what is set aside. It is never an asset.</summary>
    public string? CashFund { get; init; }

    /// <summary>A ticker to compare with. It is an asset only if <see cref="Tickers"/> names it.</summary>
    public string? Benchmark { get; init; }

    /// <summary>Where set, an asset takes part only in the weeks when it is in this index.</summary>
    public IndexMembership? Members { get; init; }

    /// <summary>Tickers whose price may rightly stand still for weeks.</summary>
    public IReadOnlyList<string> SteadyPrices { get; init; } = [];

    /// <summary>Whether the cash rate changes through time.</summary>
    public bool HasCashRate => CashRates is not null || CashFund is not null;

    /// <summary>The weeks of prices that a decision may read: a gap at the window's start is filled from before it.</summary>
    public int WeeksRead => Math.Max(Window + 1 + MaxGaps, UnmovedWeeks + 1);

    /// <summary>Whether θ is estimated each week.</summary>
    public bool BootstrapsTheta => Strategy.Theta is null && Strategy.ActiveModel.Features.HasFlag(ModelFeatures.Radius);

    /// <summary>How many prices may be missing inside a window.</summary>
    internal int MaxGaps => Window / 10;

    /// <summary>The same options with a built-in model.</summary>
    public RebalanceOptions For(Model model) => For(PortfolioModels.Of(model));

    /// <summary>The same options with any model, built-in or custom.</summary>
    public RebalanceOptions For(IPortfolioModel model) => this with { Strategy = Strategy.For(model) };

    /// <summary>The tickers that may take part in a decision on these prices.</summary>
    public IReadOnlyList<string> AssetsIn(WeeklyPrices prices) =>
        [.. (Tickers.Count > 0 ? Tickers : prices.Assets.Select(asset => asset.Ticker)).Where(ticker => !IsOnlyForReference(ticker))];

    internal bool IsCashFund(string ticker) => ticker.Equals(CashFund, StringComparison.OrdinalIgnoreCase);

    internal bool IsOnlyForReference(string ticker) =>
        IsCashFund(ticker) || (Tickers.Count == 0 && ticker.Equals(Benchmark, StringComparison.OrdinalIgnoreCase));

    private static ArgumentOutOfRangeException OutOfRange(object value, [CallerMemberName] string option = "") =>
        new(option, value, $"RebalanceOptions.{option} is out of range.");
}
