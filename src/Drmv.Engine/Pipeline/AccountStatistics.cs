using Drmv.Engine.Accounting;
using Drmv.Strategy;

namespace Drmv.Engine.Pipeline;

/// <summary>The figures of an account's history, which starts with the week of the first purchase.</summary>
/// <param name="Returns">One for each week after the first, time-weighted and after costs.</param>
/// <param name="Performance">The statistics of those returns.</param>
/// <param name="Turnover">One-way and yearly, without the first purchase. Null before there is a return.</param>
/// <param name="Costs">In money: those that fall in the returns, so not the last week's trades'.</param>
/// <param name="SkippedWeeks">Among the weeks whose decision was followed by a return.</param>
/// <param name="MaxGap">The largest gap of any proved decision.</param>
public sealed record AccountStatistics(
    IReadOnlyList<double> Returns, PerformanceSummary Performance, double? Turnover, decimal Costs, int SkippedWeeks, double? MaxGap)
{
    /// <summary>Works out the figures of consecutive weeks.</summary>
    public static AccountStatistics Of(IReadOnlyList<WeekRecord> weeks, double riskFreeRate)
    {
        double[] returns = [.. weeks.Select(week => week.Valuation.Return).OfType<double>()];
        var turnover = weeks.Select(week => week.Valuation.Turnover).SkipWhile(traded => traded == 0).Skip(1).Sum();
        return new(
            returns,
            PerformanceSummary.Of(returns, riskFreeRate),
            returns.Length > 0 ? turnover * 52 / returns.Length : null,
            weeks.Sum(week => week.Valuation.Costs),
            weeks.SkipLast(1).Count(week => week.Status == WeekStatus.Skipped),
            weeks.Max(week => week.Decision?.Allocation is { IsProved: true } proved ? proved.Gap : (double?)null));
    }
}
