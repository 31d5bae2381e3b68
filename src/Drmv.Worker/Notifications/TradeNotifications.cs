using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Output;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Notifications;

/// <summary>Words the news from the broker. A heartbeat gets none of it, since it tells only whether the weeks are decided.</summary>
internal static class TradeNotifications
{
    private const int MaxOrders = 25;

    public static IReadOnlyList<OutboxMessage> ForChange(PortfolioSettings portfolio, BrokerState before, BrokerState after) =>
    [
        .. News(portfolio.Name, before, after).SelectMany(news => news.Address(portfolio, target => target.Kind != NotifyKind.Heartbeat)),
    ];

    private static IEnumerable<Notification> News(string portfolio, BrokerState before, BrokerState after)
    {
        var summary = BrokerSummary.Of(after, hasLapsed: false);
        if (after.Target is { LastPass: { } pass } && pass != before.Target?.LastPass && (summary.Orders.Count > 0 || !pass.IsDone))
        {
            // What did not fill comes first, since a long message is cut.
            var orders = summary.Orders.OrderBy(order => order.IsFilled()).Select(BrokerText.Order).ToList();
            yield return Compose(
                pass.IsDone ? "traded" : "partly-done",
                $"the week of {pass.Week:O} is {(pass.IsDone ? "traded" : "only partly traded")}",
                isTrouble: !pass.IsDone,
                [pass.Reason, BrokerText.Slippage(summary), .. orders.Take(MaxOrders), orders.Count > MaxOrders ? $"and {orders.Count - MaxOrders} more orders." : null]);
        }

        if (after.Pause is { } pause && before.Pause is null)
        {
            yield return Compose("paused", "trading is paused", pause.IsForDrawdown, [summary.Reason]);
        }

        if (after.Doubts.Exists(doubt => after.Target?.Week != before.Target?.Week || !before.Doubts.Contains(doubt)))
        {
            var waits = after.Target?.IsReached() == false ? $"the decision of {after.Target.Week:O} waits" : "the next decision will wait";
            yield return Compose("needs-approval", $"{waits} for approval", isTrouble: true, [.. after.Doubts.Select(doubt => doubt.Text), "`drmv approve` releases it."]);
        }

        // A week can have several messages of one kind, so the text is part of the key.
        Notification Compose(string kind, string title, bool isTrouble, string?[] lines)
        {
            var text = string.Join('\n', lines.OfType<string>());
            return new(
                $"{after.Target?.Week:O}/{kind}/{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 4)}",
                $"{portfolio}: {title}",
                text,
                isTrouble,
                new JsonObject { ["event"] = kind, ["name"] = portfolio }.With(BrokerJson.Summary(summary)));
        }
    }
}
