using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Live;
using Drmv.Worker.Output;

namespace Drmv.Worker.Reports;

/// <param name="Label">A word or two. The list of portfolios shows the label alone.</param>
/// <param name="IsCritical">Whether the account is not being rebalanced.</param>
internal sealed record AccountAlert(string Label, string Text, bool IsCritical = false);

/// <summary>The warnings at the top of an account's page.</summary>
internal static class AccountAlerts
{
    /// <param name="weeks">The history, needed to find missed weeks and high costs. Empty if it was not read.</param>
    public static IEnumerable<AccountAlert> Of(PortfolioStatus status, IReadOnlyList<WeekRecord> weeks)
    {
        if (status.Trouble is { } trouble)
        {
            yield return new("Trouble", trouble, IsCritical: true);
        }

        if (status.LastWeek is { Status: WeekStatus.Skipped } skipped)
        {
            yield return new(
                "Skipped",
                $"The week of {skipped.Week:O} has no proved answer, so the holdings stayed. {skipped.Reason}",
                IsCritical: true);
        }

        if (BrokerSummary.Of(status) is { } broker && LabelOf(broker) is { } label)
        {
            yield return new(label, broker.Reason, IsCritical: broker.Progress is BrokerProgress.Paused or BrokerProgress.NeedsApproval);
        }

        if (JustMissed(weeks) is [var first, ..] missed)
        {
            yield return new(
                "Missed",
                $"Nothing ran in time for {ReportText.Count(missed.Count, "week")} from {first.Week:O}. Such weeks are valued, but never traded.");
        }

        if (status.LastWeek is { IsLate: true } late && status.Broker is null)
        {
            yield return new(
                "Late",
                $"The week of {late.Week:O} was decided after the next session had opened, so a real account could not have had its prices.");
        }

        if (Frozen(status.Account).ToList() is { Count: > 0 } frozen)
        {
            yield return new(
                "Frozen",
                $"No price this week for {ListText.Of(frozen)}. Such a holding keeps its last value, and becomes cash after four weeks.");
        }

        if (status.Account.Owed > 0)
        {
            yield return new(
                "Money owed",
                $"{DisplayText.Money(status.Account.Owed)} of a withdrawal is still to be paid. The next rebalance raises it.");
        }

        if (DisplayText.Debt(status.Account) is { } debt)
        {
            yield return new("Debt", debt);
        }

        if (HighCosts.Warning(weeks) is { } costs)
        {
            yield return new("High costs", costs);
        }

        foreach (var warning in status.LastWeek?.Decision?.Allocation.Warnings ?? [])
        {
            yield return new("Warning", warning);
        }

        if (status.NextRun is null)
        {
            yield return new("No next run", "Schedule:Cron never fires again.", IsCritical: true);
        }
    }

    public static IEnumerable<string> Frozen(Account account) => account.Positions
        .Where(held => held.Value.Mark.Date <= account.LastValuation?.Week.AddDays(-7))
        .Select(held => held.Key)
        .Order(StringComparer.OrdinalIgnoreCase);

    /// <summary>Null where nothing at the broker needs attention.</summary>
    private static string? LabelOf(BrokerSummary broker) => broker.Progress switch
    {
        BrokerProgress.Paused => "Paused",
        BrokerProgress.PartlyDone => "Partly done",
        BrokerProgress.Lapsed => "Lapsed",
        _ => broker.State.Doubts.IsEmpty ? null : "Needs approval",
    };

    /// <summary>The missed weeks that the last run caught up on.</summary>
    private static List<WeekRecord> JustMissed(IReadOnlyList<WeekRecord> weeks) =>
        [.. weeks.SkipLast(1).Reverse().TakeWhile(week => week.Status == WeekStatus.Missed).Reverse()];
}
