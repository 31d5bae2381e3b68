using System.Data.Common;
using System.Diagnostics;
using Drmv.Worker.Storage.Format;
using Polly;

namespace Drmv.Worker.Storage.Databases;

/// <summary>
/// Runs work in transactions: checks the format first, retries transient failures, and words the rest for the user.
/// </summary>
/// <param name="maxConcurrency">How many transactions this process runs together. The rest queue here, where waiting has no time limit.</param>
internal abstract class Database(int maxConcurrency) : IAsyncDisposable
{
    private readonly SemaphoreSlim slots = new(maxConcurrency);

    /// <summary>How messages name the store. It never holds a password.</summary>
    public abstract string Name { get; }

    public abstract SqlDialect Dialect { get; }

    /// <summary>Changes nothing.</summary>
    /// <param name="empty">The answer where no store exists yet.</param>
    public Task<T> ReadAsync<T>(T empty, Func<SqlSession, Task<T>> work, CancellationToken cancellationToken) => RetryAsync(
        async () =>
        {
            await using var connection = await ConnectAsync(forWriting: false, cancellationToken);
            if (connection is null)
            {
                return empty;
            }

            await using var transaction = await BeginAsync(connection, forWriting: false, cancellationToken);
            var session = new SqlSession(connection, transaction, cancellationToken);
            session.Format = await Schema.VersionAsync(this, session);
            return session.Format == 0 ? empty : await work(session);
        },
        isInDoubt: () => false,
        cancellationToken);

    /// <summary>Creates or upgrades the store if need be, and commits unless the work throws.</summary>
    /// <param name="work">Must be safe to run again after it took effect, because a commit's acknowledgement can be lost.</param>
    public Task<T> WriteAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellationToken)
    {
        var isInDoubt = false;
        return RetryAsync(
            async () =>
            {
                await using var connection = (await ConnectAsync(forWriting: true, cancellationToken))!;
                await using var transaction = await BeginAsync(connection, forWriting: true, cancellationToken);
                var session = new SqlSession(connection, transaction, cancellationToken);
                await Schema.UpgradeAsync(this, session);
                var result = await work(session);
                try
                {
                    // Cancelling a commit would leave its outcome unknown.
                    await transaction.CommitAsync(CancellationToken.None);
                }
                catch (DbException failure) when (IsConnectionLost(failure))
                {
                    isInDoubt = true;
                    throw;
                }

                return result;
            },
            () => isInDoubt,
            cancellationToken);
    }

    /// <summary>Throws what a write would throw. It rehearses one and rolls it back, so nothing changes.</summary>
    public virtual Task CheckWritableAsync(CancellationToken cancellationToken) => RetryAsync(
        async () =>
        {
            await using var connection = (await ConnectAsync(forWriting: true, cancellationToken))!;
            await using var transaction = await BeginAsync(connection, forWriting: true, cancellationToken);
            var session = new SqlSession(connection, transaction, cancellationToken);
            await Schema.UpgradeAsync(this, session);
            return await session.ExecuteAsync("update drmv_accounts set name = name where 1 = 0; create table drmv_write_check (id bigint)");
        },
        isInDoubt: () => false,
        cancellationToken);

    public virtual ValueTask DisposeAsync() => ValueTask.CompletedTask;

    /// <summary>The tables that belong to drmv.</summary>
    public abstract Task<List<string>> ListTablesAsync(SqlSession session);

    /// <summary>Keeps other processes from changing the tables' layout until this transaction ends.</summary>
    public abstract Task LockSchemaAsync(SqlSession session);

    /// <summary>Takes a lock that outlasts transactions and ends with the process at the latest. Null while another has it.</summary>
    public abstract Task<IAsyncDisposable?> TryLockAsync(long key, CancellationToken cancellationToken);

    /// <summary>What the database's own check of its storage finds wrong, if it has one.</summary>
    public virtual Task<string?> FindDamageAsync(SqlSession session) => Task.FromResult<string?>(null);

    public DrmvException Damaged(string evidence) => Unusable(
        $"is damaged: {evidence.TrimEnd('.')}. It was left as it is. Restore a backup, and check it with `drmv verify`.");

    public DrmvException Unusable(string predicate) => new(ExitCode.Unreachable, $"The store {Name} {predicate}");

    public DrmvException UnusableForNow(string predicate) => new(ExitCode.Unreachable, $"The store {Name} {predicate}") { MayPass = true };

    /// <returns>Null where there is nothing to read.</returns>
    protected abstract Task<DbConnection?> ConnectAsync(bool forWriting, CancellationToken cancellationToken);

    protected abstract Task<DbTransaction> BeginAsync(DbConnection connection, bool forWriting, CancellationToken cancellationToken);

    /// <summary>Whether to try again, after so many failures and so long since the first attempt began.</summary>
    protected abstract bool ShouldRetry(DbException failure, int failures, TimeSpan elapsed);

    protected abstract bool IsConnectionLost(DbException failure);

    protected abstract DrmvException Explain(DbException failure);

    private async Task<T> RetryAsync<T>(Func<Task<T>> attempt, Func<bool> isInDoubt, CancellationToken cancellationToken)
    {
        await slots.WaitAsync(cancellationToken);
        try
        {
            return await RetryPipeline().ExecuteAsync(async _ => await attempt(), cancellationToken);
        }
        catch (DbException failure)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw isInDoubt() ? InDoubt(Explain(failure)) : Explain(failure);
        }
        catch (Exception failure) when (failure is StoredFormatException or System.Data.DataException)
        {
            throw Damaged(failure.Message);
        }
        finally
        {
            slots.Release();
        }
    }

    /// <summary>Its waits are for another process, so they run on real time whatever clock the program has.</summary>
    private ResiliencePipeline RetryPipeline()
    {
        var started = Stopwatch.GetTimestamp();
        return new ResiliencePipelineBuilder().AddRetry(new()
        {
            ShouldHandle = attempt => new(
                attempt.Outcome.Exception is DbException failure && ShouldRetry(failure, attempt.AttemptNumber + 1, Stopwatch.GetElapsedTime(started))),
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Linear,
            Delay = TimeSpan.FromMilliseconds(50),
            MaxDelay = TimeSpan.FromMilliseconds(500),
        }).Build();
    }

    private static DrmvException InDoubt(DrmvException failure) => new(
        failure.Code,
        $"{failure.Message} The connection broke during a commit, which is stored whole or not at all. "
        + "A rebalance is safe to run again; look at `drmv status` before repeating a deposit or a withdrawal.");
}

/// <summary>The column types that the two databases spell differently.</summary>
/// <param name="Serial">A primary key that counts up and is never reused.</param>
internal sealed record SqlDialect(string Bytes, string Serial);
