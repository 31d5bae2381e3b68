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
    public static Chart Of(string title, string note, IReadOnlyList<TimeSeries> lines, Func<List<double>, AxisScale> scale, Func<ChartSize, AxisScale> across)
    {
        var up = scale([.. lines.SelectMany(line => line.Points).Select(point => point.Value)]);
        return new(title, note, across, up, () => lines.Reverse().SelectMany(line => Draw(line, up)))
        {
            Legend = lines.Count > 1 ? [.. lines.Select(line => new LegendEntry(line.Name, line.Color, line.Figure))] : [],
        };
    }

    private static IEnumerable<Series> Draw(TimeSeries line, AxisScale up)
    {
        var points = line.Points.Select(point => new DataPoint(point.Week.DayNumber, up.Place(point.Value))).ToList();
        yield return SeriesFactory.Line(line.Color, points);
        if (points.Count <= MaxDots)
        {
            yield return SeriesFactory.Dots(line.Color, points, radius: 2.5);
        }
    }
}
