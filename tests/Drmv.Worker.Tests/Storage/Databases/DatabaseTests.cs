using Dapper;
using Drmv.Worker.Storage;
using static Drmv.Worker.Tests.Storage.Databases.StoreAssert;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Storage.Databases;

/// <summary>Trouble that both databases meet alike.</summary>
public abstract class DatabaseTests(StoreKind kind)
{
    [Fact]
    public async Task A_store_from_a_newer_version_is_neither_read_nor_written_even_by_a_running_journal()
    {
        await using var store = await CreateAsync(kind);
        await store.RunWeeksAsync(1);
        var commit = await store.PrepareAsync(Week(1));

        await store.ExecuteAsync("insert into drmv_migrations values (99, '7.0.0')");

        await AssertUnusableAsync(() => store.Journal.LoadAsync("default", Token), "newer drmv (7.0.0, format 99)", "Upgrade");
        await AssertUnusableAsync(() => store.Journal.TryAppendAsync(commit, Token), "newer drmv");
        Assert.Equal([1], await store.QueryAsync<long>("select version from drmv_commits"));
    }

    [Theory]
    [InlineData("drop table drmv_accounts", "drmv_accounts")]
    [InlineData("drop table drmv_migrations", "drmv_migrations")]
    [InlineData("delete from drmv_migrations", "drmv_migrations is empty")]
    [InlineData("delete from drmv_accounts", "does not match its last commit")]
    [InlineData("update drmv_accounts set version = 7", "does not match its last commit")]
    [InlineData("update drmv_accounts set body = replace(body, '\"owed\":\"0\"', '\"owed\":\"5\"')", "has changed since it was written")]
    public async Task A_damaged_store_is_never_traded_on(string damage, string evidence)
    {
        await using var store = await CreateAsync(kind);
        await store.RunWeeksAsync(1);

        await store.ExecuteAsync(damage);

        await AssertUnusableAsync(() => store.RebalanceAsync(store.Portfolio(), Week(1)), "is damaged", evidence, "backup");
        Assert.Equal([1], await store.QueryAsync<long>("select version from drmv_commits"));
    }

    [Fact]
    public async Task A_lock_is_waited_for_and_reported_only_if_it_stays()
    {
        await using var store = await CreateAsync(kind);
        await store.RunWeeksAsync(1);
        var commit = await store.PrepareAsync(Week(1));
        await using var hasty = Journal.Open(store.Address, ShortLockTimeout);
        await using var holder = await store.ConnectAsync();
        await holder.ExecuteAsync("begin; update drmv_accounts set name = name");

        var patient = Task.Run(() => store.Journal.TryAppendAsync(commit, Token));
        await AssertUnusableAsync(() => hasty.TryAppendAsync(commit, Token), "is locked");
        Assert.Equal(1, (await hasty.LoadAsync("default", Token)).Version);
        await holder.ExecuteAsync("rollback");

        Assert.True(await patient);
    }

    [Fact]
    public async Task Waiting_for_a_lock_can_be_cancelled()
    {
        await using var store = await CreateAsync(kind);
        await store.RunWeeksAsync(1);
        var commit = await store.PrepareAsync(Week(1));
        await using var holder = await store.ConnectAsync();
        await holder.ExecuteAsync("begin; update drmv_accounts set name = name");
        using var cancellation = new CancellationTokenSource(ShortLockTimeout);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => store.Journal.TryAppendAsync(commit, cancellation.Token));
    }
}
