using Drmv.Worker.Notifications;
using Drmv.Worker.Runs;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Scheduling;

/// <summary>Tells the <c>Notify</c> targets of trouble that keeps a week from being decided. It throws only when it is cancelled.</summary>
internal sealed class FailureNotifier(DrmvSettings settings, IJournal journal, TimeProvider clock, Action<string> warn)
{
    private readonly Lock guard = new();
    private DateTimeOffset nextStoreAlert;

    /// <summary>Whether the stored account has a week overdue. It reads the store, so the answer survives a restart. False with no account.</summary>
    public async Task<bool> IsOverdueAsync(PortfolioSettings portfolio, CancellationToken cancellationToken)
    {
        try
        {
            return portfolio.Notify.Count > 0
                && (await journal.LoadAsync(portfolio.Name, cancellationToken)).Account.LastValuation is { } last
                && RunTiming.IsOverdue(portfolio, last, clock.GetUtcNow());
        }
        catch (DrmvException)
        {
            return false;
        }
    }

    /// <summary>Queues the messages. The outbox drops repeats for the same week, from any process.</summary>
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

    /// <summary>For a run that nothing will retry. It alerts only when a week is overdue, so that a mistyped command alerts nobody.</summary>
    public async Task RaiseIfOverdueAsync(PortfolioSettings portfolio, Failure failure, CancellationToken cancellationToken)
    {
        if (failure.ExpectedBy is not null || !await IsOverdueAsync(portfolio, cancellationToken))
        {
            return;
        }

        var now = clock.GetUtcNow();
        var messages = NotificationFactory.ForFailedRun(portfolio, portfolio.Rules.Calendar.LatestClosedWeek(now), failure.Summary(), isRetried: false);
        try
        {
            await journal.Outbox.EnqueueAsync(messages, now, cancellationToken);
        }
        catch (DrmvException trouble)
        {
            warn($"{portfolio.Name}: The trouble could not be announced through the outbox. {trouble.Message}");
            await RaiseForStoreAtExitAsync(Failure.Of(trouble), cancellationToken);
        }
    }

    /// <summary>For a program that ends because of its store. Sent directly, and once a day however often a supervisor restarts it.</summary>
    public async Task RaiseForStoreAtExitAsync(Failure failure, CancellationToken cancellationToken)
    {
        using var sender = new OutboxSender(journal.Outbox, settings, clock, warn);
        var markers = new SentMarkers(settings.Store, settings.Portfolios[0].Feed.Cache);
        foreach (var message in NotificationFactory.ForStoreFailure(settings.Portfolios, clock.GetUtcNow(), failure.Summary(), isRetried: false))
        {
            if (!markers.Contains(message) && await sender.SendNowAsync([message], cancellationToken))
            {
                markers.Add(message);
            }
        }
    }

    /// <summary>The outbox is in the store, so this alert is sent directly: once a day, or hourly until every target has it.</summary>
    public async Task RaiseForStoreAsync(Failure failure, CancellationToken cancellationToken)
    {
        var now = clock.GetUtcNow();
        lock (guard)
        {
            if (now < nextStoreAlert)
            {
                return;
            }

            nextStoreAlert = now.AddHours(1);
        }

        using var sender = new OutboxSender(journal.Outbox, settings, clock, warn);
        if (await sender.SendNowAsync(NotificationFactory.ForStoreFailure(settings.Portfolios, now, failure.Summary(), isRetried: true), cancellationToken))
        {
            lock (guard)
            {
                nextStoreAlert = now.AddDays(1);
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
