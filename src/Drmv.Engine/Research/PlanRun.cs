using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>The multi-period solution of Wu and Sun (2023) over the last windows of some prices. It is in sample, and places no orders.</summary>
public sealed record PlanRun
{
    private const int TickersShown = 12;

    private PlanRun(WeeklyPrices prices, Plan plan, PerformanceSummary performance) => (Prices, Plan, Performance) = (prices, plan, performance);

    /// <summary>The prices that the windows were cut from.</summary>
    public WeeklyPrices Prices { get; }

    /// <summary>Each period's weights and wealth.</summary>
    public Plan Plan { get; }

    /// <summary>The statistics of the plan's wealth, with each period counted as one week.</summary>
    public PerformanceSummary Performance { get; }

    /// <summary>The plan's own warnings, and the tickers that a period had to leave out.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    private IReadOnlyList<ReturnWindow> Windows { get; init; } = [];

    private BootstrapOptions Bootstrap { get; init; } = new();

    /// <summary>Works out each period's <see cref="MeanBound"/>, which takes a bootstrap of its own.</summary>
    public IReadOnlyList<double> MeanBounds() => [.. Windows.Zip(Plan.Periods, (window, period) => MeanBound.Of(window, period.Allocation.Weights, Bootstrap))];

    /// <summary>Solves a plan whose last period ends with the prices.</summary>
    /// <param name="prices">The history.</param>
    /// <param name="options">The tickers, the window, and a model that <see cref="Planner"/> takes.</param>
    /// <param name="periods">How many consecutive windows to plan over.</param>
    /// <exception cref="MarketDataException">The prices do not fill that many windows.</exception>
    /// <exception cref="AllocationException">There is no proved answer.</exception>
    public static PlanRun Solve(WeeklyPrices prices, RebalanceOptions options, int periods)
    {
        ArgumentNullException.ThrowIfNull(prices);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(periods);
        if ((prices.Weeks - 1) / options.Window is var windows && periods > windows)
        {
            throw new MarketDataException(
                MarketDataFault.BadData,
                $"Too little history in {prices.Source}: the {prices.Weeks} weeks to {prices.LastWeek:O} hold {windows} "
                + $"windows of {options.Window} weeks, not {periods}. Lower Plan.Periods or RebalanceOptions.Window.");
        }

        var view = new PointInTimePrices(prices);
        var universes = Enumerable.Range(1, periods)
            .Select(period => prices.LastWeek.AddDays(-7 * options.Window * (periods - period)))
            .Select(week => Universe.Of(view.Through(week), options, week) is { Window: not null } universe
                ? universe
                : throw Universe.TooLittleHistory(view, options, week))
            .ToList();
        var returnWindows = universes.ConvertAll(universe => universe.Window!);
        var plan = Planner.Solve(returnWindows, options.Strategy);
        string[] trend = options.TrendCash > 0 ? ["RebalanceOptions.TrendCash is left out: a plan is always fully invested."] : [];
        var leftOut = universes.SelectMany(universe => universe.Excluded).GroupBy(left => left.Reason, left => left.Ticker)
            .Select(alike => $"Left out of one period or more ({alike.Key}): {FirstFew([.. alike.Distinct()])}.");
        var returns = plan.Periods.Select(period => period.Allocation.ExpectedReturn);
        var rates = options.HasCashRate ? plan.Periods.Select(period => CashRate.MeanOf(options, view, period.AsOf, options.Window)).ToArray() : null;
        var stale = CashRate.StaleWarnings(options, view, prices.LastWeek, periods * options.Window);
        return new(prices, plan, new RiskFreeRates(options.RiskFreeRate, rates).Summarize([.. returns]))
        {
            Windows = returnWindows,
            Bootstrap = options.Strategy.Bootstrap,
            Warnings = [.. plan.Warnings, .. trend, .. plan.Periods.SelectMany(period => period.Allocation.Warnings).Distinct(), .. leftOut, .. stale],
        };
    }

    private static string FirstFew(string[] tickers) =>
        string.Join(", ", tickers.Take(TickersShown)) + (tickers.Length > TickersShown ? $" and {tickers.Length - TickersShown} more" : "");
}
