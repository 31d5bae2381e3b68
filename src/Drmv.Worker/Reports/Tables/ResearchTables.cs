using Drmv.Engine.Research;
using Drmv.Strategy;
using Drmv.Worker.Output;
using Drmv.Worker.Sweeps;

namespace Drmv.Worker.Reports.Tables;

/// <summary>The tables of plans and sweeps.</summary>
internal static class ResearchTables
{
    /// <summary>The smallest change that can get the deepest shade, so that noise never looks like a finding.</summary>
    private const double MinFullShade = 0.02;

    public static ReportTable Periods(Plan plan) => new(
        "Every period",
        [TableColumn.Label("Period ends"), "θ", "Wealth", "Gap", TableColumn.Prose("Largest weights")],
        [
            .. plan.Periods.Select(period => (TableCell[])
            [
                $"{period.AsOf:O}",
                ReportText.Theta(period.Allocation.Theta),
                DisplayText.Fixed(period.Wealth, 4),
                DisplayText.Small(period.Allocation.Gap),
                ReportText.Largest(DisplayText.Targets(period.Allocation)),
            ]),
        ])
    {
        RowsShown = 0,
    };

    public static ReportTable LastWeights(PlanPeriod last)
    {
        var largest = last.Allocation.Weights.Max();
        TableCell Weight(double weight) => new(DisplayText.Percent(weight)) { Bar = weight / largest };
        return new(
            "The last period's weights",
            [TableColumn.Label("Ticker"), "Weight"],
            [.. DisplayText.Targets(last.Allocation).Select(target => (TableCell[])[target.Ticker, Weight(target.Weight)])])
        {
            Note = $"The one-period answer for the window that ends on {last.AsOf:O}.",
            RowsShown = 15,
        };
    }

    /// <summary>
    /// With one axis, a single map of its values by the figures. With more, a map for each figure, with the last axis across and
    /// every combination of the others down.
    /// </summary>
    public static IEnumerable<ReportTable> HeatMaps(GridResult sweep)
    {
        if (sweep.Axes is [var only])
        {
            var shades = SweepMetric.All.Select(figure => Shader(sweep, figure)).ToList();
            return
            [
                new(
                    $"Against {only.Name()}",
                    [TableColumn.Label(only.Name()), .. SweepMetric.All.Select(figure => new TableColumn(figure.Label))],
                    [.. sweep.Cells.Select(cell => (TableCell[])[cell.Values[0], .. shades.Select(shade => shade(cell))])]),
            ];
        }

        var across = sweep.Axes[^1];
        var rows = sweep.Cells.Chunk(across.Values.Count);
        var down = string.Join(", ", sweep.Axes.SkipLast(1).Select(axis => axis.Name()));
        var corner = string.Join(", ", sweep.Axes.SkipLast(1).Select(axis => axis.Path.Split(':')[^1]));
        return SweepMetric.All.Select(figure => (Figure: figure, Shade: Shader(sweep, figure))).Select(map => new ReportTable(
            map.Figure.Label,
            [TableColumn.Label(corner), .. across.Values.Select(value => new TableColumn(value))],
            [.. rows.Select(row => (TableCell[])[string.Join(", ", row[0].Values.SkipLast(1)), .. row.Select(map.Shade)])])
        {
            Note = $"{down} down, {across.Name()} across. Unvaried: {DisplayText.Fixed(map.Figure.Of(sweep.Baseline), 4)}.",
        });
    }

    public static ReportTable Picks(GridResult sweep, WalkForward walk) => new(
        "Each year's pick",
        [TableColumn.Label("From"), TableColumn.Prose("Settings")],
        [.. walk.Picks.Select(pick => (TableCell[])[$"{pick.From:O}", sweep.NameOf(sweep.CellOf(pick.Cell))])])
    {
        RowsShown = 8,
    };

    /// <summary>The cells that have no answer, skipped some weeks or left a limit out, one row for each cause.</summary>
    public static ReportTable Problems(GridResult sweep) => new(
        "Cells with problems",
        [TableColumn.Prose("Cells"), TableColumn.Prose("What happened")],
        [
            .. sweep.Cells.Prepend(sweep.Baseline)
                .SelectMany(ProblemsOf, (cell, problem) => (TableCell: cell, Problem: problem))
                .GroupBy(found => found.Problem, found => found.TableCell)
                .Select(alike => (TableCell[])[ListText.Of(alike.Select(cell => $"({sweep.NameOf(cell)})")), SettingNames.Reword(alike.Key)]),
        ])
    {
        RowsShown = 6,
    };

    private static IEnumerable<string> ProblemsOf(GridCell cell) => cell switch
    {
        { Result.Failure: { } failure } => [failure],
        { Result.Statistics.SkippedWeeks: > 0 and var skipped } => [$"Skipped {ReportText.Count(skipped, "week")}."],
        _ => cell.Result.Warnings,
    };

    private static Func<GridCell, TableCell> Shader(GridResult sweep, SweepMetric figure)
    {
        var full = sweep.Cells.Select(cell => Math.Abs(figure.Relative(cell, sweep.Baseline) ?? 0)).Append(MinFullShade).Max();
        var better = figure.Key is "stdWeekly" or "maxDrawdown" ? -1 : 1;
        return cell => cell.Result.Failure is not null ? "no answer" : new TableCell(ReportText.Change(figure.Relative(cell, sweep.Baseline)))
        {
            Detail = DisplayText.Fixed(figure.Of(cell), 4),
            Heat = better * (figure.Relative(cell, sweep.Baseline) ?? 0) / full,
        };
    }
}
