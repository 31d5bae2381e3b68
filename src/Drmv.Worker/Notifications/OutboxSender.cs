using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Notifications;

/// <summary>Sends what waits in the outbox. A message leaves the outbox only once it is sent, so a crash may repeat one but never loses one.</summary>
/// <param name="warn">Is never given a URL.</param>
internal sealed class OutboxSender(IOutbox outbox, DrmvSettings settings, TimeProvider clock, Action<string> warn) : IDisposable
{
    /// <summary>The first attempts are repeated at the next pass, with no backoff.</summary>
    private const int PromptAttempts = 3;

    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(6);

    /// <summary>By then the next week's message has replaced it.</summary>
    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(7);

    private static readonly DeliveryFailure Damaged = new("its text in the store is damaged", IsFinal: true);

    private readonly Dictionary<string, NotifyTarget> targets =
        settings.Portfolios.SelectMany(portfolio => portfolio.Notify).DistinctBy(Notification.IdOf).ToDictionary(Notification.IdOf);

    private readonly NotificationClient client = new(clock);

    /// <summary>One pass. A target that fails is left for the next pass, so that it holds up no other.</summary>
    public async Task SendDueAsync(CancellationToken cancellationToken)
    {
        var working = targets.Keys.ToHashSet();
        while (working.Count > 0 && await outbox.ClaimAsync(working, clock.GetUtcNow(), Lease, cancellationToken) is { } claimed)
        {
            var message = claimed.Message;
            var failure = await SendAsync(message, cancellationToken);
            var now = clock.GetUtcNow();
            if (failure is null)
            {
                await outbox.FinishAsync(claimed.Id, wasSent: true, CancellationToken.None);
                continue;
            }

            var what = Undelivered(message, failure);
            if (failure.IsFinal || now - claimed.CreatedAt > Lifetime)
            {
                await outbox.FinishAsync(claimed.Id, wasSent: false, CancellationToken.None);
                warn($"{what} It was given up.{(failure == Damaged ? "" : " Check that target's Url under Notify.")}");
            }
            else
            {
                await outbox.PostponeAsync(claimed.Id, now + Wait(claimed.Attempts, failure.RetryAfter), CancellationToken.None);
                warn($"{what} It stays in the outbox, and will be tried again.");
            }

            if (!failure.IsFinal)
            {
                working.Remove(message.Target);
            }
        }
    }

    /// <summary>Sends each once, without using the outbox. Returns whether all were delivered.</summary>
    public async Task<bool> SendNowAsync(IEnumerable<OutboxMessage> messages, CancellationToken cancellationToken)
    {
        var allSent = true;
        foreach (var message in messages)
        {
            if (await SendAsync(message, cancellationToken) is { } failure)
            {
                warn(Undelivered(message, failure));
                allSent = false;
            }
        }

        return allSent;
    }

    public void Dispose() => client.Dispose();

    private static TimeSpan Wait(int attempts, TimeSpan? asked)
    {
        var minutes = asked?.TotalMinutes ?? (attempts <= PromptAttempts ? 0 : Math.Pow(2, attempts - PromptAttempts));
        return TimeSpan.FromMinutes(Math.Clamp(minutes, 0, LongestWait.TotalMinutes));
    }

    private string Undelivered(OutboxMessage message, DeliveryFailure failure) =>
        $"The {targets[message.Target].Kind.Name()} notification for portfolio {message.Portfolio} was not delivered: {failure.Cause}.";

    private async Task<DeliveryFailure?> SendAsync(OutboxMessage message, CancellationToken cancellationToken) => Notification.From(message) is { } notification
        ? await client.SendAsync(targets[message.Target], message.Portfolio, notification, cancellationToken)
        : Damaged;
}
