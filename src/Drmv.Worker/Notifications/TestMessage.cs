using Drmv.Worker.Settings;

namespace Drmv.Worker.Notifications;

/// <param name="Target">Names the target without its URL.</param>
/// <param name="Problem">Null where the message was delivered.</param>
internal sealed record TestDelivery(string Target, string? Problem);

/// <summary>Shows whether the <c>Notify</c> targets work. It does not use the store.</summary>
internal static class TestMessage
{
    /// <summary>Sends one message to each target, however many portfolios share it.</summary>
    public static async Task<IReadOnlyList<TestDelivery>> SendAsync(DrmvSettings settings, TimeProvider clock, CancellationToken cancellationToken)
    {
        using var client = new NotificationClient(clock);
        var targets = settings.Portfolios
            .SelectMany(portfolio => portfolio.Notify.Select(target => (Portfolio: portfolio.Name, Target: target)))
            .GroupBy(pair => Notification.IdOf(pair.Target));
        return await Task.WhenAll(targets.Select(async shared =>
        {
            var (portfolio, target) = shared.First();
            var names = ListText.Of(shared.Select(pair => pair.Portfolio).Distinct());
            var notification = new Notification(
                $"{clock.GetUtcNow():yyyy-MM-ddTHH:mm:ss}Z/test",
                "A test from drmv",
                $"Notifications for {names} arrive here. Nothing was traded.",
                IsTrouble: false,
                new() { ["event"] = Notification.TestEvent, ["name"] = portfolio });
            var failure = await client.SendAsync(target, portfolio, notification, cancellationToken);
            return new TestDelivery(
                $"{target.Kind.Name()} for {names}",
                failure is null ? null : $"The test message was not delivered: {failure.Cause}. Check that target's Url under Notify, and that its service is up.");
        }));
    }
}
