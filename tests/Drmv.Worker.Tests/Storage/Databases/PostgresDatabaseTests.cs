using Drmv.Engine.Accounting;
using Drmv.Worker.Live;
using Drmv.Worker.Storage;
using static Drmv.Worker.Tests.Storage.Databases.StoreAssert;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Storage.Databases;

public sealed class PostgresDatabaseTests() : DatabaseTests(StoreKind.Postgres)
{
    [Theory]
    [InlineData("s3cret", "s3cret-not", "refused the user name or the password")]
    [InlineData("/test", "/absent", "a database that does not exist")]
    public async Task A_wrong_part_of_the_url_is_named(string part, string wrong, string fragment)
    {
        await using var journal = Journal.Open((await PostgresServer.NewDatabaseAsync()).Replace(part, wrong, StringComparison.Ordinal));

        await AssertUnusableAsync(() => journal.LoadAsync("default", Token), "postgresql://127.0.0.1:", fragment);
    }

    [Theory]
    [InlineData("?options=-c%20default_transaction_read_only%3Don", "is read-only")]
    [InlineData("?options=-c%20role%3Dpg_monitor", "does not let this user")]
    [InlineData("?sslmode=require", "SSL")]
    public async Task A_server_that_refuses_the_work_is_explained(string options, string fragment)
    {
        await using var store = await CreateAsync(StoreKind.Postgres);
        var commit = await store.PrepareAsync(FirstWeek);
        await using var journal = Journal.Open(store.Address + options);

        await AssertUnusableAsync(() => journal.TryAppendAsync(commit, Token), fragment);
    }

    [Fact]
    public async Task Other_tables_may_share_the_database_and_a_schema_keeps_stores_apart()
    {
        await using var store = await CreateAsync(StoreKind.Postgres);
        await store.ExecuteAsync("create table recipes (name text); create schema other");
        await using var apart = At(store.Address + "?options=-c%20search_path%3Dother");

        await store.RunWeeksAsync(2);
        await apart.RunWeeksAsync(1);

        Assert.Equal((2, 1), ((await store.VerifyAsync()).Weeks, (await apart.VerifyAsync()).Weeks));
    }

    [Fact]
    public async Task A_full_disk_in_mid_commit_stores_nothing()
    {
        await using var store = await CreateAsync(StoreKind.Postgres);
        await store.RunWeeksAsync(1);
        await store.ExecuteAsync(
            """
            create function refuse() returns trigger language plpgsql as 'begin raise disk_full; end';
            create trigger refuse before insert on drmv_inputs execute function refuse()
            """);

        await AssertUnusableAsync(() => store.RebalanceAsync(store.Portfolio(), Week(1)), "disk is full");

        Assert.Equal(1, (await store.VerifyAsync()).Weeks);
    }

    [Fact]
    public async Task A_restart_is_ridden_out_and_a_stopped_server_is_reported()
    {
        await using var server = await PostgresServer.StartOwnAsync();
        await using var store = At(await server.CreateDatabaseAsync());
        await using var hasty = Journal.Open(store.Address, ShortLockTimeout);
        await store.RunWeeksAsync(1);
        await Task.WhenAll(Enumerable.Range(0, 16).Select(_ => hasty.LoadAsync("default", Token)));

        await server.RestartAsync();

        Assert.Equal(1, (await hasty.LoadAsync("default", Token)).Version);
        Assert.True((await store.RebalanceAsync(store.Portfolio(), Week(1))).IsNew);

        await server.StopAsync();

        await AssertUnusableAsync(() => hasty.LoadAsync("default", Token), $"127.0.0.1:{server.Port}", "cannot be reached");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_deposit_counts_once_whichever_half_of_its_commit_is_lost(bool cutsRequest)
    {
        await using var store = await CreateAsync(StoreKind.Postgres);
        await store.RunWeeksAsync(1);
        using var relay = new CuttingRelay(store.Address) { CutsRequest = cutsRequest };
        await using var journal = Journal.Open(relay.Url);

        await new CashFlowService(journal, store.Workspace.Clock).DepositAsync(store.Portfolio(), 500, Token);

        Assert.True(relay.HasCut);
        Assert.Equal([new(500)], await store.Journal.ReadEventsAsync("default", Token).OfType<Deposited>().ToListAsync(Token));
    }

    [Fact]
    public async Task A_commit_whose_outcome_cannot_be_learnt_says_so()
    {
        await using var store = await CreateAsync(StoreKind.Postgres);
        var commit = await store.PrepareAsync(FirstWeek);
        using var relay = new CuttingRelay(store.Address) { StaysDown = true };
        await using var journal = Journal.Open(relay.Url, ShortLockTimeout);

        await AssertUnusableAsync(() => journal.TryAppendAsync(commit, Token), "cannot be reached", "before repeating a deposit");

        Assert.Equal(1, (await store.VerifyAsync()).Weeks);
    }
}
