using System.Text.Json.Nodes;
using Drmv.Engine;
using Drmv.Engine.Research;
using Drmv.Worker.Output;
using Drmv.Worker.Sweeps;

namespace Drmv.Worker.Reports.Charts;

/// <summary>The charts that only a backtest, a plan or a sweep has.</summary>
internal static class ResearchCharts
{
    private const string RadiusScale = "Strategy:Bootstrap:Scale";
    private const string Compounding = "Early periods lean to the highest means, because their gains compound through every later one.";

    /// <summary>Each model's difference from equal weight, with its interval. Null where none could be tested.</summary>
    public static Chart? Intervals(BacktestResult result)
    {
        var tested = PerformanceHistory.Of(result).Zip(result.Runs, (history, run) => (History: history, Test: run.IsEqualWeight ? null : run.VersusEqual.Test))
            .Where(model => model.Test is not null)
            .Reverse()
            .ToList();
        if (tested.Count == 0)
        {
            return null;
        }

        var reach = Math.Max(0.01, tested.Max(model => Math.Max(-model.Test!.Low, model.Test.High)));
        var up = AxisScale.Places("", tested.ConvertAll(model => model.History.Name), tested.Count);
        return new(
            "Difference in Sharpe ratio",
            "The dot is the estimate, and the bar its 95% interval. A bar that crosses zero could be luck.",
            size => AxisScale.Number("Yearly ratio, minus equal's", [-reach, reach], size.MaxLabels(7)),
            up,
            () => tested.SelectMany((model, row) => new[]
            {
                SeriesFactory.Line(model.History.Color, [new(model.Test!.Low, row), new(model.Test.High, row)], thickness: 3),
                SeriesFactory.Dots(model.History.Color, [new(model.Test.Difference, row)], radius: 6),
            }).Prepend(SeriesFactory.Line(ChartColor.Equal, [new(0, up.Min), new(0, up.Max)])))
        {
            Height = 10 + (26 * tested.Count),
        };
    }

    public static IEnumerable<Chart> Plan(PlanRun run, RebalanceOptions options)
    {
        var periods = run.Plan.Periods;
        var weights = WeightChart.OverTime("Weights by period", [.. periods.Select(period => (period.AsOf, new WeightColumn(period.Allocation)))]);
        yield return options.Strategy.ReturnFloor is null && periods.Count > 1
            ? weights with { Note = $"{Compounding} {weights.Note}" }
            : weights;
        if (periods.Any(period => period.Allocation.Theta > 0))
        {
            yield return HistoryCharts.RadiusChart(
                [.. periods.Select(period => (period.AsOf, period.Allocation.Theta))], ChartColor.Model1, weights.XAxis);
        }

        yield return TimeChart.Of(
            "Wealth",
            "At each period's end, in sample: a period earns its own window's mean weekly return once.",
            [new("Wealth", ChartColor.Model1, [.. periods.Select(period => (period.AsOf, period.Wealth))])],
            values => AxisScale.Wealth([.. values, 1]),
            weights.XAxis,
            value => DisplayText.Fixed(value, 4));
    }

    /// <summary>The last target against each varied setting in turn, the radius first.</summary>
    public static IEnumerable<Chart> LastWeights(GridResult sweep)
    {
        var anchors = sweep.Axes.Select((_, axis) => Anchor(sweep, axis)).ToList();
        foreach (var (index, axis) in sweep.Axes.Index().OrderByDescending(axis => axis.Item.Path is "Strategy:Theta" or RadiusScale))
        {
            var others = Enumerable.Range(0, sweep.Axes.Count).Where(other => other != index).ToList();
            var cells = sweep.Cells
                .Where(cell => cell.Result.LastAllocation is not null && others.TrueForAll(other => cell.Values[other] == anchors[other]))
                .ToList();
            if (cells.Count == 0)
            {
                continue;
            }

            var isScaled = axis.Path == RadiusScale && cells.Exists(cell => cell.Result.LastAllocation!.Theta > 0);
            var setting = isScaled || axis.Path == "Strategy:Theta" ? "θ" : axis.Name();
            var held = string.Concat(others.Select(other => $"{sweep.Axes[other].Name()} is {anchors[other]}. "));
            yield return WeightChart.Against(
                $"{(sweep.Period is null ? "The last period's weights" : "The last target")} against {setting}",
                (isScaled ? $"θ is the bootstrapped radius times {axis.Name()}. " : "") + held,
                setting == "θ" ? "θ, in squared weekly returns" : setting,
                cells.ConvertAll(cell => (
                    isScaled ? ReportText.Theta(cell.Result.LastAllocation!.Theta) : cell.Values[index],
                    new WeightColumn(cell.Result.LastAllocation!, cell.Result.LastCashWeight))));
        }
    }

    /// <summary>The value at which an axis is held while another varies: the unvaried one, or else its middle one.</summary>
    private static string Anchor(GridResult sweep, int index)
    {
        var axis = sweep.Axes[index];
        var unvaried = SweepAxis.ValueAt(sweep.Baseline.Portfolio.Effective, axis.Path);
        bool IsBaseline(GridCell cell) => JsonNode.DeepEquals(SweepAxis.ValueAt(cell.Portfolio.Effective, axis.Path), unvaried);
        return sweep.Cells.FirstOrDefault(IsBaseline)?.Values[index] ?? axis.Values[axis.Values.Count / 2];
    }
}
