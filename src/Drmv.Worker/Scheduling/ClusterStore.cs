using System.Data.Common;
using System.Security.Cryptography;
using System.Text;
using Dapper;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage.Databases;
using Microsoft.Extensions.Logging;
using Npgsql;
using Quartz;

namespace Drmv.Worker.Scheduling;

/// <summary>Quartz's tables in PostgreSQL, through which daemons share their triggers.</summary>
internal sealed class ClusterStore(string url, ILoggerFactory logs) : IAsyncDisposable
{
    /// <summary>Quartz's default, <c>qrtz_</c>, may be another program's, in another version's layout.</summary>
    /// <remarks>
    /// Version 1.0.0 used that default. Its tables are left alone, since such daemons may still run. Nothing in them is needed:
    /// a daemon that starts runs every portfolio, and so schedules any retry or settlement again from the journal.
    /// </remarks>
    private const string TablePrefix = "drmv_qrtz_";

    /// <summary>"drmvqrtz" in ASCII.</summary>
    private const long SetUpLock = 0x64726D76_7172747A;

    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromDays(30);

    /// <summary>Those that refer to others come first.</summary>
    private static readonly string[] Tables = ["fired_triggers", "triggers", "job_details", "scheduler_state", "locks"];

    private readonly NpgsqlDataSource source = PostgresDataSource.Create(PostgresUrl.Parse(url), logs);

    /// <summary>
    /// Daemons form a cluster when their portfolios and schedules are the same. Any others keep to triggers of their own,
    /// so none can fire, change or delete a trigger that it does not know.
    /// </summary>
    public static string NameOf(IEnumerable<PortfolioSettings> portfolios)
    {
        var lines = portfolios.Select(portfolio => $"{portfolio.Name}\t{portfolio.Schedule.Cron}\t{portfolio.Schedule.TimeZone.Id}");
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines.Order(StringComparer.Ordinal))));
        return $"drmv-{Convert.ToHexStringLower(hash, 0, 8)}";
    }

    /// <summary>Gives a database's error, however Quartz has wrapped it, as one that a person can act on. Null for any other error.</summary>
    public static DrmvException? Explain(Exception error)
    {
        for (var inner = error; inner is not (null or DrmvException); inner = inner.InnerException)
        {
            if (inner is PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege } refusal)
            {
                return new DrmvException(
                    ExitCode.Unreachable,
                    $"PostgreSQL refused the scheduler: {refusal.MessageText}. Let the user in Store create and change tables.");
            }

            // Class 42 is a statement that does not fit the tables, which no waiting mends.
            if (inner is PostgresException { SqlState: ['4', '2', ..] } misfit)
            {
                return new DrmvException(
                    ExitCode.Unreachable,
                    $"The scheduler's tables are not as it needs them: {misfit.MessageText}. "
                    + $"Stop the daemons, drop the tables whose names start with {TablePrefix}, and start again. They hold no account.");
            }

            if (inner is DbException)
            {
                return new DrmvException(ExitCode.Unreachable, $"The scheduler's tables cannot be reached ({inner.Message.TrimEnd('.')}).")
                {
                    MayPass = true,
                };
            }
        }

        return null;
    }

    public void Configure(IQuartzBuilder quartz)
    {
        QuartzTimeZones.Register();
        quartz.ConfigureScheduler(options =>
        {
            options.InstanceId = $"{Environment.MachineName}-{Guid.NewGuid():N}";

            // Nothing tells a daemon of a trigger that another has stored, so it looks often.
            options.IdleWaitTime = TimeSpan.FromSeconds(5);
        });
        quartz.UsePersistentStore(store =>
        {
            store.UsePostgres(data => data.DataSourceFactory = _ => source);
            store.ProvisionSchema();
            store.UseClustering();
            store.ConfigureStore(options =>
            {
                options.TablePrefix = TablePrefix;
                options.StoreJobDataAsStrings = true;
                options.DbRetryInterval = TimeSpan.FromSeconds(3);
                options.RecoverFiringsCancelledByShutdown = true;
                options.UseBackgroundThreads = true;

                // A trigger that is set aside as broken would never fire again.
                options.MaxConsecutiveFireFailures = 0;
            });
        });
    }

    /// <summary>Lets one daemon at a time create tables and register triggers. The lock ends with the connection, so a crash frees it.</summary>
    public async Task WithSetUpLockAsync(Func<Task> work, CancellationToken cancellationToken)
    {
        await using var connection = await source.OpenConnectionAsync(cancellationToken);
        await using var transaction = await connection.BeginTransactionAsync(cancellationToken);
        await connection.ExecuteAsync(new("SELECT pg_advisory_xact_lock(@SetUpLock)", new { SetUpLock }, cancellationToken: cancellationToken));
        await work();
    }

    /// <summary>Deletes what earlier settings left behind: clusters whose triggers came due long ago, and which no daemon fired.</summary>
    public async Task DeleteAbandonedAsync(string ownName, DateTimeOffset now, CancellationToken cancellationToken)
    {
        const string Abandoned = $"""
            SELECT sched_name FROM {TablePrefix}triggers WHERE sched_name LIKE 'drmv-%' AND sched_name <> @ownName
            GROUP BY sched_name HAVING max(next_fire_time) < @before
            """;
        await using var connection = await source.OpenConnectionAsync(cancellationToken);
        await using var transaction = await connection.BeginTransactionAsync(cancellationToken);
        var before = (now - AbandonedAfter).UtcTicks;
        string[] names = [.. await connection.QueryAsync<string>(new(Abandoned, new { ownName, before }, cancellationToken: cancellationToken))];
        foreach (var table in names.Length > 0 ? Tables : [])
        {
            var delete = $"DELETE FROM {TablePrefix}{table} WHERE sched_name = ANY(@names)";
            await connection.ExecuteAsync(new(delete, new { names }, cancellationToken: cancellationToken));
        }

        await transaction.CommitAsync(cancellationToken);
    }

    public ValueTask DisposeAsync() => source.DisposeAsync();
}
