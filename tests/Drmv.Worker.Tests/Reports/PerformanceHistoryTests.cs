using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Reports;

namespace Drmv.Worker.Tests.Reports;

public sealed class PerformanceHistoryTests
{
    // The equity leaps in the third week because of a deposit. The second week's turnover is the first purchase.
    private static readonly WeekRecord[] Weeks =
    [
        Week(new(2024, 12, 13), equity: 100, earned: null, turnover: 0, costs: 0),
        Week(new(2024, 12, 20), equity: 125, earned: 0.25, turnover: 0.5, costs: 2),
        Week(new(2024, 12, 27), equity: 9000, earned: -0.5, turnover: 0.25, costs: 1),
        Week(new(2025, 1, 3), equity: 13_500, earned: 0.5, turnover: 0, costs: 0),
    ];

    private static readonly PerformanceHistory Sample = new("sample", default, Weeks, AccountStatistics.Of(Weeks, riskFreeRate: 0));

    [Fact]
    public void Wealth_follows_the_returns_and_not_the_equity() =>
        Assert.Equal([1, 1.25, 0.625, 0.9375], Sample.Wealth().Select(point => point.Value));

    [Fact]
    public void Drawdown_is_the_fall_from_the_peak() => Assert.Equal([0, 0, -0.5, -0.25], Sample.Drawdown().Select(point => point.Value));

    [Fact]
    public void Turnover_is_yearly_and_leaves_out_the_first_purchase() => Assert.Equal([13, 6.5], Sample.Turnover().Select(point => point.Value));

    [Fact]
    public void Costs_add_up() => Assert.Equal([0, 2, 3, 3], Sample.CostsSoFar().Select(point => point.Value));

    [Fact]
    public void A_week_counts_in_the_year_of_its_friday() =>
        Assert.Equal([new(2024, -0.375, Weeks: 2, IsWhole: false), new YearReturn(2025, 0.5, Weeks: 1, IsWhole: false)], Sample.Years());

    private static WeekRecord Week(DateOnly week, decimal equity, double? earned, double turnover, decimal costs) =>
        new(new(week, equity, 0, earned, turnover, costs), WeekStatus.OffWeek);
}
