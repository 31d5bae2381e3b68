using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Strategy;
using Drmv.Worker.Prices;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Research;

/// <summary>The paper's multi-period solution over the last windows of some prices.</summary>
/// <param name="Performance">Of the plan's wealth from period to period, in sample.</param>
internal sealed record PlanRun(PortfolioSettings Portfolio, WeeklyPrices Prices, Plan Plan, PerformanceSummary Performance)
{
    /// <summary>The plan's own warnings, and the tickers that a period had to leave out.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static PriceRange RangeOf(RebalanceOptions rules, int periods, DateOnly? asOf) => new()
    {
        To = asOf is { } day ? rules.Calendar.WeekAsOf(day) : null,
        LastWeeks = ((periods - 1) * rules.Window) + rules.WeeksRead,
    };

    public static PlanRun Solve(PortfolioSettings portfolio, WeeklyPrices table, int periods)
    {
        var rules = portfolio.Rules;
        if (rules.Strategy.Model is not (Model.Drmv or Model.Mv))
        {
            throw new DrmvException(ExitCode.BadUsage, $"A plan solves drmv or mv, and {rules.Strategy.Model.Name()} has no multi-period form. Change --model.");
        }

        if (periods > (table.Weeks - 1) / rules.Window)
        {
            throw new MarketDataException(
                MarketDataFault.BadData,
                $"Too little history in {table.Source}: the {table.Weeks} weeks to {table.LastWeek:O} hold {(table.Weeks - 1) / rules.Window} "
                + $"windows of {rules.Window} weeks, not {periods}. Lower --periods or Strategy:Window.");
        }

        var prices = new PointInTimePrices(table);
        var universes = Enumerable.Range(1, periods)
            .Select(period => table.LastWeek.AddDays(-7 * rules.Window * (periods - period)))
            .Select(week => Universe.Of(prices.Through(week), rules, week) is { Window: not null } universe ? universe : throw Universe.TooLittleHistory(prices, rules, week))
            .ToList();
        var plan = Planner.Solve(universes.ConvertAll(universe => universe.Window!), rules.Strategy);
        var leftOut = universes.SelectMany(universe => universe.Excluded).GroupBy(left => left.Reason, left => left.Ticker)
            .Select(alike => $"Left out of one period or more ({alike.Key}): {ListText.Of(alike.Distinct())}.");
        var returns = plan.Periods.Select(period => period.Allocation.ExpectedReturn);
        return new(portfolio, table, plan, PerformanceSummary.Of([.. returns], portfolio.Rules.RiskFreeRate))
        {
            Warnings = [.. plan.Warnings, .. plan.Periods.SelectMany(period => period.Allocation.Warnings).Distinct(), .. leftOut],
        };
    }
}
