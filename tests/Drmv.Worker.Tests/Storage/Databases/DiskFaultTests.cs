using Dapper;
using Drmv.Worker.Storage;
using Drmv.Worker.Tests.Storage.Released;
using Microsoft.Data.Sqlite;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Storage.Databases;

/// <summary>A SQLite commit meets a fault at each of its writes, syncs and deletions in turn.</summary>
public sealed class DiskFaultTests
{
    private const string FileName = "faulty.db";

    public enum Start
    {
        NoStore,
        OneWeek,
        FirstFormat,
    }

    public static MatrixTheoryData<Start, DiskFault> Cases => new(Enum.GetValues<Start>(), Enum.GetValues<DiskFault>());

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task The_store_then_opens_with_the_week_whole_or_absent(Start start, DiskFault fault)
    {
        await using var clean = At(null);
        await FillAsync(clean, start);
        var commit = await clean.PrepareAsync(Week(1));
        var (original, before) = (await File.ReadAllBytesAsync(clean.Address, Token), await RowsAsync(clean.Address));
        Assert.True(await clean.Journal.TryAppendAsync(commit, Token));
        await clean.VerifyAsync();
        var after = await RowsAsync(clean.Address);

        var (random, point) = (new Random(7), 0);
        for (var hasFailed = true; hasFailed; point++)
        {
            using var folder = new TempFolder();
            var (path, disk) = (folder.PathOf(FileName), new FaultyDisk(fault, point));
            await File.WriteAllBytesAsync(path, original, Token);
            await using var journal = Journal.Open(path);
            Exception? error = null;
            await SqliteFileHooks.WithDiskAsync(FileName, disk, async () => error = await Record.ExceptionAsync(() => journal.TryAppendAsync(commit, Token)));
            if (fault == DiskFault.LosesPower)
            {
                File.Delete($"{path}-journal");
                await File.WriteAllBytesAsync(path, original, Token);
                disk.ReplaySurvivors(folder.Path, random);
            }

            // A commit that was reported is whole, and one that was refused is absent unless the error says to look.
            hasFailed = disk.HasFailed;
            Assert.Equal(hasFailed, error is DrmvException { Code: ExitCode.Unreachable });
            var isWhole = (await journal.LoadAsync("default", Token)).Version > commit.Version;
            Assert.True(isWhole != hasFailed || error?.Message.Contains("before repeating", StringComparison.Ordinal) == true, $"Point {point}: {error?.Message}");
            Assert.Equal(isWhole ? after : before, await RowsAsync(path));
            if (!isWhole)
            {
                await SqliteFileHooks.WithDiskAsync(FileName, new(fault, int.MaxValue), () => journal.TryAppendAsync(commit, Token));
                Assert.Equal(after, await RowsAsync(path));
            }
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{start}, {fault}: {point - 1} points");
        Assert.InRange(point, 20, 500);
    }

    private static async Task FillAsync(TestStore store, Start start)
    {
        await File.WriteAllBytesAsync(store.Address, start == Start.FirstFormat ? await File.ReadAllBytesAsync(ReleasedStoreTests.FirstRelease, Token) : [], Token);
        await store.RunWeeksAsync(start == Start.OneWeek ? 1 : 0);
    }

    /// <summary>Every row, but for a commit's random token, of a file that passes SQLite's own check.</summary>
    private static async Task<List<string>> RowsAsync(string path)
    {
        await using var connection = new SqliteConnection($"Data Source={path};Pooling=false");
        Assert.Equal("ok", await connection.ExecuteScalarAsync<string>("pragma integrity_check"));
        var rows = new List<string>();
        foreach (var table in await connection.QueryAsync<string>("select name from sqlite_master where type = 'table' order by name"))
        {
            rows.Add(table);
            foreach (IDictionary<string, object> row in await connection.QueryAsync($"select * from {table}"))
            {
                rows.AddRange(row.Where(cell => cell.Key != "token").Select(cell => cell.Value is byte[] bytes ? Convert.ToBase64String(bytes) : $"{cell.Value}"));
            }
        }

        return rows;
    }
}
