using OxyPlot;
using OxyPlot.Series;

namespace Drmv.Worker.Reports.Charts;

/// <summary>Values over time.</summary>
/// <param name="Figure">Stands beside the name in the legend.</param>
internal sealed record Line(string Name, Ink Ink, IReadOnlyList<(DateOnly Week, double Value)> Points, string? Figure = null);

/// <summary>Draws lines over time.</summary>
internal static class TimeChart
{
    private const int MaxDots = 40;

    /// <param name="lines">The first is drawn on top.</param>
    /// <param name="scale">Makes the vertical axis from all the values.</param>
    public static Chart Of(string title, string note, IReadOnlyList<Line> lines, Func<List<double>, Scale> scale, Func<ChartSize, Scale> across)
    {
        var up = scale([.. lines.SelectMany(line => line.Points).Select(point => point.Value)]);
        return new(title, note, across, up, () => lines.Reverse().SelectMany(line => Draw(line, up)))
        {
            Legend = lines.Count > 1 ? [.. lines.Select(line => new LegendEntry(line.Name, line.Ink, line.Figure))] : [],
        };
    }

    private static IEnumerable<Series> Draw(Line line, Scale up)
    {
        var points = line.Points.Select(point => new DataPoint(point.Week.DayNumber, up.Place(point.Value))).ToList();
        yield return Marks.Line(line.Ink, points);
        if (points.Count <= MaxDots)
        {
            yield return Marks.Dots(line.Ink, points, radius: 2.5);
        }
    }
}
