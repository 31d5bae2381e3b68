using OxyPlot.Series;

namespace Drmv.Worker.Reports.Charts;

/// <summary>A chart, ready to be drawn at any width.</summary>
/// <param name="Note">What it shows, in a sentence or two. It is also the picture's text alternative.</param>
/// <param name="XAxis">The horizontal axis, given the room that it has.</param>
/// <param name="Series">Creates new series on each call, since OxyPlot cannot share one between plots.</param>
internal sealed record Chart(string Title, string Note, Func<ChartSize, AxisScale> XAxis, AxisScale YAxis, Func<IEnumerable<Series>> Series)
{
    public IReadOnlyList<LegendEntry> Legend { get; init; } = [];

    public Readout? Readout { get; init; }

    /// <summary>The height of the plot area in the wide drawing, in pixels.</summary>
    public int Height { get; init; } = 170;
}

internal sealed record LegendEntry(string Name, ChartColor Color, string? Figure = null);

/// <summary>Scaling one drawing down to a phone would shrink its text too, so each chart is drawn twice.</summary>
/// <param name="Characters">How much text fits along the horizontal axis.</param>
internal sealed record ChartSize(string Name, int Width, double HeightFactor, int Characters)
{
    public static IReadOnlyList<ChartSize> All { get; } = [new("wide", 920, 1, 100), new("narrow", 330, 0.8, 40)];

    public int MaxLabels(int length) => Math.Max(1, Characters / (length + 3));
}
