using System.Runtime.ExceptionServices;
using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Scheduling;

/// <summary>Repeats a call to the store until the store answers.</summary>
internal sealed class StoreRetryPolicy(TimeProvider clock, FailureNotifier notifier, ILogger<StoreRetryPolicy> log)
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan WarningInterval = TimeSpan.FromHours(1);

    private readonly Lock guard = new();
    private DateTimeOffset? lastWarning;

    /// <summary>Throws an error that waiting will not mend.</summary>
    public Task AtStartAsync(Func<Task> call, CancellationToken cancellationToken) => RepeatAsync(call, isStarting: true, cancellationToken);

    /// <summary>Throws only when it is cancelled.</summary>
    public Task InsistAsync(Func<Task> call, CancellationToken cancellationToken) => RepeatAsync(call, isStarting: false, cancellationToken);

    private async Task RepeatAsync(Func<Task> call, bool isStarting, CancellationToken cancellationToken)
    {
        var since = clock.GetUtcNow();
        for (var wait = FirstWait; ; wait = wait * 2 < LongestWait ? wait * 2 : LongestWait)
        {
            try
            {
                await call();
                Recovered();
                return;
            }
            catch (Exception thrown)
            {
                cancellationToken.ThrowIfCancellationRequested();
                var error = ClusterStore.Explain(thrown);
                if (isStarting && !RunReport.MayPass(error))
                {
                    ExceptionDispatchInfo.Throw(error);
                }

                // Started before the line is written, so that the wait runs from no later than the line's time.
                var pause = Task.Delay(wait, clock, cancellationToken);
                Warn(error);
                if (clock.GetUtcNow() - since >= Timetable.Grace)
                {
                    await notifier.RaiseForStoreAsync(Failure.Of(error), cancellationToken);
                }

                await pause;
            }
        }
    }

    /// <summary>Many jobs may be waiting, for days, so the log hears of it once an hour.</summary>
    private void Warn(Exception error)
    {
        lock (guard)
        {
            var now = clock.GetUtcNow();
            if (lastWarning is null || now - lastWarning >= WarningInterval)
            {
                lastWarning = now;
                log.LogWarning("Waiting for the store. {Cause} Trying again at least once a minute.", Failure.Of(error).Message);
            }
        }
    }

    private void Recovered()
    {
        lock (guard)
        {
            if (lastWarning is not null)
            {
                lastWarning = null;
                log.LogInformation("The store answers again.");
            }
        }
    }
}
