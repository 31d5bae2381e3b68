using Drmv.Engine.Accounting;
using Drmv.Engine.Research;
using Drmv.Worker.Output;
using Drmv.Worker.Reports;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Commands;

/// <summary>What a person should hear about a backtest, with what bears on the whole of it first.</summary>
internal static class BacktestWarnings
{
    private const double FarFromTarget = 0.25;

    public static IEnumerable<string> Of(BacktestResult result) =>
    [
        // Equal weight takes no limits, which is worth a warning only when it is the portfolio's own model.
        .. result.Runs.Where(run => run == result.Main || !run.IsEqualWeight).SelectMany(run => LimitCheck.Unused(run.Options.Strategy)),
        .. NeverJoined(result.Main),
        .. result.Runs.SelectMany(OfRun),
        .. OfWeeks(result.Runs),
    ];

    private static IEnumerable<string> NeverJoined(ModelRun run)
    {
        var absent = run.Weeks.LastOrDefault(week => week.Decision is not null)?.Decision!.Excluded.Select(left => left.Ticker).ToHashSet() ?? [];
        for (var week = 0; week < run.Weeks.Count && absent.Count > 0; week++)
        {
            absent.ExceptWith(run.Weeks[week].Decision?.Allocation.Tickers ?? []);
        }

        var cause = run.Options.Members is null ? "a full window" : "a full window while in the index";
        return absent.Count > 0 ? [$"Left out of every decision, for want of {cause}: {ListText.Of(absent)}."] : [];
    }

    private static IEnumerable<string> OfRun(ModelRun run)
    {
        // A band, or buying only, leaves the holdings away from the target by design.
        var far = Math.Max(FarFromTarget, run.Options.Terms.DriftBand);
        if (!run.Options.Terms.BuyOnly && run.Weeks.Count(week => week.Decision?.Distance > far) is > 0 and var count)
        {
            yield return $"{run.Name}: after {ReportText.Count(count, "decision")} the holdings stayed over {DisplayText.Percent(far, 0)} from the target, "
                + "because its orders were too small to place. Raise Account:Cash, or lower Account:MinTrade or Account:Commission.";
        }

        if (run.Statistics.SkippedWeeks > 0 && run.Weeks.First(week => week.Status == WeekStatus.Skipped) is var first)
        {
            yield return $"{run.Name} skipped {run.Statistics.SkippedWeeks} of {run.Weeks.Count - 1} weeks, first {first.Week:O}: {first.Reason}";
        }

        if (HighCosts.Warning(run.Statistics) is { } costs)
        {
            yield return $"{run.Name}: {costs}";
        }
    }

    /// <summary>A warning that recurs, in several weeks or runs, is given once. The commonest come first, since a long list is cut short.</summary>
    private static IEnumerable<string> OfWeeks(IReadOnlyList<ModelRun> runs) =>
        from warned in runs.SelectMany(run => run.Weeks.SelectMany(week => week.Warnings, (week, text) => (run.Name, week.Week, Text: text)))
        group warned by warned.Text into alike
        let weeks = alike.Select(warned => warned.Week).Distinct().Order().ToList()
        let later = weeks.Count > 1 ? $" and {ReportText.Count(weeks.Count - 1, "later week")}" : ""
        orderby weeks.Count descending
        select $"{string.Join(", ", alike.Select(warned => warned.Name).Distinct())}, {weeks[0]:O}{later}: {alike.Key}";
}
