namespace Drmv.Worker.Web;

/// <summary>Limits how long a request waits for each read of the store, so that a frozen server gets a verdict and not a hung probe.</summary>
/// <remarks>A late read is left to end by itself. Cancelling it would block a thread on the same frozen server.</remarks>
internal sealed class StoreTimeout(TimeProvider clock)
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(2);

    /// <summary>Ends when the last late read does. New reads wait for it, so that they do not pile up during an outage.</summary>
    private volatile Task lateRead = Task.CompletedTask;

    public async Task<T> ReadAsync<T>(Func<Task<T>> read, CancellationToken cancellationToken)
    {
        using var timeout = new CancellationTokenSource(Limit, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, cancellationToken);
        Task<T>? started = null;
        try
        {
            await lateRead.WaitAsync(either.Token);

            // SQLite waits for a lock on the calling thread.
            started = Task.Run(read, CancellationToken.None);
            return await started.WaitAsync(either.Token);
        }
        catch (OperationCanceledException) when (either.IsCancellationRequested)
        {
            if (started is not null)
            {
                lateRead = Task.WhenAny(started);
            }

            cancellationToken.ThrowIfCancellationRequested();
            throw new DrmvException(ExitCode.Unreachable, $"The store did not answer within {Limit.TotalSeconds} seconds.") { MayPass = true };
        }
    }
}
