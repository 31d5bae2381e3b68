using OxyPlot;

namespace Drmv.Worker.Reports.Charts;

/// <summary>A colour by its role. The stylesheet has a variable of each name, with a light and a dark value.</summary>
internal enum ChartColor : byte
{
    Grid,
    Axis,
    Surface,
    Equal,
    Benchmark,
    Cash,
    Model1,
    Model2,
    Model3,
    Model4,
    Model5,
    Band1,
    Band2,
    Band3,
    Band4,
    Band5,
    Band6,
    Band7,
    Band8,
    Band9,
    Other1,
    Other2,
    Other3,
    Other4,
}

internal static class ChartColorExtensions
{
    /// <summary>OxyPlot knows only fixed colours. This one is a placeholder until <see cref="SvgRenderer"/> swaps it for the variable.</summary>
    public static OxyColor Placeholder(this ChartColor color) => OxyColor.FromRgb(1, 2, (byte)color);

    public static string Css(this ChartColor color) => $"var(--{color.Name()})";
}
