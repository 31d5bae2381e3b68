using Drmv.Worker.Storage;
using static Drmv.Worker.Tests.Storage.Databases.StoreAssert;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Storage;

public sealed class StoreProbeTests
{
    [Fact]
    public async Task A_SQLite_file_is_neither_created_nor_changed()
    {
        await using var store = At(null);

        Assert.EndsWith("does not exist yet, and can be created.", await StoreProbe.RunAsync(store.Address, Token), StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(store.Workspace.Folder.Path));

        await store.RunWeeksAsync(1);
        var before = await File.ReadAllBytesAsync(store.Address, Token);

        Assert.EndsWith("has format 2, holds the account default, and can be written.", await StoreProbe.RunAsync(store.Address, Token), StringComparison.Ordinal);
        Assert.Equal(before, await File.ReadAllBytesAsync(store.Address, Token));
        Assert.Equal([store.Address], Directory.GetFiles(store.Workspace.Folder.Path));
    }

    [Fact]
    public async Task An_empty_database_stays_empty()
    {
        await using var store = await CreateAsync(StoreKind.Postgres);

        Assert.EndsWith("can be created.", await StoreProbe.RunAsync(store.Address, Token), StringComparison.Ordinal);
        Assert.Empty(await store.QueryAsync<string>("select tablename::text from pg_tables where schemaname = 'public'"));
    }

    [Theory]
    [InlineData("?options=-c%20default_transaction_read_only%3Don", "is read-only")]
    [InlineData("?options=-c%20role%3Dpg_read_all_data", "does not let this user")]
    public async Task A_database_that_can_only_be_read_fails(string options, string fragment)
    {
        await using var store = await CreateAsync(StoreKind.Postgres);
        await AssertUnusableAsync(() => StoreProbe.RunAsync(store.Address + options, Token), fragment);

        await store.RunWeeksAsync(1);

        await AssertUnusableAsync(() => StoreProbe.RunAsync(store.Address + options, Token), fragment);
    }

    [Fact]
    public async Task A_damaged_account_and_a_missing_folder_fail()
    {
        await using var store = At(null);
        await store.RunWeeksAsync(1);
        await store.ExecuteAsync("update drmv_accounts set body = 'x'");

        await AssertUnusableAsync(() => StoreProbe.RunAsync(store.Address, Token), "is damaged");
        await AssertUnusableAsync(() => StoreProbe.RunAsync(store.Workspace.Folder.PathOf("absent/drmv.db"), Token), "does not exist");
    }
}
