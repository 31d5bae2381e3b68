using Drmv.Worker.Storage;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Storage;

public sealed class SqliteOutboxTests() : OutboxTests(StoreKind.Sqlite);

public sealed class PostgresOutboxTests() : OutboxTests(StoreKind.Postgres);

public abstract class OutboxTests(StoreKind kind)
{
    private static readonly DateTimeOffset Now = new(2025, 1, 4, 7, 0, 0, 123, TimeSpan.FromHours(-5));
    private static readonly TimeSpan Lease = TimeSpan.FromMinutes(1);

    [Fact]
    public async Task A_claim_hides_a_message_until_its_lease_ends_or_its_postponement_does()
    {
        await using var store = await CreateAsync(kind);
        var (outbox, message) = (store.Journal.Outbox, new OutboxMessage("Main", "slack", "week", "θ is 'fine' 📈"));
        await outbox.EnqueueAsync([message], Now, Token);

        var first = await outbox.ClaimAsync(["slack"], Now, Lease, Token);

        Assert.Equal(new(first!.Id, message, Now, Attempts: 1), first);
        Assert.Null(await outbox.ClaimAsync(["slack"], Now.AddSeconds(59), Lease, Token));
        Assert.Equal(first with { Attempts = 2 }, await outbox.ClaimAsync(["slack"], Now + Lease, Lease, Token));

        await outbox.PostponeAsync(first.Id, Now.AddHours(1), Token);

        Assert.Null(await outbox.ClaimAsync(["slack"], Now.AddMinutes(59), Lease, Token));
        Assert.Equal(first with { Attempts = 3 }, await outbox.ClaimAsync(["slack"], Now.AddHours(1), Lease, Token));
    }

    [Fact]
    public async Task A_message_waits_behind_earlier_ones_for_its_portfolio_and_target_only()
    {
        await using var store = await CreateAsync(kind);
        var outbox = store.Journal.Outbox;
        await outbox.EnqueueAsync(
            [new("a", "slack", "1", ""), new("A", "slack", "2", ""), new("a", "ntfy", "3", ""), new("b", "slack", "4", "")], Now, Token);

        Task<ClaimedMessage?> ClaimAsync() => outbox.ClaimAsync(["slack", "ntfy"], Now, Lease, Token);

        ClaimedMessage?[] claims = [await ClaimAsync(), await ClaimAsync(), await ClaimAsync(), await ClaimAsync()];
        Assert.Equal(["1", "3", "4", null], claims.Select(claim => claim?.Message.Key));

        await outbox.FinishAsync(claims[0]!.Id, wasSent: false, Token);

        Assert.Equal("2", (await ClaimAsync())?.Message.Key);
        Assert.Equal(3, await outbox.CountWaitingAsync(Token));
    }

    [Fact]
    public async Task The_same_news_is_dropped_even_once_it_was_sent()
    {
        await using var store = await CreateAsync(kind);
        var outbox = store.Journal.Outbox;
        await outbox.EnqueueAsync([new("a", "slack", "down", "first"), new("a", "slack", "down", "second")], Now, Token);
        var claim = await outbox.ClaimAsync(["slack"], Now, Lease, Token);
        await outbox.FinishAsync(claim!.Id, wasSent: true, Token);

        await outbox.EnqueueAsync([new("A", "slack", "down", "third")], Now, Token);

        Assert.Equal("first", claim.Message.Body);
        Assert.Equal(0, await outbox.CountWaitingAsync(Token));
    }

    [Fact]
    public async Task Messages_for_other_targets_do_not_hide_one_that_is_due()
    {
        await using var store = await CreateAsync(kind);
        var outbox = store.Journal.Outbox;
        await outbox.EnqueueAsync(
            [.. Enumerable.Range(0, 40).Select(index => new OutboxMessage("a", $"target{index}", "week", "nul\0"))], Now, Token);

        Assert.Equal("target39", (await outbox.ClaimAsync(["target39"], Now, Lease, Token))?.Message.Target);
        Assert.Null(await outbox.ClaimAsync(["target40"], Now, Lease, Token));
    }

    [Fact]
    public async Task Rival_senders_claim_each_message_once()
    {
        await using var store = await CreateAsync(kind);
        var names = Enumerable.Range(10, 24).Select(index => $"p{index}").ToList();
        await store.Journal.Outbox.EnqueueAsync([.. names.Select(name => new OutboxMessage(name, "slack", "week", ""))], Now, Token);

        var claimed = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(async () =>
        {
            await using var journal = Journal.Open(store.Address);
            var mine = new List<string>();
            while (await journal.Outbox.ClaimAsync(["slack"], Now, Lease, Token) is { } claim)
            {
                mine.Add(claim.Message.Portfolio);
            }

            return mine;
        })));

        Assert.Equal(names, claimed.SelectMany(mine => mine).Order(StringComparer.Ordinal));
    }
}
