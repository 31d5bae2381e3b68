using Drmv.Worker.Output;
using OxyPlot;

namespace Drmv.Worker.Reports.Charts;

/// <summary>The charts of one or more histories over the same weeks.</summary>
/// <param name="histories">The main one first. Each has at least two weeks.</param>
internal sealed class HistoryCharts(IReadOnlyList<PerformanceHistory> histories)
{
    public Chart Wealth() => TimeChart.Of(
        "Wealth",
        "What 1 grew to after costs, time-weighted, so that money paid in or out does not move it.",
        Lines(history => history.Wealth(), history => DisplayText.Fixed(history.Statistics.Performance.FinalWealth, 2)),
        AxisScale.Wealth,
        Weeks,
        value => DisplayText.Fixed(value, 3)) with
    {
        Height = 270,
    };

    public Chart Drawdown() => TimeChart.Of(
        "Drawdown",
        "How far wealth stood below its highest earlier value.",
        Lines(history => history.Drawdown(), history => $"worst {DisplayText.Percent(history.Statistics.Performance.MaxDrawdown, 1)}"),
        values => AxisScale.Percent("Below the peak, %", values.Append(-0.001)),
        Weeks,
        value => DisplayText.Percent(value, 1));

    /// <summary>Null without equal weight to compare with, or with three years or less.</summary>
    public Chart? Lead()
    {
        var equal = histories.FirstOrDefault(history => history.Color == ChartColor.Equal);
        var lines = histories.Where(history => equal is not null && history.Color != ChartColor.Equal)
            .Select(history => new TimeSeries(history.Name, history.Color, [.. history.LeadOver(equal!)]))
            .Where(line => line.Points.Count > 1)
            .Select(line => line with { Figure = $"ahead {DisplayText.Percent(line.Points.Average(point => point.Value > 0 ? 1 : 0), 0)} of the time" })
            .ToList();
        if (lines.Count == 0)
        {
            return null;
        }

        var chart = TimeChart.Of(
            "Three-year lead over equal weight",
            $"The Sharpe ratio over the three years up to each date, less equal weight's. Above the grey line is ahead. {(lines is [var one] ? $"{one.Name} was {one.Figure}." : "")}",
            lines,
            values => AxisScale.Number("Yearly ratio, minus equal's", values.Append(-0.01).Append(0.01)),
            Weeks,
            DisplayText.Signed);
        var level = new[] { equal!.Weeks[0], equal.Weeks[^1] }.Select(week => new DataPoint(week.Week.DayNumber, 0));
        return chart with { Series = () => chart.Series().Prepend(SeriesFactory.Line(ChartColor.Equal, level)) };
    }

    /// <summary>Null where the history has no decision.</summary>
    public Chart? Weights() => histories[0].Decisions.Any()
        ? WeightChart.OverTime(
            histories.Count > 1 ? $"Target weights of {histories[0].Name}" : "Target weights",
            [.. histories[0].Decisions.Select(decision => (decision.Week, new WeightColumn(decision.Allocation, decision.CashWeight)))])
        : null;

    /// <summary>Null where no model has a radius.</summary>
    public Chart? Theta() => histories.FirstOrDefault(history => history.Decisions.Any(decision => decision.Allocation.Theta > 0)) is { } robust
        ? RadiusChart([.. robust.Decisions.Select(decision => (decision.Week, decision.Allocation.Theta))], robust.Color, Weeks)
        : null;

    /// <summary>Null before there is a week after the first purchase.</summary>
    public Chart? Turnover() => !histories.Any(history => history.Turnover().Any()) ? null : TimeChart.Of(
        "Turnover",
        $"One-way trading as a yearly rate, over the last {PerformanceHistory.TurnoverWeeks} weeks at each date. The first purchase is left out.",
        Lines(history => history.Turnover(), history => $"{DisplayText.Percent(history.Statistics.Turnover, 0)} a year"),
        values => AxisScale.Percent("Share of equity traded, % a year", values),
        Weeks,
        value => DisplayText.Percent(value, 0));

    public Chart Costs() => TimeChart.Of(
        "Costs",
        "All that had been paid for trading by each date.",
        Lines(history => history.CostsSoFar(), history => DisplayText.Money(history.Statistics.Costs)),
        values => AxisScale.Number("Paid, in the account's currency", values.Append(0).Append(1)),
        Weeks,
        value => DisplayText.Money((decimal)value));

    /// <summary>The main history beside equal weight and any benchmark. More bars than that could not be read.</summary>
    public Chart Years()
    {
        var drawn = histories.Where((history, index) => index == 0 || history.Color is ChartColor.Equal or ChartColor.Benchmark)
            .Select(history => (History: history, Years: history.Years()))
            .ToList();
        var names = drawn[0].Years.ConvertAll(year => $"{year.Year}");
        var partial = drawn[0].Years.Where(year => !year.IsWhole).Select(year => $"{ReportText.Count(year.Weeks, "week")} of {year.Year}").ToList();
        var width = Math.Min(0.76, names.Count / 6.0) / drawn.Count;
        double Offset(int index) => (index - ((drawn.Count - 1) / 2.0)) * width;
        return new(
            "Returns by year",
            $"Each calendar year's return, after costs.{(partial.Count > 0 ? $" The history has only {string.Join(" and ", partial)}." : "")}",
            size => AxisScale.Places("Year", names, size.MaxLabels(4)),
            AxisScale.Percent("Return, %", drawn.SelectMany(one => one.Years).Select(year => year.Return)),
            () => drawn.Select((one, index) =>
                SeriesFactory.Bars(one.History.Color, width, one.Years.Select((year, place) => (place + Offset(index), 0.0, year.Return)))))
        {
            Legend = drawn.Count > 1 ? drawn.ConvertAll(one => new LegendEntry(one.History.Name, one.History.Color)) : [],
            Readout = new(
                [.. names.Select((name, place) => new AxisTick(place, name))],
                drawn.ConvertAll(one => new ReadoutSeries(one.History.Name, one.History.Color, one.Years.Select(year => ReportText.Change(year.Return))))),
            Height = 200,
        };
    }

    public static Chart RadiusChart(IReadOnlyList<(DateOnly Week, double Theta)> radii, ChartColor color, Func<ChartSize, AxisScale> xAxis) => TimeChart.Of(
        "Radius θ",
        "How far from each window's sample the model allows the true returns to be. A larger radius pulls the weights toward equal.",
        [new("θ", color, radii)],
        values => AxisScale.Number("θ, in squared weekly returns", values.Append(0)),
        xAxis,
        ReportText.Theta);

    private List<TimeSeries> Lines(Func<PerformanceHistory, IEnumerable<(DateOnly, double)>> series, Func<PerformanceHistory, string> figure) =>
        [.. histories.Select(history => new TimeSeries(history.Name, history.Color, [.. series(history)], figure(history)))];

    private AxisScale Weeks(ChartSize size) => AxisScale.Time(histories[0].Weeks[0].Week, histories[0].Weeks[^1].Week, size);
}
