using Drmv.Worker.Storage;
using Drmv.Worker.Storage.Databases;
using static Drmv.Worker.Tests.Storage.Databases.StoreAssert;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Storage.Databases;

public sealed class SqliteDatabaseTests() : DatabaseTests(StoreKind.Sqlite)
{
    [Theory]
    [InlineData("\n")]
    [InlineData("Date,AAPL\n2024-01-05,181.18\n")]
    public async Task A_file_that_is_no_database_is_left_alone(string text)
    {
        await using var store = At(null);
        var commit = await store.PrepareAsync(FirstWeek);
        await File.WriteAllTextAsync(store.Address, text, Token);

        await AssertRefusedAndUnchangedAsync(store, commit, "is not a drmv store");
    }

    [Fact]
    public async Task Another_programs_database_is_left_alone()
    {
        await using var store = At(null);
        var commit = await store.PrepareAsync(FirstWeek);
        await store.ExecuteAsync("create table recipes (name text)");

        await AssertRefusedAndUnchangedAsync(store, commit, "another program's SQLite database");
    }

    [Fact]
    public async Task A_truncated_file_is_left_alone()
    {
        await using var store = At(null);
        await store.RunWeeksAsync(1);
        var commit = await store.PrepareAsync(Week(1));
        var bytes = await File.ReadAllBytesAsync(store.Address, Token);
        await File.WriteAllBytesAsync(store.Address, bytes[..(bytes.Length / 2)], Token);

        await AssertRefusedAndUnchangedAsync(store, commit, "is damaged");
    }

    [Fact]
    public async Task An_empty_file_is_an_empty_store()
    {
        await using var store = At(null);
        await File.WriteAllBytesAsync(store.Address, [], Token);

        Assert.Empty(await store.Journal.ListPortfoliosAsync(Token));
        Assert.Equal(0, new FileInfo(store.Address).Length);
        Assert.True((await store.RebalanceAsync(store.Portfolio(), FirstWeek)).IsNew);
    }

    [Fact]
    public async Task A_missing_folder_and_a_folder_in_place_of_the_file_are_named()
    {
        using var folder = new TempFolder();
        await using IJournal lost = Journal.Open(folder.PathOf("absent/drmv.db")), misplaced = Journal.Open(folder.Path);

        await AssertUnusableAsync(() => lost.LoadAsync("default", Token), $"the folder {folder.PathOf("absent")} does not exist");
        await AssertUnusableAsync(() => misplaced.LoadAsync("default", Token), "is a folder");
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public async Task A_read_only_store_can_be_read_and_not_written()
    {
        await using var store = At(null);
        await store.RunWeeksAsync(1);

        // Root ignores permissions, but SQLite opens a file as read-only for anyone when byte 18 of its header is above 2.
        var bytes = await File.ReadAllBytesAsync(store.Address, Token);
        bytes[18] = 3;
        await File.WriteAllBytesAsync(store.Address, bytes, Token);

        Assert.Equal(1, (await store.Journal.LoadAsync("default", Token)).Version);
        await AssertUnusableAsync(() => store.RebalanceAsync(store.Portfolio(), Week(1)), "is read-only");
    }

    [Fact]
    public async Task A_full_disk_in_mid_commit_stores_nothing()
    {
        await using var store = At(null);
        await store.RunWeeksAsync(1);
        var commit = await store.PrepareAsync(Week(20));
        var before = await File.ReadAllBytesAsync(store.Address, Token);
        await using var database = new SqliteDatabase(store.Address, ShortLockTimeout);

        // A limit on pages fails as a full disk does.
        await AssertUnusableAsync(
            () => database.WriteAsync(
                async session =>
                {
                    await session.ExecuteAsync("pragma max_page_count = 1");
                    return await new CommitWriter(commit).WriteAsync(session);
                },
                Token),
            "the disk is full");

        Assert.Equal(before, await File.ReadAllBytesAsync(store.Address, Token));
        Assert.True(await store.Journal.TryAppendAsync(commit, Token));
    }

    [Fact]
    public async Task Between_commits_the_one_file_is_the_whole_store_and_reading_leaves_it_as_it_is()
    {
        await using TestStore store = At(null), restored = At(null);
        await store.RunWeeksAsync(2);

        File.Copy(store.Address, restored.Address);

        Assert.Equal([store.Address], Directory.GetFiles(store.Workspace.Folder.Path));
        Assert.Equal(2, (await restored.VerifyAsync()).Decisions);
        Assert.Equal(await File.ReadAllBytesAsync(store.Address, Token), await File.ReadAllBytesAsync(restored.Address, Token));
    }

    private static async Task AssertRefusedAndUnchangedAsync(TestStore store, Commit commit, string fragment)
    {
        var before = await File.ReadAllBytesAsync(store.Address, Token);

        await AssertUnusableAsync(() => store.Journal.LoadAsync("default", Token), store.Address, fragment);
        await AssertUnusableAsync(() => store.Journal.TryAppendAsync(commit, Token), store.Address, fragment);

        Assert.Equal(before, await File.ReadAllBytesAsync(store.Address, Token));
    }
}
