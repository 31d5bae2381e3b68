using System.Data.Common;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace Drmv.Worker.Storage.Databases;

/// <summary>A store in one file.</summary>
/// <remarks>
/// It uses a rollback journal and closes the file after every transaction, so between commits the file alone is the whole store.
/// </remarks>
internal sealed class SqliteDatabase(string path, TimeSpan lockTimeout) : Database(maxConcurrency: 1)
{
    public override string Name => path;

    public override SqlDialect Dialect { get; } = new("blob", "integer primary key autoincrement");

    public override async Task<List<string>> ListTablesAsync(SqlSession session)
    {
        var tables = await session.ListAsync<string>("select name from sqlite_master where type in ('table', 'view')");
        var ours = tables.FindAll(table => table.StartsWith("drmv_", StringComparison.Ordinal));
        return ours.Count > 0 || tables.Count == 0
            ? ours
            : throw Unusable("is another program's SQLite database. It was left as it is. Point Store (--store) at another file.");
    }

    // A writing transaction already holds the whole file.
    public override Task LockSchemaAsync(SqlSession session) => Task.CompletedTask;

    /// <summary>An empty file beside the store. It stays, since deleting it would let two processes lock different files.</summary>
    public override Task<IAsyncDisposable?> TryLockAsync(long key, CancellationToken cancellationToken)
    {
        var file = $"{(FileExists() ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName : null) ?? path}-{key:x16}.lock";
        try
        {
            return Task.FromResult<IAsyncDisposable?>(new FileStream(file, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None));
        }
        catch (Exception failure) when (failure is UnauthorizedAccessException or IOException)
        {
            return failure is IOException && File.Exists(file) ? Task.FromResult<IAsyncDisposable?>(null) : throw CannotOpen();
        }
    }

    public override async Task<string?> FindDamageAsync(SqlSession session) =>
        await session.ListAsync<string>("pragma integrity_check(1)") is [not "ok" and var damage, ..] ? damage.ReplaceLineEndings(" ") : null;

    public override async Task CheckWritableAsync(CancellationToken cancellationToken)
    {
        if (FileExists())
        {
            await base.CheckWritableAsync(cancellationToken);
            return;
        }

        // Connecting would create the store, so a scratch file beside it stands in.
        try
        {
            await File.Create($"{path}-{Guid.NewGuid():N}", bufferSize: 1, FileOptions.DeleteOnClose).DisposeAsync();
        }
        catch (Exception failure) when (failure is UnauthorizedAccessException or IOException)
        {
            throw CannotOpen();
        }
    }

    protected override async Task<DbConnection?> ConnectAsync(bool forWriting, CancellationToken cancellationToken)
    {
        if (!FileExists() && !forWriting)
        {
            return null;
        }

        // A reader opens for writing too where it may, since it must roll back what a killed writer left half done.
        var options = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Mode = forWriting ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite,
            Pooling = false,
            DefaultTimeout = 1,
        };
        var connection = new SqliteConnection(options.ConnectionString);
        try
        {
            await connection.OpenAsync(cancellationToken);
            await using var command = connection.CreateCommand();

            // Deleting the journal is the commit, and "extra" makes that deletion survive a power cut.
            command.CommandText = "pragma busy_timeout = 1000; pragma synchronous = extra; pragma fullfsync = on";
            await command.ExecuteNonQueryAsync(cancellationToken);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    protected override Task<DbTransaction> BeginAsync(DbConnection connection, bool forWriting, CancellationToken cancellationToken) =>
        Task.FromResult<DbTransaction>(((SqliteConnection)connection).BeginTransaction(deferred: !forWriting));

    protected override bool ShouldRetry(DbException failure, int failures, TimeSpan elapsed) =>
        failure is SqliteException { SqliteErrorCode: SQLITE_BUSY or SQLITE_LOCKED } && elapsed < lockTimeout;

    protected override bool IsConnectionLost(DbException failure) => false;

    protected override DrmvException Explain(DbException failure) => ((SqliteException)failure).SqliteErrorCode switch
    {
        SQLITE_BUSY or SQLITE_LOCKED => UnusableForNow(
            $"is locked: another program has held it for {lockTimeout.TotalSeconds:0.#} seconds. Nothing was changed. "
            + "Close that program and run again."),
        SQLITE_FULL => UnusableForNow("cannot grow, because the disk is full. Nothing was changed. Free some space and run again."),
        SQLITE_READONLY => Unusable("is read-only. Nothing was changed. Give this user the right to write to the file and to its folder."),
        SQLITE_CANTOPEN or SQLITE_PERM => CannotOpen(),

        // The journal is deleted, which is the commit, and only making that deletion durable failed.
        SQLITE_IOERR when ((SqliteException)failure).SqliteExtendedErrorCode == SQLITE_IOERR_DIR_FSYNC => Unusable(
            "took the change, but the disk did not confirm it. Check the disk, and look at `drmv status` before repeating a deposit or a withdrawal."),
        SQLITE_NOTADB => NotADatabase(),
        SQLITE_CORRUPT or SQLITE_ERROR or SQLITE_CONSTRAINT or SQLITE_MISMATCH => Damaged(failure.Message),
        _ => Unusable(
            $"could not be read or written ({failure.Message.TrimEnd('.')}). Check the disk, its free space and any quota, and run again."),
    };

    /// <summary>False only where the file is surely absent: a store that is out of reach must not pass for an empty one.</summary>
    private bool FileExists()
    {
        try
        {
            if (File.GetAttributes(path).HasFlag(FileAttributes.Directory))
            {
                throw Unusable($"is a folder. Point Store (--store) at a file, such as {Path.Combine(path, "drmv.db")}.");
            }

            // SQLite takes a file of one byte for an empty database, and would write over it.
            return new FileInfo(path) is { Length: 1, LinkTarget: null } ? throw NotADatabase() : true;
        }
        catch (FileNotFoundException)
        {
            return false;
        }
        catch (DirectoryNotFoundException)
        {
            throw Unusable(
                $"cannot be used, because the folder {Path.GetDirectoryName(path)} does not exist. Create it, or correct Store (--store).");
        }
        catch (Exception failure) when (failure is UnauthorizedAccessException or IOException)
        {
            throw CannotOpen();
        }
    }

    private DrmvException CannotOpen() =>
        Unusable("cannot be opened. Check Store (--store), and that this user may read and write the file and create files in its folder.");

    private DrmvException NotADatabase() => Unusable(
        "is not a drmv store: it does not start as a SQLite file does. It was left as it is. "
        + "Point Store (--store) at another file, or restore a backup.");
}
