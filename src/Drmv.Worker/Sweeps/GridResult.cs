using Drmv.Engine.Research;
using Drmv.MarketData;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Sweeps;

/// <summary>A sweep's results, each with the settings that gave it.</summary>
/// <param name="PlanPeriods">Set for a sweep of plans.</param>
internal sealed record GridResult(SweepResult Result, int? PlanPeriods, IReadOnlyList<SweepAxis> Axes, GridCell Baseline, IReadOnlyList<GridCell> Cells)
{
    public WeeklyPrices Prices => Result.Prices;

    /// <summary>Set for a sweep of backtests.</summary>
    public BacktestPeriod? Period => Result.Period;

    public GridCell? Best => Result.Best is { } best ? CellOf(best) : null;

    public GridCell CellOf(SweepCell result) => Cells.Prepend(Baseline).First(cell => cell.Result == result);
}

/// <param name="Values">One for each axis. Empty for the unvaried settings.</param>
internal sealed record GridCell(IReadOnlyList<string> Values, PortfolioSettings Portfolio, SweepCell Result);
