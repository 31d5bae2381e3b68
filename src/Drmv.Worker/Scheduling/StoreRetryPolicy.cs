using Drmv.Worker.Logging;
using Drmv.Worker.Runs;
using Microsoft.Extensions.Logging;
using Polly;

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
    public Task RetryTransientAsync(Func<Task> call, CancellationToken cancellationToken) => RetryAsync(call, RunReport.IsTransient, cancellationToken);

    /// <summary>Throws only when it is cancelled.</summary>
    public Task RetryForeverAsync(Func<Task> call, CancellationToken cancellationToken) => RetryAsync(call, _ => true, cancellationToken);

    private static async ValueTask ExplainingErrorsAsync(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (Exception error) when (ClusterStore.Explain(error) is { } explained)
        {
            throw explained;
        }
    }

    private async Task RetryAsync(Func<Task> call, Func<Exception, bool> shouldRetry, CancellationToken cancellationToken)
    {
        var since = clock.GetUtcNow();
        var pipeline = new ResiliencePipelineBuilder { TimeProvider = clock }.AddRetry(new()
        {
            ShouldHandle = attempt => new(attempt.Outcome.Exception is { } error && shouldRetry(error)),
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            Delay = FirstWait,
            MaxDelay = LongestWait,
            OnRetry = async attempt =>
            {
                cancellationToken.ThrowIfCancellationRequested();
                Warn(attempt.Outcome.Exception!);
                if (clock.GetUtcNow() - since >= RunTiming.Grace)
                {
                    await notifier.RaiseForStoreAsync(Failure.Of(attempt.Outcome.Exception!), cancellationToken);
                }
            },
        }).Build();
        await pipeline.ExecuteAsync(_ => ExplainingErrorsAsync(call), cancellationToken);
        Recovered();
    }

    /// <summary>Many jobs may be waiting, for days, so the warning is logged once an hour.</summary>
    private void Warn(Exception error)
    {
        lock (guard)
        {
            var now = clock.GetUtcNow();
            if (lastWarning is null || now - lastWarning >= WarningInterval)
            {
                lastWarning = now;
                log.LogWarning("Waiting for the store. {Cause} Trying again at least once a minute.", Failure.Of(error).Message);
                log.LogStackTrace(error);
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
