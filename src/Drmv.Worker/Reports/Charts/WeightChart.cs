using Drmv.Worker.Output;
using OxyPlot;
using OxyPlot.Series;

namespace Drmv.Worker.Reports.Charts;

/// <summary>Draws targets as stacked weights.</summary>
internal static class WeightChart
{
    private const int MaxBars = 40;
    private const int MaxColumns = 110;
    private const double BarWidth = 0.86;

    /// <param name="targets">At least one, oldest first.</param>
    public static Chart OverTime(string title, IReadOnlyList<(DateOnly Week, WeightColumn Column)> targets)
    {
        var bands = WeightBands.Of([.. targets.Select(target => target.Column)]);
        var days = targets.Select(target => (double)target.Week.DayNumber).ToArray();
        var (first, last) = (targets[0].Week, targets[^1].Week);
        var pooled = (targets.Count + MaxColumns - 1) / MaxColumns;
        var columns = targets.Select(target => target.Week).Chunk(pooled).Select(weeks => new AxisTick(
            weeks.Average(week => week.DayNumber), weeks.Length > 1 ? $"{weeks[0]:O} to {weeks[^1]:O}" : $"{weeks[0]:O}"));
        if (targets.Count <= MaxBars)
        {
            var spacing = days.Zip(days.Skip(1), (earlier, later) => later - earlier).DefaultIfEmpty(7).Min();
            return Of(title, "", bands, size => AxisScale.Time(first, last, size, spacing / 2), () => Bars(bands, days, spacing), ReadoutOf(bands, columns, 1));
        }

        var note = pooled > 1 ? $"Each point is the mean of {pooled} targets. " : "";
        return Of(title, note, bands, size => AxisScale.Time(first, last, size), () => Areas(bands, days, pooled), ReadoutOf(bands, columns, pooled));
    }

    /// <summary>One bar for each value of a setting.</summary>
    public static Chart Against(string title, string note, string setting, IReadOnlyList<(string Value, WeightColumn Column)> targets)
    {
        var bands = WeightBands.Of([.. targets.Select(target => target.Column)]);
        var values = targets.Select(target => target.Value).ToList();
        var places = values.Select((_, place) => (double)place).ToArray();
        var longest = values.Max(value => value.Length);
        var readout = ReadoutOf(bands, values.Select((value, place) => new AxisTick(place, value)), 1);
        return Of(title, note, bands, size => AxisScale.Places(setting, values, size.MaxLabels(longest - 1)), () => Bars(bands, places, 1), readout);
    }

    private static Chart Of(string title, string note, List<WeightBand> bands, Func<ChartSize, AxisScale> xAxis, Func<IEnumerable<Series>> series, Readout readout)
    {
        var ranked = bands.Exists(band => band.Color == ChartColor.Other1)
            ? " Greys split the other assets by rank within each target: the thicker the first, the more concentrated it was."
            : "";
        return new(title, $"{note}The legend reads from the bottom up, with mean weights.{ranked}", xAxis, AxisScale.Share, series)
        {
            Legend = bands.ConvertAll(band => new LegendEntry(band.Name, band.Color, DisplayText.Percent(band.Shares.Average(), 1))),
            Readout = readout,
            Height = 260,
        };
    }

    /// <summary>The top layer first, as drawn, and only the layers that have a weight.</summary>
    private static Readout ReadoutOf(List<WeightBand> bands, IEnumerable<AxisTick> columns, int pooled) => new(
        [.. columns],
        [
            .. Enumerable.Reverse(bands).Select(band => new ReadoutSeries(
                band.Name, band.Color, band.Shares.Chunk(pooled).Select(shares => shares.Sum() > 0 ? DisplayText.Percent(shares.Average(), 1) : null))),
        ]);

    private static IEnumerable<Series> Bars(List<WeightBand> bands, double[] places, double spacing) => Stacked(bands).Select(layer =>
        SeriesFactory.Bars(layer.Color, BarWidth * spacing, places.Select((at, column) => (at, layer.Bottom[column], layer.Top[column]))));

    private static IEnumerable<Series> Areas(List<WeightBand> bands, double[] days, int pooled)
    {
        double[] Means(double[] values) => [.. values.Chunk(pooled).Select(chunk => chunk.Average())];
        var places = Means(days);
        (places[0], places[^1]) = (days[0], days[^1]);
        IEnumerable<DataPoint> Edge(double[] heights) => places.Zip(Means(heights), (at, height) => new DataPoint(at, height));
        return Stacked(bands).Select(layer => SeriesFactory.Band(layer.Color, Edge(layer.Top), Edge(layer.Bottom)));
    }

    private static IEnumerable<(ChartColor Color, double[] Bottom, double[] Top)> Stacked(List<WeightBand> bands)
    {
        var bottom = new double[bands[0].Shares.Length];
        foreach (var band in bands)
        {
            double[] top = [.. bottom.Zip(band.Shares, (below, share) => below + share)];
            yield return (band.Color, bottom, top);
            bottom = top;
        }
    }
}
