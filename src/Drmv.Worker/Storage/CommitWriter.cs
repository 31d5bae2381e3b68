using Drmv.Engine.Pipeline;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Storage.Databases;
using Drmv.Worker.Storage.Format;

namespace Drmv.Worker.Storage;

/// <summary>One commit, turned into rows before any lock is taken.</summary>
internal sealed class CommitWriter
{
    private readonly Commit commit;
    private readonly string portfolio;
    private readonly long version;
    private readonly AccountRow snapshot;
    private readonly CommitRow header;
    private readonly List<EventRow> events;
    private readonly List<WeekRow> weeks;
    private readonly List<InputsRow> inputs;

    /// <summary>Tells this commit from another process's with the same version.</summary>
    private readonly string token = Guid.NewGuid().ToString("N");

    public CommitWriter(Commit commit)
    {
        ArgumentOutOfRangeException.ThrowIfZero(commit.Steps.Count);
        this.commit = commit;
        portfolio = Journal.KeyOf(commit.Portfolio);
        version = commit.Version + 1;
        snapshot = AccountRow.Of(commit.Portfolio, version, commit.Steps[^1].Account, commit.Broker);
        events = [.. commit.Steps.SelectMany(step => step.Events).Select((happened, index) => EventRow.Of(version, index + 1, happened))];
        weeks = [.. commit.Steps.Select(step => step.Week).OfType<WeekRecord>().Select(week => WeekRow.Of(version, week))];
        inputs = [.. commit.Steps.Where(step => step.Inputs is not null).Select(step => InputsRow.Of(step.Week!.Week, step.Inputs!))];
        header = CommitRow.Of(version, new(commit.At, Names.Version, commit.Source, events.Count, commit.Settings));
    }

    public static async Task<string?> PortfolioOfAsync(SqlSession session, string account) =>
        (await session.ListAsync<string>("select portfolio from drmv_broker_accounts where account = @account", new { account })).SingleOrDefault();

    /// <returns>Whether the store now holds this commit. Where it does not, nothing was changed.</returns>
    public async Task<bool> WriteAsync(SqlSession session)
    {
        if (!await TryAdvanceAsync(session))
        {
            // The winner may be an earlier attempt of this very commit, whose acknowledgement was lost.
            var winners = await session.ListAsync<string>(
                "select token from drmv_commits where portfolio = @portfolio and version = @version", new { portfolio, version });
            return winners.Contains(token);
        }

        await session.ExecuteAsync(
            "insert into drmv_commits values (@portfolio, @version, @token, @Body, @Checksum)",
            new { portfolio, version, token, header.Body, header.Checksum });
        await session.ExecuteAsync(
            "insert into drmv_events values (@portfolio, @version, @Place, @Kind, @Body, @Checksum)",
            events.ConvertAll(row => new { portfolio, version, row.Place, row.Kind, row.Body, row.Checksum }));
        foreach (var row in weeks)
        {
            var added = await session.ExecuteAsync(
                "insert into drmv_weeks values (@portfolio, @version, @Week, @Status, @Body, @Checksum) on conflict do nothing",
                new { portfolio, version, row.Week, row.Status, row.Body, row.Checksum });
            if (added == 0)
            {
                throw new StoredFormatException(
                    $"week {row.Week} of portfolio {commit.Portfolio} has already ended, though its account does not say so");
            }
        }

        await session.ExecuteAsync(
            "insert into drmv_inputs values (@portfolio, @Week, @Body, @Returns, @Checksum)",
            inputs.ConvertAll(row => new { portfolio, row.Week, row.Body, row.Returns, row.Checksum }));
        foreach (var linked in commit.Steps.SelectMany(step => step.Events).OfType<BrokerLinked>())
        {
            if (await session.ExecuteAsync("insert into drmv_broker_accounts values (@AccountId, @portfolio) on conflict do nothing", new { linked.AccountId, portfolio }) == 0)
            {
                throw linked.Conflict((await PortfolioOfAsync(session, linked.AccountId))!);
            }
        }

        await SqlOutbox.InsertAsync(session, commit.Messages, commit.At);
        return true;
    }

    /// <summary>Moves the snapshot on from the version that the run started from. A concurrent writer waits for this row's lock, and then matches no row.</summary>
    private async Task<bool> TryAdvanceAsync(SqlSession session)
    {
        var sql = commit.Version == 0
            ? "insert into drmv_accounts values (@portfolio, @Name, @version, @Body, @Checksum) on conflict do nothing"
            : """
              update drmv_accounts set name = @Name, version = @version, body = @Body, checksum = @Checksum
              where portfolio = @portfolio and version = @version - 1
              """;
        return await session.ExecuteAsync(sql, new { portfolio, snapshot.Name, version, snapshot.Body, snapshot.Checksum }) == 1;
    }
}
