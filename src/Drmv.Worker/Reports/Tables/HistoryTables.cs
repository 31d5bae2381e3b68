using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Worker.Output;
using Drmv.Worker.Prices;
using Drmv.Worker.Reports.Charts;

namespace Drmv.Worker.Reports.Tables;

/// <summary>The tables of one or more histories over the same weeks.</summary>
internal static class HistoryTables
{
    private const int MaxIncidents = 2000;

    public static ReportTable Figures(IReadOnlyList<PerformanceHistory> histories) => new(
        "Main figures",
        [TableColumn.Label("After costs"), .. histories.Select(history => new TableColumn(history.Name))],
        [
            .. StatisticRow.For(histories[0].Statistics.HasCashFlows)
                .Select(row => (TableCell[])[row.Label, .. histories.Select(history => new TableCell(row.Format(history.Statistics)))]),
        ]);

    public static ReportTable Years(IReadOnlyList<PerformanceHistory> histories)
    {
        var years = histories.Select(history => history.Years()).ToList();
        return new(
            "Each year's return",
            [TableColumn.Label("Year"), .. histories.Select(history => new TableColumn(history.Name))],
            years[0].Select((year, index) => (TableCell[])
            [
                year.IsWhole ? $"{year.Year}" : $"{year.Year} ({ReportText.Count(year.Weeks, "week")})",
                .. years.Select(history => new TableCell(ReportText.Change(history[index].Return))),
            ]).ToList())
        {
            RowsShown = 0,
        };
    }

    public static ReportTable Leaders(PerformanceHistory history)
    {
        var setsAside = history.Decisions.Any(decision => decision.CashWeight > 0);
        return new(
            "Each year's largest weights",
            [TableColumn.Label("Year"), "Names held", "Effective names", .. setsAside ? ["Set aside"] : (TableColumn[])[], TableColumn.Prose("Largest mean weights")],
            [
                .. history.Decisions.GroupBy(decision => decision.Week.Year).Select(year => (TableCell[])
                [
                    $"{year.Key}",
                    DisplayText.Fixed(year.Average(decision => decision.Allocation.Weights.Count(weight => weight > 0)), 0),
                    DisplayText.Fixed(year.Average(decision => ReportText.EffectiveNames(decision.Allocation)), 1),
                    .. setsAside ? [DisplayText.Percent(year.Average(decision => decision.CashWeight), 0)] : (TableCell[])[],
                    ReportText.Largest(WeightBands.MeanWeights([.. year.Select(decision => decision.Allocation)])),
                ]),
            ])
        {
            Note = "Means over the year's targets. The effective number is how many equal holdings would be as concentrated."
                + (setsAside ? " The weights divide what is not set aside." : ""),
            RowsShown = 0,
        };
    }

    public static ReportTable Weeks(IReadOnlyList<WeekRecord> weeks) => new(
        "Every week, newest first",
        [TableColumn.Label("Week"), TableColumn.Label("Status"), "Equity", "Return", "Turnover", "Costs"],
        [
            .. weeks.Reverse().Select(week => (TableCell[])
            [
                $"{week.Week:O}",
                week.Status.Name() + (week.IsLate ? ", late" : ""),
                DisplayText.Money(week.Valuation.Equity),
                ReportText.Change(week.Valuation.Return, 2),
                DisplayText.Percent(week.Valuation.Turnover, 1),
                DisplayText.Money(week.Valuation.Costs),
            ]),
        ])
    {
        Note = "Equity is at the close, before that week's trades. Their turnover and costs fall in the next week.",
        RowsShown = 0,
    };

    /// <summary>Skipped, missed and late weeks, warnings, and findings in the prices. One that recurs is one row.</summary>
    public static ReportTable Incidents(IReadOnlyList<PerformanceHistory> histories, WeeklyPrices? prices)
    {
        var inWeeks = histories.SelectMany(history => history.Weeks.SelectMany(IncidentsOf).Select(
            incident => histories.Count > 1 ? incident with { Kind = $"{incident.Kind} ({history.Name})" } : incident));
        var inPrices = (prices?.Findings() ?? [])
            .Select(finding => new Incident(TradingCalendar.WeekOf(finding.Date), "Finding", finding.Message))
            .Concat(prices?.WordedWarnings().Select(warning => new Incident(null, "Source", warning)) ?? []);

        // A gap in the prices can give thousands of findings, which must not crowd out a skipped week.
        var all = inWeeks.Concat(inPrices)
            .GroupBy(incident => (incident.Kind, incident.Text), incident => incident.Week)
            .OrderBy(alike => alike.Key.Kind.StartsWith("Skipped", StringComparison.Ordinal) ? 0 : 1)
            .ThenByDescending(alike => alike.Max() ?? DateOnly.MaxValue)
            .ToList();
        return new(
            "Skipped weeks and findings",
            [TableColumn.Label("Week"), TableColumn.Prose("What happened")],
            [
                .. all.Take(MaxIncidents).Select(alike => (TableCell[])
                [
                    new(alike.Min() is { } first ? $"{first:O}" : "All")
                    {
                        Detail = alike.Count() > 1 ? $"{alike.Count():N0} weeks, to {alike.Max():O}" : null,
                    },
                    $"{alike.Key.Kind}: {SettingNames.Reword(alike.Key.Text)}",
                ]),
            ])
        {
            Note = all.Count > MaxIncidents ? $"The first {MaxIncidents:N0} of {all.Count:N0}. The prices command lists every finding." : null,
            RowsShown = 6,
        };
    }

    private static IEnumerable<Incident> IncidentsOf(WeekRecord week)
    {
        Incident[] ending = week switch
        {
            { Status: WeekStatus.Skipped } => [new(week.Week, "Skipped", week.Reason ?? "There was no proved answer.")],
            { Status: WeekStatus.Missed } => [new(week.Week, "Missed", "Nothing ran in time, so the week was valued but not traded.")],
            { IsLate: true } => [new(week.Week, "Late", "The week was decided after the next session had opened.")],
            _ => [],
        };
        return ending
            .Concat(week.Warnings.Select(warning => new Incident(week.Week, "Warning", warning)))
            .Concat(week.Findings.Select(finding => new Incident(week.Week, "Finding", finding)));
    }

    private sealed record Incident(DateOnly? Week, string Kind, string Text);
}
