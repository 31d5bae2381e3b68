using Drmv.Strategy;

namespace Drmv.Worker.Sweeps;

/// <summary>A figure by which the cells of a sweep are compared.</summary>
/// <param name="Key">Its name in JSON.</param>
internal sealed record SweepMetric(string Key, string Label, Func<PerformanceSummary, double?> Read)
{
    public static IReadOnlyList<SweepMetric> All { get; } =
    [
        new("finalWealth", "Final wealth", performance => performance.FinalWealth),
        new("stdWeekly", "Standard deviation", performance => performance.StdWeekly),
        new("sharpe", "Sharpe ratio", performance => performance.Sharpe),
        new("maxDrawdown", "Largest drawdown", performance => performance.MaxDrawdown),
    ];

    public double? Of(GridCell cell) => cell.Result.Performance is { } performance ? Read(performance) : null;

    /// <summary>The change from the unvaried settings, as a fraction of their figure's size. Null where that is 0.</summary>
    public double? Relative(GridCell cell, GridCell baseline) =>
        Of(baseline) is { } reference and not 0 ? (Of(cell) - reference) / Math.Abs(reference) : null;
}
