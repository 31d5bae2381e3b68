using Drmv.Engine.Pipeline;

namespace Drmv.Worker;

/// <summary>The warning that trading takes more than 2% of the equity a year.</summary>
internal static class HighCosts
{
    /// <summary>A live account is judged on its last year, so that the warning ends once its cause is mended.</summary>
    public const int RecentWeeks = 52;

    /// <summary>In fewer weeks, one large trade could pass for a habit.</summary>
    private const int MinWeeks = 4;

    public static string? Warning(AccountStatistics statistics) => statistics.CostRate > AccountStatistics.HighCostRate
        ? $"Trading costs take {100 * statistics.CostRate:0.0}% of the equity a year, which is over {100 * AccountStatistics.HighCostRate:0}%. "
            + "Trade less, with Account:DriftBand, Account:MinTrade or Strategy:RebalanceWeeks, or check Account:CostBps and Account:Commission."
        : null;

    /// <param name="weeks">A live account's latest weeks, oldest first.</param>
    public static string? Warning(IReadOnlyList<WeekRecord> weeks) =>
        weeks.Count > MinWeeks ? Warning(AccountStatistics.Of([.. weeks.TakeLast(RecentWeeks + 1)], riskFreeRate: 0)) : null;
}
