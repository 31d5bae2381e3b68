using Drmv.Worker.Settings;
using Drmv.Worker.Storage.Databases;
using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Storage;

/// <summary>Opens the store that the <c>Store</c> setting names. Opening is cheap, and touches nothing until the first call.</summary>
internal static class Journal
{
    /// <summary>How long a call waits for a lock that another process holds.</summary>
    private static readonly TimeSpan LockTimeout = TimeSpan.FromSeconds(20);

    /// <summary>The store for a command or the daemon.</summary>
    public static IJournal Open(DrmvSettings settings, ILoggerFactory? logs = null) => new SqlJournal(DatabaseOf(settings.Store, logs: logs))
    {
        Displaced = settings.DisplacedStore is { } path ? new(path, () => Open(path)) : null,
    };

    /// <param name="store">A full SQLite path, or a postgresql:// URL.</param>
    /// <param name="logs">Takes the database driver's own log.</param>
    public static IJournal Open(string store, TimeSpan? lockTimeout = null, ILoggerFactory? logs = null) =>
        new SqlJournal(DatabaseOf(store, lockTimeout, logs));

    /// <summary>Opens the rows as they are stored, for checking them.</summary>
    public static RawJournalReader OpenRaw(string store) => new(DatabaseOf(store));

    /// <summary>How a portfolio's name stands in keys, so that names match without regard to case on either database.</summary>
    public static string KeyOf(string portfolio) => portfolio.ToUpperInvariant().ToLowerInvariant();

    public static Database DatabaseOf(string store, TimeSpan? lockTimeout = null, ILoggerFactory? logs = null) => TextFormat.IsPostgresUrl(store)
        ? new PostgresDatabase(store, lockTimeout ?? LockTimeout, logs)
        : new SqliteDatabase(store, lockTimeout ?? LockTimeout);
}
