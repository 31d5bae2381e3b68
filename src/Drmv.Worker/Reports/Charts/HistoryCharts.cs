using Drmv.Worker.Output;

namespace Drmv.Worker.Reports.Charts;

/// <summary>The charts of one or more histories over the same weeks.</summary>
/// <param name="tracks">The main one first. Each has at least two weeks.</param>
internal sealed class HistoryCharts(IReadOnlyList<Track> tracks)
{
    public Chart Wealth() => TimeChart.Of(
        "Wealth",
        "What 1 grew to after costs, time-weighted, so that money paid in or out does not move it.",
        Lines(track => track.Wealth(), track => DisplayText.Fixed(track.Figures.Performance.FinalWealth, 2)),
        Scale.Wealth,
        Weeks) with
    {
        Height = 270,
    };

    public Chart Drawdown() => TimeChart.Of(
        "Drawdown",
        "How far wealth stood below its highest earlier value.",
        Lines(track => track.Drawdown(), track => $"worst {DisplayText.Percent(track.Figures.Performance.MaxDrawdown, 1)}"),
        values => Scale.Percent("Below the peak, %", values.Append(-0.001)),
        Weeks);

    /// <summary>Null where the history has no decision.</summary>
    public Chart? Weights() => tracks[0].Decisions.Any()
        ? WeightChart.OverTime(
            tracks.Count > 1 ? $"Target weights of {tracks[0].Name}" : "Target weights",
            [.. tracks[0].Decisions.Select(decision => (decision.Week, decision.Allocation))])
        : null;

    /// <summary>Null where no model has a radius.</summary>
    public Chart? Theta() => tracks.FirstOrDefault(track => track.Decisions.Any(decision => decision.Allocation.Theta > 0)) is { } robust
        ? RadiusChart([.. robust.Decisions.Select(decision => (decision.Week, decision.Allocation.Theta))], robust.Ink, Weeks)
        : null;

    /// <summary>Null before there is a week after the first purchase.</summary>
    public Chart? Turnover() => !tracks.Any(track => track.Turnover().Any()) ? null : TimeChart.Of(
        "Turnover",
        $"One-way trading as a yearly rate, over the last {Track.TurnoverWeeks} weeks at each date. The first purchase is left out.",
        Lines(track => track.Turnover(), track => $"{DisplayText.Percent(track.Figures.Turnover, 0)} a year"),
        values => Scale.Percent("Share of equity traded, % a year", values),
        Weeks);

    public Chart Costs() => TimeChart.Of(
        "Costs",
        "All that had been paid for trading by each date.",
        Lines(track => track.CostsSoFar(), track => DisplayText.Money(track.Figures.Costs)),
        values => Scale.Number("Paid, in the account's currency", values.Append(0).Append(1)),
        Weeks);

    /// <summary>The main history beside equal weight. More bars than that could not be read.</summary>
    public Chart Years()
    {
        var drawn = tracks.Where((track, index) => index == 0 || track.Ink == Ink.Benchmark)
            .Select(track => (Track: track, Years: track.Years()))
            .ToList();
        var names = drawn[0].Years.ConvertAll(year => $"{year.Year}");
        var partial = drawn[0].Years.Where(year => !year.IsWhole).Select(year => $"{Phrases.Count(year.Weeks, "week")} of {year.Year}").ToList();
        var width = Math.Min(0.76, names.Count / 6.0) / drawn.Count;
        double Offset(int index) => (index - ((drawn.Count - 1) / 2.0)) * width;
        return new(
            "Returns by year",
            $"Each calendar year's return, after costs.{(partial.Count > 0 ? $" The history has only {string.Join(" and ", partial)}." : "")}",
            size => Scale.Places("Year", names, size.MaxLabels(4)),
            Scale.Percent("Return, %", drawn.SelectMany(one => one.Years).Select(year => year.Return)),
            () => drawn.Select((one, index) =>
                Marks.Bars(one.Track.Ink, width, one.Years.Select((year, place) => (place + Offset(index), 0.0, year.Return)))))
        {
            Legend = drawn.Count > 1 ? drawn.ConvertAll(one => new LegendEntry(one.Track.Name, one.Track.Ink)) : [],
            Height = 200,
        };
    }

    public static Chart RadiusChart(IReadOnlyList<(DateOnly Week, double Theta)> radii, Ink ink, Func<ChartSize, Scale> across) => TimeChart.Of(
        "Radius θ",
        "How far from each window's sample the model allows the true returns to be. A larger radius pulls the weights toward equal.",
        [new("θ", ink, radii)],
        values => Scale.Number("θ, in squared weekly returns", values.Append(0)),
        across);

    private List<Line> Lines(Func<Track, IEnumerable<(DateOnly, double)>> series, Func<Track, string> figure) =>
        [.. tracks.Select(track => new Line(track.Name, track.Ink, [.. series(track)], figure(track)))];

    private Scale Weeks(ChartSize size) => Scale.Time(tracks[0].Weeks[0].Week, tracks[0].Weeks[^1].Week, size);
}
