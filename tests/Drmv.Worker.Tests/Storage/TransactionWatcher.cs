using System.Data.Common;
using System.Diagnostics;
using Dapper;

namespace Drmv.Worker.Tests.Storage;

/// <summary>Watches another process's transaction through what the database itself shows of it.</summary>
/// <param name="postgres">Null for a SQLite store.</param>
internal sealed class TransactionWatcher(TestStore store, DbConnection? postgres) : IAsyncDisposable
{
    /// <summary>PostgreSQL's id of the transaction that was last seen writing.</summary>
    private string? seen;

    private bool HasRollbackJournal => File.Exists(store.Address + "-journal");

    /// <summary>Returns once the program's transaction has changed something, or once it has then ended.</summary>
    public void WaitForWriting(Process program, bool untilItEnds)
    {
        foreach (var awaited in untilItEnds ? (bool[])[true, false] : [true])
        {
            while (!program.HasExited && IsWriting() != awaited)
            {
                Thread.Sleep(1);
            }
        }
    }

    /// <summary>Whether the program, which has ended, left a transaction that had written. Ask before anything else opens the store.</summary>
    public bool WasCutShort()
    {
        if (postgres is null)
        {
            return HasRollbackJournal;
        }

        // The server may still be working on the program's last statement.
        while (IsWriting())
        {
            Thread.Sleep(1);
        }

        (var last, seen) = (seen, null);
        return last is not null && postgres.ExecuteScalar<string>("select pg_xact_status(@last::xid8)", new { last }) == "aborted";
    }

    public ValueTask DisposeAsync() => postgres?.DisposeAsync() ?? ValueTask.CompletedTask;

    private bool IsWriting()
    {
        var writing = postgres?.ExecuteScalar<string>(
            "select backend_xid::text from pg_stat_activity where datname = current_database() and application_name = 'drmv' and backend_xid is not null");
        seen = writing ?? seen;
        return postgres is null ? HasRollbackJournal : writing is not null;
    }
}
