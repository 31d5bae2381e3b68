using System.Text.Json.Nodes;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Output;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Notifications;

/// <summary>Words each notification, and picks the targets that get it.</summary>
internal static class NotificationFactory
{
    private const int MaxOrders = 25;

    /// <param name="weeks">Newly recorded, oldest first: any that were missed, and then the one that was due.</param>
    public static IReadOnlyList<OutboxMessage> ForWeeks(PortfolioSettings portfolio, Account account, IReadOnlyList<WeekRecord> weeks)
    {
        if (weeks.Count == 0 || portfolio.Notify.Count == 0)
        {
            return [];
        }

        var missed = weeks.Where(week => week.Status == WeekStatus.Missed).Select(week => week.Week).ToList();
        var latest = weeks[^1];

        // A heartbeat says only whether the daemon is well now. People need not hear of a week in which nothing was due.
        return
        [
            .. missed.Count > 0 ? Missed(portfolio.Name, missed).Address(portfolio, target => target.Kind != NotifyKind.Heartbeat) : [],
            .. ForWeek(portfolio, latest, account).Address(portfolio, target => target.Kind == NotifyKind.Heartbeat || latest.Status != WeekStatus.OffWeek),
        ];
    }

    /// <summary>Something has kept a week from being decided for a long time.</summary>
    public static IReadOnlyList<OutboxMessage> ForFailedRun(PortfolioSettings portfolio, DateOnly week, string message, bool isRetried)
    {
        var notification = Trouble($"{week:O}/trouble", $"{portfolio.Name}: the week of {week:O} is held up", portfolio, week, message, isRetried);
        return [.. notification.Address(portfolio, _ => true)];
    }

    /// <summary>The week is decided, so a heartbeat stays well: nothing would clear its failure before the next week.</summary>
    public static IReadOnlyList<OutboxMessage> ForFailedSettlement(PortfolioSettings portfolio, DateOnly week, string message)
    {
        var notification = Trouble($"{week:O}/unsettled", $"{portfolio.Name}: the fills for the week of {week:O} are held up", portfolio, week, message, isRetried: true);
        return [.. notification.Address(portfolio, target => target.Kind != NotifyKind.Heartbeat)];
    }

    /// <summary>Passes at the broker are failing. The week is decided, so a heartbeat stays well.</summary>
    public static IReadOnlyList<OutboxMessage> ForFailedTrade(PortfolioSettings portfolio, DateOnly week, string message)
    {
        var notification = Trouble($"{week:O}/untraded", $"{portfolio.Name}: trading for the week of {week:O} is held up", portfolio, week, message, isRetried: true);
        return [.. notification.Address(portfolio, target => target.Kind != NotifyKind.Heartbeat)];
    }

    /// <summary>One message for each target, however many portfolios share it.</summary>
    public static IEnumerable<OutboxMessage> ForStoreFailure(
        IEnumerable<PortfolioSettings> portfolios, DateTimeOffset now, string message, bool isRetried) => portfolios
        .SelectMany(portfolio =>
            Trouble($"{now:yyyy-MM-dd}/store", "Drmv cannot use its store", portfolio, portfolio.Rules.Calendar.LatestClosedWeek(now), message, isRetried)
                .Address(portfolio, target => target.Kind != NotifyKind.Heartbeat))
        .DistinctBy(addressed => addressed.Target);

    private static Notification Trouble(string key, string title, PortfolioSettings portfolio, DateOnly week, string message, bool isRetried) => new(
        key,
        title,
        $"{message}\n{(isRetried ? "The daemon keeps trying." : "The program has ended. Mend the cause, and run it again.")}",
        IsTrouble: true,
        new() { ["event"] = "trouble", ["name"] = portfolio.Name, ["asOf"] = Json.Day(week), ["reason"] = message });

    private static Notification Missed(string portfolio, List<DateOnly> weeks) => new(
        $"{weeks[^1]:O}/missed",
        $"{portfolio}: {weeks.Count} {(weeks.Count == 1 ? "week was" : "weeks were")} missed",
        $"No decision was made in time for {ListText.Of(weeks.Select(week => $"{week:O}"))}. The account was valued, and nothing was traded.",
        IsTrouble: true,
        new() { ["event"] = "missed", ["name"] = portfolio, ["weeks"] = Json.Array(weeks, week => Json.Day(week)) });

    private static Notification ForWeek(PortfolioSettings portfolio, WeekRecord week, Account account)
    {
        var (status, isSynthetic) = (week.Status.Name(), account.IsSynthetic);
        string[] lines =
        [
            $"Equity {DisplayText.Money(week.Valuation.Equity)}{(isSynthetic ? $", on {DisplayText.Synthetic}" : "")}.",
            .. week.Reason is { } reason ? [$"{reason} The positions stay as they are."] : (string[])[],
            .. DisplayText.Debt(account) is { } debt ? [debt] : (string[])[],
            .. week.Warnings,
            .. portfolio.Broker is not null && week.Decision?.Orders.Count > 0 ? [BrokerText.Estimates] : (string[])[],
            .. week.Decision is { } decision ? Describe(decision) : [],
        ];
        return new(
            $"{week.Week:O}/{status}",
            $"{portfolio.Name}: week of {week.Week:O} {status}{(week.IsLate ? " late" : "")}",
            string.Join('\n', lines),
            week.Status == WeekStatus.Skipped,
            new JsonObject { ["event"] = status, ["debt"] = Json.Trimmed(account.Debt) }.With(AccountJson.Week(portfolio.Name, week, status, isSynthetic)));
    }

    private static IEnumerable<string> Describe(Decision decision)
    {
        yield return $"Target: {ListText.Of(DisplayText.Targets(decision.Allocation).Select(target => $"{target.Ticker} {DisplayText.Percent(target.Weight, 1)}"), most: 20)}.";
        if (DisplayText.SetAside(decision) is { } setAside)
        {
            yield return setAside;
        }

        yield return decision.Orders.Count == 0 ? "No orders." : "Orders:";
        foreach (var order in decision.Orders.Take(MaxOrders))
        {
            yield return $"{DisplayText.Side(order.Quantity)} {DisplayText.Quantity(order.Quantity)} {order.Ticker} at {DisplayText.Price(order.Mark.Price)}";
        }

        if (decision.Orders.Count > MaxOrders)
        {
            yield return $"and {decision.Orders.Count - MaxOrders} more orders.";
        }
    }
}
