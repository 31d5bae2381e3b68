using Drmv.Engine.Accounting;
using Drmv.Worker.Storage.Databases;
using Drmv.Worker.Storage.Format;

namespace Drmv.Worker.Storage;

/// <summary>All the rows of one commit. In a damaged store any of them may be missing.</summary>
internal sealed record CommitRows(
    CommitRow? Header, IReadOnlyList<EventRow> Events, IReadOnlyList<WeekRow> Weeks, IReadOnlyList<InputsRow> Inputs)
{
    /// <summary>The first row that no longer matches its checksum.</summary>
    public StoredRow? FirstChanged() => ((StoredRow?[])[Header, .. Inputs, .. Weeks, .. Events]).FirstOrDefault(row => row is { IsIntact: false });
}

/// <summary>Reads rows as they are stored, without checking them. Each call is short, so a daemon can go on writing meanwhile.</summary>
internal sealed class RawJournalReader(Database database) : IAsyncDisposable
{
    public string Name => database.Name;

    /// <summary>Has the database check its own pages and indexes, where it can.</summary>
    public Task CheckFileAsync(CancellationToken cancellationToken) => database.ReadAsync(
        null,
        async session => await database.FindDamageAsync(session) is { } damage ? throw database.Damaged(damage) : (string?)null,
        cancellationToken);

    /// <summary>Every portfolio that has an account or a history.</summary>
    public Task<List<string>> ListPortfoliosAsync(CancellationToken cancellationToken) => database.ReadAsync<List<string>>(
        [],
        async session =>
        {
            var names = await session.ListAsync<string>(
                """
                select coalesce(a.name, known.portfolio)
                from (select portfolio from drmv_accounts union select portfolio from drmv_commits union select portfolio from drmv_weeks) known
                left join drmv_accounts a on a.portfolio = known.portfolio
                """);
            return [.. names.Order(StringComparer.OrdinalIgnoreCase)];
        },
        cancellationToken);

    public Task<JournalHead> ReadHeadAsync(string portfolio, CancellationToken cancellationToken) =>
        database.ReadAsync(new(null, 0), session => new PortfolioRows(session, portfolio).HeadAsync(), cancellationToken);

    public Task<CommitRows> ReadCommitAsync(string portfolio, long version, CancellationToken cancellationToken) => database.ReadAsync(
        new(null, [], [], []),
        async session =>
        {
            var rows = new PortfolioRows(session, portfolio);
            var weeks = await rows.WeeksOfCommitAsync(version);
            var inputs = new List<InputsRow>();
            foreach (var week in weeks.Where(week => week.Status == StoredNames.NameOf(WeekStatus.Decided)))
            {
                if (await rows.InputsAsync(week.Week) is { } row)
                {
                    inputs.Add(row);
                }
            }

            return new CommitRows(await rows.CommitAsync(version), await rows.EventsAsync(version, version), weeks, inputs);
        },
        cancellationToken);

    public ValueTask DisposeAsync() => database.DisposeAsync();
}
