using OxyPlot;
using OxyPlot.Series;

namespace Drmv.Worker.Reports.Charts;

/// <summary>The few kinds of series that the charts are made of, in one style.</summary>
internal static class SeriesFactory
{
    public static Series Line(ChartColor color, IEnumerable<DataPoint> points, double thickness = 1.5)
    {
        var line = new LineSeries { Color = color.Placeholder(), StrokeThickness = thickness, LineJoin = LineJoin.Round, MinimumSegmentLength = 1 };
        line.Points.AddRange(points);
        return line;
    }

    public static Series Dots(ChartColor color, IEnumerable<DataPoint> points, double radius = 3)
    {
        var dots = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerFill = color.Placeholder(), MarkerSize = radius };
        dots.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        return dots;
    }

    public static Series Band(ChartColor color, IEnumerable<DataPoint> top, IEnumerable<DataPoint> bottom)
    {
        var band = new AreaSeries { Fill = color.Placeholder(), Color = ChartColor.Surface.Placeholder(), StrokeThickness = 0.4, MinimumSegmentLength = 0 };
        band.Points.AddRange(top);
        band.Points2.AddRange(bottom);
        return band;
    }

    public static Series Bars(ChartColor color, double width, IEnumerable<(double At, double From, double To)> bars)
    {
        var series = new RectangleBarSeries { FillColor = color.Placeholder(), StrokeThickness = 0 };
        foreach (var (at, from, to) in bars.Where(bar => bar.From != bar.To))
        {
            series.Items.Add(new(at - (width / 2), from, at + (width / 2), to));
        }

        return series;
    }
}
