using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Drmv.Bench.Evidence;

/// <summary>Draws each preset's lead on each set, as a file that stands alone.</summary>
internal static class EvidenceChart
{
    private static readonly (string Color, MarkerType Marker)[] Styles =
        [("#8a93a0", MarkerType.Square), ("#009e73", MarkerType.Triangle), ("#0072b2", MarkerType.Circle), ("#d55e00", MarkerType.Diamond)];

    /// <summary>The presets' outcomes by set, in the order of the lead of the preset that is recommended.</summary>
    public static List<IGrouping<MarketSet, Outcome>> WorstFirst(IEnumerable<Outcome> outcomes) =>
    [
        .. outcomes.Where(outcome => Rule.Presets.Contains(outcome.Rule))
            .GroupBy(outcome => outcome.Set)
            .OrderBy(rules => rules.Single(outcome => outcome.Rule.Name == "balanced").Lead),
    ];

    public static void Write(string path, List<Outcome> outcomes)
    {
        var sets = WorstFirst(outcomes);
        var grid = OxyColor.Parse("#e9ecf0");
        var plot = new PlotModel
        {
            Background = OxyColors.White,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            PlotAreaBorderColor = grid,
            PlotMargins = new(160, double.NaN, 16, double.NaN),
        };
        var names = new CategoryAxis
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            IsTickCentered = true,
            TickStyle = TickStyle.None,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = grid,
        };
        names.Labels.AddRange(sets.Select(rules => rules.Key.Name));
        plot.Axes.Add(names);
        plot.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Title = "Yearly Sharpe ratio, less equal weight's. Left of the line is a loss.",
            MinimumPadding = 0.04,
            MaximumPadding = 0.04,
            MajorStep = 0.1,
            MinorTickSize = 0,
            AxisTitleDistance = 10,
            StringFormat = "+0.0;−0.0;0",
        });
        plot.Annotations.Add(new LineAnnotation { Type = LineAnnotationType.Vertical, LineStyle = LineStyle.Solid, Color = OxyColors.Black });
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopCenter,
            LegendPadding = 20,
            LegendItemSpacing = 36,
            LegendOrientation = LegendOrientation.Horizontal,
        });
        foreach (var (rule, (color, marker)) in Rule.Presets.Zip(Styles))
        {
            var dots = new ScatterSeries { Title = rule.Name, MarkerType = marker, MarkerFill = OxyColor.Parse(color), MarkerSize = 4.5 };
            dots.Points.AddRange(sets.Select((rules, row) => new ScatterPoint(Math.Round(rules.Single(outcome => outcome.Rule == rule).Lead, 3), row)));
            plot.Series.Add(dots);
        }

        File.WriteAllText(path, SvgExporter.ExportToString(plot, 800, 130 + (20 * sets.Count), isDocument: true).TrimStart('\uFEFF').ReplaceLineEndings("\n"));
    }
}
