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

    public static Table Figures(IReadOnlyList<Track> tracks) => new(
        "Main figures",
        [Column.Label("After costs"), .. tracks.Select(track => new Column(track.Name))],
        [.. FigureRow.All.Select(row => (Cell[])[row.Label, .. tracks.Select(track => new Cell(row.Format(track.Figures)))])]);

    public static Table Years(IReadOnlyList<Track> tracks)
    {
        var years = tracks.Select(track => track.Years()).ToList();
        return new(
            "Each year's return",
            [Column.Label("Year"), .. tracks.Select(track => new Column(track.Name))],
            years[0].Select((year, index) => (Cell[])
            [
                year.IsWhole ? $"{year.Year}" : $"{year.Year} ({Phrases.Count(year.Weeks, "week")})",
                .. years.Select(track => new Cell(Phrases.Change(track[index].Return))),
            ]).ToList())
        {
            RowsShown = 0,
        };
    }

    public static Table Leaders(Track track) => new(
        "Each year's largest weights",
        [Column.Label("Year"), "Names held", "Effective names", Column.Prose("Largest mean weights")],
        [
            .. track.Decisions.GroupBy(decision => decision.Week.Year, decision => decision.Allocation).Select(year => (Cell[])
            [
                $"{year.Key}",
                DisplayText.Fixed(year.Average(target => target.Weights.Count(weight => weight > 0)), 0),
                DisplayText.Fixed(year.Average(Phrases.EffectiveNames), 1),
                Phrases.Largest(WeightBands.MeanWeights([.. year])),
            ]),
        ])
    {
        Note = "Means over the year's targets. The effective number is how many equal holdings would be as concentrated.",
        RowsShown = 0,
    };

    public static Table Weeks(IReadOnlyList<WeekRecord> weeks) => new(
        "Every week, newest first",
        [Column.Label("Week"), Column.Label("Status"), "Equity", "Return", "Turnover", "Costs"],
        [
            .. weeks.Reverse().Select(week => (Cell[])
            [
                $"{week.Week:O}",
                week.Status.Name() + (week.IsLate ? ", late" : ""),
                DisplayText.Money(week.Valuation.Equity),
                Phrases.Change(week.Valuation.Return, 2),
                DisplayText.Percent(week.Valuation.Turnover, 1),
                DisplayText.Money(week.Valuation.Costs),
            ]),
        ])
    {
        Note = "Equity is at the close, before that week's trades. Their turnover and costs fall in the next week.",
        RowsShown = 0,
    };

    /// <summary>Skipped, missed and late weeks, warnings, and findings in the prices. One that recurs is one row.</summary>
    public static Table Incidents(IReadOnlyList<Track> tracks, WeeklyPrices? prices)
    {
        var inWeeks = tracks.SelectMany(track => track.Weeks.SelectMany(IncidentsOf).Select(
            incident => tracks.Count > 1 ? incident with { Kind = $"{incident.Kind} ({track.Name})" } : incident));
        var inPrices = (prices?.Findings() ?? [])
            .Select(finding => new Incident(TradingCalendar.WeekOf(finding.Date), "Finding", finding.Message))
            .Concat(prices?.Warnings.Select(warning => new Incident(null, "Source", warning)) ?? []);

        // A gap in the prices can give thousands of findings, which must not crowd out a skipped week.
        var all = inWeeks.Concat(inPrices)
            .GroupBy(incident => (incident.Kind, incident.Text), incident => incident.Week)
            .OrderBy(alike => alike.Key.Kind.StartsWith("Skipped", StringComparison.Ordinal) ? 0 : 1)
            .ThenByDescending(alike => alike.Max() ?? DateOnly.MaxValue)
            .ToList();
        return new(
            "Skipped weeks and findings",
            [Column.Label("Week"), Column.Prose("What happened")],
            [
                .. all.Take(MaxIncidents).Select(alike => (Cell[])
                [
                    new(alike.Min() is { } first ? $"{first:O}" : "All")
                    {
                        Detail = alike.Count() > 1 ? $"{alike.Count():N0} weeks, to {alike.Max():O}" : null,
                    },
                    $"{alike.Key.Kind}: {alike.Key.Text}",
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
