using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Storage.Databases;
using Drmv.Worker.Storage.Format;

namespace Drmv.Worker.Storage;

/// <summary>The journal on either database.</summary>
internal sealed class SqlJournal(Database database) : IJournal
{
    /// <summary>Events are read in pages, so that a slow reader holds no lock and memory stays flat.</summary>
    private const int CommitsInPage = 32;

    private static readonly StoredAccount Nothing = new(Account.Unopened, 0);

    public IOutbox Outbox { get; } = new SqlOutbox(database);

    public DisplacedStore? Displaced { get; init; }

    public async Task<StoredAccount> LoadAsync(string portfolio, CancellationToken cancellationToken)
    {
        var stored = await ReadAccountAsync(portfolio, cancellationToken);
        if (stored.Version == 0 && Displaced is not null)
        {
            await Displaced.RequireNoAccountAsync(portfolio, database.Name, (await ListPortfoliosAsync(cancellationToken)).Count == 0, cancellationToken);
        }

        return stored;
    }

    private Task<StoredAccount> ReadAccountAsync(string portfolio, CancellationToken cancellationToken) => database.ReadAsync(
        Nothing,
        async session => await new PortfolioRows(session, portfolio).HeadAsync() switch
        {
            (null, 0, _) => Nothing,
            ({ } snapshot, var lastCommit, var lastWeek) when snapshot.Version == lastCommit => snapshot.ParseIntact() switch
            {
                { LastValuation.Week: var week } when Stored.Day(week) != lastWeek => throw Missing(portfolio, week),
                var account => new(account, snapshot.Version) { Broker = snapshot.ParseBroker() },
            },
            _ => throw new StoredFormatException($"the account of portfolio {portfolio} does not match its last commit"),
        },
        cancellationToken);

    public Task<bool> TryAppendAsync(Commit commit, CancellationToken cancellationToken) =>
        database.WriteAsync(new CommitWriter(commit).WriteAsync, cancellationToken);

    public Task<IReadOnlyList<WeekRecord>> ReadWeeksAsync(string portfolio, DateOnly from, DateOnly to, CancellationToken cancellationToken) =>
        database.ReadAsync<IReadOnlyList<WeekRecord>>(
            [],
            async session =>
            {
                var endings = await new PortfolioRows(session, portfolio).WeeksAsync(from, to);
                List<WeekRecord> weeks = [.. endings.GroupBy(row => row.Week).Select(week => week.Last().ParseIntact())];

                // Every week has a row, and all but the first have a return. Unchecked, a missing row would look like a shorter history.
                for (var i = 0; i < weeks.Count; i++)
                {
                    var before = weeks[i].Week.AddDays(-7);
                    if (i > 0 ? weeks[i - 1].Week != before : from <= before && weeks[i].Valuation.Return is not null)
                    {
                        throw Missing(portfolio, before);
                    }
                }

                return weeks;
            },
            cancellationToken);

    public async IAsyncEnumerable<AccountEvent> ReadEventsAsync(string portfolio, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var version = (await LoadAsync(portfolio, cancellationToken)).Version;
        for (var first = 1L; first <= version; first += CommitsInPage)
        {
            var last = Math.Min(version, first + CommitsInPage - 1);
            var page = await database.ReadAsync(
                [],
                async session => (await new PortfolioRows(session, portfolio).EventsAsync(first, last)).ConvertAll(row => row.ParseIntact()),
                cancellationToken);
            foreach (var happened in page)
            {
                yield return happened;
            }
        }
    }

    public Task<(JsonObject Settings, string Source)?> ReadLastRunAsync(string portfolio, CancellationToken cancellationToken) =>
        database.ReadAsync<(JsonObject, string)?>(
            null,
            async session =>
            {
                var rows = new PortfolioRows(session, portfolio);
                if (await rows.LastWeekAsync() is not { } week)
                {
                    return null;
                }

                var header = (await rows.CommitAsync(week.Version))?.ParseIntact()
                    ?? throw new StoredFormatException($"commit {week.Version} of portfolio {portfolio} is missing");
                return (header.Settings, header.Source ?? "");
            },
            cancellationToken);

    public Task<IReadOnlyList<string>> ListPortfoliosAsync(CancellationToken cancellationToken) => database.ReadAsync<IReadOnlyList<string>>(
        [],
        async session => [.. (await session.ListAsync<string>("select name from drmv_accounts")).Order(StringComparer.OrdinalIgnoreCase)],
        cancellationToken);

    public Task<string?> FindPortfolioAsync(string brokerAccount, CancellationToken cancellationToken) =>
        database.ReadAsync(null, async session => session.Format < 2 ? null : await CommitWriter.PortfolioOfAsync(session, brokerAccount), cancellationToken);

    public Task<IAsyncDisposable?> TryLockAsync(string portfolio, CancellationToken cancellationToken) =>
        database.TryLockAsync(BitConverter.ToInt64(SHA256.HashData(Encoding.UTF8.GetBytes(Journal.KeyOf(portfolio)))), cancellationToken);

    public ValueTask DisposeAsync() => database.DisposeAsync();

    private static StoredFormatException Missing(string portfolio, DateOnly week) => new($"the week of {week:O} of portfolio {portfolio} is missing");
}
