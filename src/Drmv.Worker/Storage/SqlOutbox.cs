using Drmv.Worker.Storage.Databases;
using Drmv.Worker.Storage.Format;

namespace Drmv.Worker.Storage;

/// <summary>The outbox on either database.</summary>
/// <remarks>
/// drmv_messages remembers every key for good. drmv_outbox holds only what is waiting, so a claim never looks at finished messages.
/// </remarks>
internal sealed class SqlOutbox(Database database) : IOutbox
{
    private const int PageSize = 16;

    public static async Task InsertAsync(SqlSession session, IReadOnlyList<OutboxMessage> messages, DateTimeOffset now)
    {
        var at = Stored.Time(now);
        foreach (var message in messages)
        {
            var portfolio = Journal.KeyOf(message.Portfolio);
            var added = await session.ListAsync<long>(
                """
                insert into drmv_messages (portfolio, target, news, created_at) values (@portfolio, @Target, @news, @at)
                on conflict do nothing returning id
                """,
                new { portfolio, message.Target, news = Storable(message.Key), at });
            if (added is [var id])
            {
                await session.ExecuteAsync(
                    "insert into drmv_outbox values (@id, @portfolio, @Target, @name, @body, @at, 0)",
                    new { id, portfolio, message.Target, name = message.Portfolio, body = Storable(message.Body), at });
            }
        }
    }

    public Task EnqueueAsync(IReadOnlyList<OutboxMessage> messages, DateTimeOffset now, CancellationToken cancellationToken) =>
        messages.Count == 0 ? Task.CompletedTask : WriteAsync(session => InsertAsync(session, messages, now), cancellationToken);

    public async Task<ClaimedMessage?> ClaimAsync(
        IReadOnlyCollection<string> targets, DateTimeOffset now, TimeSpan lease, CancellationToken cancellationToken)
    {
        // Looking first means that an idle sender neither creates a store nor locks one.
        while (await database.ReadAsync(null, session => FindDueAsync(session, targets, now), cancellationToken) is { } found)
        {
            var taken = await database.WriteAsync(
                session => session.ExecuteAsync(
                    "update drmv_outbox set attempts = @Attempts, due_at = @until where id = @Id and attempts = @Attempts - 1",
                    new { found.Id, found.Attempts, until = Stored.Time(now + lease) }),
                cancellationToken);
            if (taken == 1)
            {
                return found;
            }
        }

        return null;
    }

    public Task PostponeAsync(long id, DateTimeOffset until, CancellationToken cancellationToken) => WriteAsync(
        session => session.ExecuteAsync("update drmv_outbox set due_at = @until where id = @id", new { id, until = Stored.Time(until) }),
        cancellationToken);

    public Task FinishAsync(long id, bool wasSent, CancellationToken cancellationToken) => WriteAsync(
        session => session.ExecuteAsync(
            "delete from drmv_outbox where id = @id; update drmv_messages set outcome = @outcome where id = @id and outcome is null",
            new { id, outcome = wasSent ? "sent" : "given-up" }),
        cancellationToken);

    public Task<int> CountWaitingAsync(CancellationToken cancellationToken) =>
        database.ReadAsync(0, async session => (int)(await session.ListAsync<long>("select count(*) from drmv_outbox"))[0], cancellationToken);

    /// <summary>Targets are matched here and not in SQL, since there may be thousands.</summary>
    private static async Task<ClaimedMessage?> FindDueAsync(SqlSession session, IReadOnlyCollection<string> targets, DateTimeOffset now)
    {
        for (var after = 0L; ;)
        {
            // The inner limit makes PostgreSQL order first, and stop at a page of heads instead of testing every waiting message.
            var page = await session.ListAsync<(long Id, string Name, string Target, string News, string Body, string CreatedAt, long Attempts)>(
                $"""
                select o.id, o.name, o.target, m.news, o.body, m.created_at, o.attempts
                from (
                    select * from (select * from drmv_outbox where id > @after and due_at <= @now order by id limit {int.MaxValue}) head
                    where id = (select min(id) from drmv_outbox queue where queue.portfolio = head.portfolio and queue.target = head.target)
                    order by id limit {PageSize}) o
                cross join drmv_messages m where m.id = o.id order by o.id
                """,
                new { after, now = Stored.Time(now) });
            if (page.FindIndex(row => targets.Contains(row.Target)) is >= 0 and var index)
            {
                var row = page[index];
                return new(row.Id, new(row.Name, row.Target, row.News, row.Body), Stored.ParseTime(row.CreatedAt), (int)row.Attempts + 1);
            }

            if (page.Count < PageSize)
            {
                return null;
            }

            after = page[^1].Id;
        }
    }

    /// <summary>PostgreSQL refuses the NUL character, and a message must never be able to block the commit that carries it.</summary>
    private static string Storable(string text) => text.Replace('\0', '\uFFFD');

    private Task<bool> WriteAsync(Func<SqlSession, Task> work, CancellationToken cancellationToken) => database.WriteAsync(
        async session =>
        {
            await work(session);
            return true;
        },
        cancellationToken);
}
