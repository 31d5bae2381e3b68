using System.Text.Json.Nodes;
using Drmv.Worker.Output;

namespace Drmv.Worker.Reports.Charts;

/// <summary>The values that a chart shows under the pointer.</summary>
/// <param name="Columns">The places on the horizontal axis that have values, and their headings.</param>
internal sealed record Readout(IReadOnlyList<AxisTick> Columns, IReadOnlyList<ReadoutSeries> Series)
{
    /// <summary>What readout.js reads. Places are fractions of the axis, so they serve a drawing of any width.</summary>
    public string ToJson(AxisScale axis) => new JsonObject
    {
        ["places"] = Json.Array(Columns, column => Math.Round((column.At - axis.Min) / (axis.Max - axis.Min), 5)),
        ["labels"] = Json.Array(Columns.Select(column => column.Label)),
        ["series"] = Json.Array(Series, series => new JsonObject
        {
            ["name"] = series.Name,
            ["color"] = series.Color.Css(),
            ["values"] = Json.Array(series.Values, value => value),
        }),
    }.ToJsonString();
}

/// <param name="Values">One for each column, as text. Null where the series has none.</param>
internal sealed record ReadoutSeries(string Name, ChartColor Color, IEnumerable<string?> Values);
