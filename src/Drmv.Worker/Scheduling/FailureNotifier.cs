using Drmv.Worker.Notifications;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Scheduling;

/// <summary>Tells the <c>Notify</c> targets of trouble that keeps a week from being decided. It throws only when it is cancelled.</summary>
internal sealed class FailureNotifier(DrmvSettings settings, IJournal journal, TimeProvider clock, Action<string> warn)
{
    private readonly Lock guard = new();
    private DateTimeOffset storeQuietUntil;

    /// <summary>By the store, which unlike a daemon's own count survives a restart. False where it has no account to tell by.</summary>
    public async Task<bool> IsOverdueAsync(PortfolioSettings portfolio, CancellationToken cancellationToken)
    {
        try
        {
            return portfolio.Notify.Count > 0
                && (await journal.LoadAsync(portfolio.Name, cancellationToken)).Account.LastValuation is { } last
                && Timetable.IsOverdue(portfolio, last, clock.GetUtcNow());
        }
        catch (DrmvException)
        {
            return false;
        }
    }

    /// <summary>The outbox drops all but the first for a week, whichever process sends it.</summary>
    public async Task RaiseAsync(IReadOnlyList<OutboxMessage> messages, CancellationToken cancellationToken)
    {
        try
        {
            await journal.Outbox.EnqueueAsync(messages, clock.GetUtcNow(), cancellationToken);
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            await RaiseForStoreAsync(Failure.Of(error), cancellationToken);
        }
    }

    /// <summary>For a run that nothing will retry. It tells only once a week is overdue, so that a slip at the keyboard wakes nobody.</summary>
    public async Task RaiseIfOverdueAsync(PortfolioSettings portfolio, Failure failure, CancellationToken cancellationToken)
    {
        if (!await IsOverdueAsync(portfolio, cancellationToken))
        {
            return;
        }

        var now = clock.GetUtcNow();
        var messages = Announcements.OfTrouble(portfolio, portfolio.Rules.Calendar.LatestClosedWeek(now), RunBoard.Summary(failure), isRetried: false);
        try
        {
            await journal.Outbox.EnqueueAsync(messages, now, cancellationToken);
        }
        catch (DrmvException trouble)
        {
            // Only the store remembers across restarts, so sending directly would repeat the news at every one.
            warn($"{portfolio.Name}: The trouble could not be announced. {trouble.Message}");
        }
    }

    /// <summary>The outbox is in the store, so this news goes straight out: once a day, or hourly until every target has it.</summary>
    public async Task RaiseForStoreAsync(Failure failure, CancellationToken cancellationToken)
    {
        var now = clock.GetUtcNow();
        lock (guard)
        {
            if (now < storeQuietUntil)
            {
                return;
            }

            storeQuietUntil = now.AddHours(1);
        }

        using var sender = new OutboxSender(journal.Outbox, settings, clock, warn);
        if (await sender.SendNowAsync(Announcements.OfStore(settings.Portfolios, now, RunBoard.Summary(failure)), cancellationToken))
        {
            lock (guard)
            {
                storeQuietUntil = now.AddDays(1);
            }
        }
    }

    /// <summary>Sends what waits, for a process that is about to end.</summary>
    public async Task FlushAsync(CancellationToken cancellationToken)
    {
        using var sender = new OutboxSender(journal.Outbox, settings, clock, warn);
        try
        {
            await sender.SendDueAsync(cancellationToken);
        }
        catch (DrmvException trouble)
        {
            warn($"Notifications stay in the outbox. {trouble.Message}");
        }
    }
}
