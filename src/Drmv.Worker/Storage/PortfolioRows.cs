using Drmv.Worker.Storage.Databases;
using Drmv.Worker.Storage.Format;

namespace Drmv.Worker.Storage;

/// <summary>A portfolio's snapshot, and how far its history reaches, as of one moment.</summary>
/// <param name="LastCommit">The highest version that any of its rows has. In a sound store it is the snapshot's.</param>
internal sealed record JournalHead(AccountRow? Snapshot, long LastCommit, string? LastWeek = null);

/// <summary>The queries that read one portfolio's rows. Each is served by an index, so none slows as history grows.</summary>
internal sealed class PortfolioRows(SqlSession session, string name)
{
    private readonly string portfolio = Journal.KeyOf(name);

    public async Task<JournalHead> HeadAsync()
    {
        // One statement, so that a commit cannot land between its parts.
        var rows = await session.ListAsync<(long Commits, long Events, long Weeks, string? LastWeek, string? Name, long? Version, string? Body, long? Checksum)>(
            """
            select
                coalesce((select max(version) from drmv_commits where portfolio = @portfolio), 0),
                coalesce((select max(version) from drmv_events where portfolio = @portfolio), 0),
                coalesce((select max(version) from drmv_weeks where portfolio = @portfolio), 0),
                (select max(week) from drmv_weeks where portfolio = @portfolio),
                a.name, a.version, a.body, a.checksum
            from (select 1 as one) always_one left join drmv_accounts a on a.portfolio = @portfolio
            """,
            new { portfolio });
        var row = rows[0];
        return new(
            row.Version is { } version ? new(row.Name!, version, row.Body!, row.Checksum ?? 0) : null,
            Math.Max(row.Commits, Math.Max(row.Events, row.Weeks)),
            row.LastWeek);
    }

    public async Task<CommitRow?> CommitAsync(long version)
    {
        var rows = await session.ListAsync<(string Body, long Checksum)>(
            "select body, checksum from drmv_commits where portfolio = @portfolio and version = @version", new { portfolio, version });
        return rows is [var row] ? new(version, row.Body, row.Checksum) : null;
    }

    /// <summary>The events of the commits from one version to another, both included.</summary>
    public async Task<List<EventRow>> EventsAsync(long first, long last)
    {
        var rows = await session.ListAsync<(long Version, long Place, string Kind, string Body, long Checksum)>(
            """
            select version, place, kind, body, checksum from drmv_events
            where portfolio = @portfolio and version between @first and @last order by version, place
            """,
            new { portfolio, first, last });
        return rows.ConvertAll(row => new EventRow(row.Version, row.Place, row.Kind, row.Body, row.Checksum));
    }

    public Task<List<WeekRow>> WeeksOfCommitAsync(long version) =>
        WeeksAsync("and version = @version order by week", new { portfolio, version });

    /// <summary>Every ending of each week, oldest first.</summary>
    public Task<List<WeekRow>> WeeksAsync(DateOnly from, DateOnly to) => WeeksAsync(
        "and week between @first and @last order by week, version", new { portfolio, first = Stored.Day(from), last = Stored.Day(to) });

    public async Task<WeekRow?> LastWeekAsync() =>
        (await WeeksAsync("order by version desc, week desc limit 1", new { portfolio })).SingleOrDefault();

    public async Task<InputsRow?> InputsAsync(string week)
    {
        var rows = await session.ListAsync<(string Body, byte[] Returns, long Checksum)>(
            "select body, returns, checksum from drmv_inputs where portfolio = @portfolio and week = @week", new { portfolio, week });
        return rows is [var row] ? new(week, row.Body, row.Returns, row.Checksum) : null;
    }

    private async Task<List<WeekRow>> WeeksAsync(string clauses, object parameters)
    {
        var rows = await session.ListAsync<(long Version, string Week, string Status, string Body, long Checksum)>(
            $"select version, week, status, body, checksum from drmv_weeks where portfolio = @portfolio {clauses}", parameters);
        return rows.ConvertAll(row => new WeekRow(row.Version, row.Week, row.Status, row.Body, row.Checksum));
    }
}
