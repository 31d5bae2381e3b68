namespace Drmv.Worker.Storage;

/// <summary>A notification that waits in the store until it has been sent.</summary>
/// <param name="Key">Identifies the notification. A second message with the same portfolio, target and key is dropped, even once the first is sent.</param>
/// <param name="Target">Stands for the destination, whose URL is a secret and is never stored.</param>
internal sealed record OutboxMessage(string Portfolio, string Target, string Key, string Body);

/// <param name="Attempts">How often it has been claimed, this time included.</param>
internal sealed record ClaimedMessage(long Id, OutboxMessage Message, DateTimeOffset CreatedAt, int Attempts);

internal interface IOutbox
{
    /// <summary>For messages that belong to no commit, such as a feed that stays down.</summary>
    Task EnqueueAsync(IReadOnlyList<OutboxMessage> messages, DateTimeOffset now, CancellationToken cancellationToken);

    /// <summary>
    /// Takes the oldest message that is due and addressed to one of the targets, and hides it from other senders until the lease ends.
    /// A message waits behind earlier ones for the same portfolio and target, so that they arrive in order.
    /// </summary>
    Task<ClaimedMessage?> ClaimAsync(IReadOnlyCollection<string> targets, DateTimeOffset now, TimeSpan lease, CancellationToken cancellationToken);

    Task PostponeAsync(long id, DateTimeOffset until, CancellationToken cancellationToken);

    /// <summary>Ends a message for good: sent, or given up.</summary>
    Task FinishAsync(long id, bool wasSent, CancellationToken cancellationToken);

    Task<int> CountWaitingAsync(CancellationToken cancellationToken);
}
