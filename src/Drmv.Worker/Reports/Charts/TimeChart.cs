using OxyPlot;
using OxyPlot.Series;

namespace Drmv.Worker.Reports.Charts;

/// <summary>Values over time.</summary>
/// <param name="Figure">Shown beside the name in the legend.</param>
internal sealed record TimeSeries(string Name, ChartColor Color, IReadOnlyList<(DateOnly Week, double Value)> Points, string? Figure = null);

/// <summary>Draws lines over time.</summary>
internal static class TimeChart
{
    private const int MaxDots = 40;

    /// <param name="lines">The first is drawn on top.</param>
    /// <param name="scale">Makes the vertical axis from all the values.</param>
    /// <param name="format">Writes a value for the read-out.</param>
    public static Chart Of(
        string title, string note, IReadOnlyList<TimeSeries> lines, Func<List<double>, AxisScale> scale, Func<ChartSize, AxisScale> xAxis, Func<double, string> format)
    {
        var yAxis = scale([.. lines.SelectMany(line => line.Points).Select(point => point.Value)]);
        var weeks = lines.SelectMany(line => line.Points).Select(point => point.Week).Distinct().Order().ToList();
        ReadoutSeries ValuesOf(TimeSeries line)
        {
            var values = line.Points.ToDictionary(point => point.Week, point => format(point.Value));
            return new(line.Name, line.Color, weeks.Select(week => values.GetValueOrDefault(week)));
        }

        return new(title, note, xAxis, yAxis, () => lines.Reverse().SelectMany(line => Draw(line, yAxis)))
        {
            Legend = lines.Count > 1 ? [.. lines.Select(line => new LegendEntry(line.Name, line.Color, line.Figure))] : [],
            Readout = new(weeks.ConvertAll(week => new AxisTick(week.DayNumber, $"{week:O}")), [.. lines.Select(ValuesOf)]),
        };
    }

    private static IEnumerable<Series> Draw(TimeSeries line, AxisScale yAxis)
    {
        var points = line.Points.Select(point => new DataPoint(point.Week.DayNumber, yAxis.Place(point.Value))).ToList();
        yield return SeriesFactory.Line(line.Color, points);
        if (points.Count <= MaxDots)
        {
            yield return SeriesFactory.Dots(line.Color, points, radius: 2.5);
        }
    }
}
