using Drmv.Worker.Storage.Databases;

namespace Drmv.Worker.Storage;

/// <summary>Finds out whether a store can be used, without creating, upgrading or changing it.</summary>
internal static class StoreProbe
{
    /// <returns>A sentence about the store, without secrets.</returns>
    /// <exception cref="DrmvException">It cannot be reached, read or written.</exception>
    public static async Task<string> RunAsync(string store, CancellationToken cancellationToken)
    {
        var database = Journal.DatabaseOf(store);
        await using var journal = new SqlJournal(database);
        var format = await database.ReadAsync(0, session => Task.FromResult(session.Format), cancellationToken);
        var portfolios = await journal.ListPortfoliosAsync(cancellationToken);
        foreach (var portfolio in portfolios)
        {
            await journal.LoadAsync(portfolio, cancellationToken);
        }

        await database.CheckWritableAsync(cancellationToken);
        if (format == 0)
        {
            return $"{database.Name} does not exist yet, and can be created.";
        }

        var accounts = portfolios.Count == 0 ? "no account" : $"the {(portfolios.Count == 1 ? "account" : "accounts")} {ListText.Of(portfolios)}";
        var upgrade = format < Schema.Latest ? $" The next write upgrades it to format {Schema.Latest}, which earlier versions refuse." : "";
        return $"{database.Name} has format {format}, holds {accounts}, and can be written.{upgrade}";
    }
}
