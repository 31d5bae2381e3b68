using Drmv.Worker.Settings;
using Drmv.Worker.Storage.Databases;

namespace Drmv.Worker.Storage;

/// <summary>Opens the store that the <c>Store</c> setting names. Opening is cheap, and touches nothing until the first call.</summary>
internal static class Journal
{
    /// <summary>How long a call waits for a lock that another process holds.</summary>
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(20);

    /// <param name="store">A full SQLite path, or a postgresql:// URL.</param>
    public static IJournal Open(string store) => Open(store, Timeout);

    public static IJournal Open(string store, TimeSpan lockTimeout) => new SqlJournal(DatabaseOf(store, lockTimeout));

    /// <summary>Opens the rows as they are stored, for checking them.</summary>
    public static RawJournalReader OpenRaw(string store) => new(DatabaseOf(store, Timeout));

    /// <summary>How a portfolio's name stands in keys, so that names match without regard to case on either database.</summary>
    public static string KeyOf(string portfolio) => portfolio.ToUpperInvariant().ToLowerInvariant();

    private static Database DatabaseOf(string store, TimeSpan lockTimeout) =>
        TextFormat.IsPostgresUrl(store) ? new PostgresDatabase(store, lockTimeout) : new SqliteDatabase(store, lockTimeout);
}
