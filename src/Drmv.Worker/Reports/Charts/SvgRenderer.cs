using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;

namespace Drmv.Worker.Reports.Charts;

/// <summary>Draws a chart with OxyPlot, as SVG that is inlined in a page and takes its colours and font from it.</summary>
internal static partial class SvgRenderer
{
    private const double FontSize = 12;
    private const double CharacterWidth = 8;
    private const double LabelGap = 8;
    private const double Bottom = 48;

    public static string Of(Chart chart, ChartSize size)
    {
        var height = Math.Round(chart.Height * size.HeightFactor) + TopOf(chart) + Bottom;
        var plot = Plot(chart, size);
        var svg = XElement.Parse(SvgExporter.ExportToString(plot, size.Width, height, isDocument: false));

        // Every axis spans its data, so nothing needs clipping, and the clip paths' ids would clash between charts.
        svg.Descendants().Where(element => element.Name.LocalName == "defs").Remove();
        svg.Descendants().Attributes().Where(IsSetByStylesheet).Remove();
        foreach (var attribute in svg.Descendants().Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "style" => Placeholder().Replace(attribute.Value, VariableFor),
                "points" => ExtraDecimals().Replace(attribute.Value, ""),
                _ => attribute.Value,
            };
        }

        // Level text is easier to read than a title turned on its side, and leaves a phone's width to the data.
        svg.AddFirst(new XElement(svg.Name.Namespace + "text", new XAttribute("y", FontSize + 2), chart.YAxis.Title));
        svg.ReplaceAttributes(
            new XAttribute("class", size.Name),
            new XAttribute("viewBox", $"0 0 {size.Width} {height}"),
            new XAttribute("data-plot", $"{plot.PlotArea.Left:0.#} {plot.PlotArea.Top:0.#} {plot.PlotArea.Width:0.#} {plot.PlotArea.Height:0.#}"),
            new XAttribute("role", "img"),
            new XAttribute("aria-label", $"{chart.Title}. {chart.Note}"));
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    private static PlotModel Plot(Chart chart, ChartSize size)
    {
        // A shared minimum margin keeps the charts on a page aligned.
        var labels = CharacterWidth * Math.Max(size.Width > 500 ? 6 : 4, chart.YAxis.Ticks.Max(tick => tick.Label.Length));
        var across = chart.XAxis(size);
        var plot = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFontSize = FontSize,
            Padding = new(0),
            PlotMargins = new(LabelGap + labels, TopOf(chart), LabelGap + Overhang(across, size), Bottom),
            PlotAreaBorderThickness = new(0),
        };
        plot.Axes.Add(new TickedAxis(across)
        {
            Title = across.Title,
            ClipTitle = false,
            Position = AxisPosition.Bottom,
            AxislineStyle = LineStyle.Solid,
            AxislineColor = ChartColor.Axis.Placeholder(),
            TicklineColor = ChartColor.Axis.Placeholder(),
            MajorTickSize = 4,
            AxisTitleDistance = 11,
        });
        plot.Axes.Add(new TickedAxis(chart.YAxis)
        {
            Position = AxisPosition.Left,
            TickStyle = TickStyle.None,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = ChartColor.Grid.Placeholder(),
        });
        foreach (var series in chart.Series())
        {
            plot.Series.Add(series);
        }

        return plot;
    }

    /// <summary>About how far the last label reaches past the end of the axis.</summary>
    private static double Overhang(AxisScale across, ChartSize size)
    {
        const double MinPlotShare = 0.7;
        var last = across.Ticks[^1];
        var room = MinPlotShare * size.Width * (across.Max - last.At) / (across.Max - across.Min);
        return Math.Max(0, (CharacterWidth * last.Label.Length / 2) - room - LabelGap);
    }

    private static double TopOf(Chart chart) => chart.YAxis.Title.Length > 0 ? 34 : 4;

    private static string VariableFor(Match placeholder) => ((ChartColor)byte.Parse(placeholder.Groups[1].ValueSpan, CultureInfo.InvariantCulture)).Css();

    private static bool IsSetByStylesheet(XAttribute attribute) =>
        attribute.Name.LocalName is "clip-path" or "font-family" or "font-size" or "font-weight" or "fill";

    [GeneratedRegex(@"rgb\(1,2,(\d+)\)")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex ExtraDecimals();

    private sealed class TickedAxis : LinearAxis
    {
        private readonly AxisScale scale;

        public TickedAxis(AxisScale scale)
        {
            this.scale = scale;
            Minimum = scale.Min;
            Maximum = scale.Max;
            LabelFormatter = at => scale.Ticks.MinBy(tick => Math.Abs(tick.At - at)).Label;
        }

        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            majorLabelValues = majorTickValues = [.. scale.Ticks.Select(tick => tick.At)];
            minorTickValues = [];
        }
    }
}
