using System.Diagnostics;
using System.Globalization;
using static Drmv.Worker.Tests.Storage.JournalTests;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Storage;

public sealed class SqliteExactlyOnceTests() : ExactlyOnceTests(StoreKind.Sqlite);

public sealed class PostgresExactlyOnceTests() : ExactlyOnceTests(StoreKind.Postgres);

/// <summary>The built program, raced and killed.</summary>
public abstract class ExactlyOnceTests(StoreKind kind)
{
    private const int KillsInCi = 8;
    private const int SpareKills = 30;
    private const int WeeksOnAStore = 100;

    private enum Landing
    {
        Earlier,
        InsideTheTransaction,
        AfterTheCommit,
    }

    [Fact]
    public async Task Of_racing_processes_on_an_empty_store_one_decides()
    {
        await using var store = await CreateAsync(kind);

        var runs = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => store.Workspace.RunProgramAsync($"rebalance --as-of {FirstWeek:O} --json")));

        Assert.Equal(
            ["already-decided", "already-decided", "already-decided", "decided"],
            runs.Select(run => (string)run.Succeeded().Json["portfolios"]![0]!["status"]!).Order(StringComparer.Ordinal));
        Assert.Equal(1, (await store.VerifyAsync()).Decisions);
    }

    /// <summary>DRMV_KILLS sets how many kills must land.</summary>
    [Fact]
    public async Task Killed_at_random_points_it_ends_with_the_account_of_a_clean_run()
    {
        var wanted = Environment.GetEnvironmentVariable("DRMV_KILLS") is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : KillsInCi;
        var (random, kills) = (new Random(6), new List<Landing>());

        // On a busy machine every one of a few kills can come late, so more are allowed until one is inside.
        bool IsEnough() => kills.Count >= wanted && (kills.Contains(Landing.InsideTheTransaction) || kills.Count >= wanted + SpareKills);
        while (!IsEnough())
        {
            await KillOnANewStoreAsync(random, kills, IsEnough);
            TestContext.Current.TestOutputHelper!.WriteLine($"{kind}, {kills.Count} kills: {string.Join(", ", kills.CountBy(landing => landing))}");
        }

        Assert.Contains(Landing.InsideTheTransaction, kills);
    }

    private static async Task<List<string>> HistoryAsync(TestStore store) =>
    [
        .. await store.Journal.ReadEventsAsync("default", Token).Select(Dump).ToListAsync(Token),
        .. (await store.Journal.ReadWeeksAsync("default", DateOnly.MinValue, DateOnly.MaxValue, Token)).Select(Dump),
    ];

    private async Task KillOnANewStoreAsync(Random random, List<Landing> kills, Func<bool> isEnough)
    {
        await using TestStore store = await CreateAsync(kind), clean = At(null);
        await using var watcher = new TransactionWatcher(store, kind == StoreKind.Postgres ? await store.ConnectAsync() : null);
        var (portfolio, lifetime) = (store.Portfolio(), TimeSpan.Zero);
        for (var week = Week(-WeeksOnAStore); week < FirstWeek && !isEnough(); week = week.AddDays(7))
        {
            var before = (await store.Journal.LoadAsync("default", Token)).Account;
            var after = (await clean.RebalanceAsync(portfolio, week)).Account;

            // The first kill aims at the transaction that creates the tables.
            var isAimed = lifetime == TimeSpan.Zero || random.Next(4) > 0;
            var clock = Stopwatch.StartNew();
            using var program = store.Workspace.StartProgram($"rebalance --as-of {week:O}");
            if (isAimed)
            {
                var (isJustAfter, pause) = (lifetime > TimeSpan.Zero && random.Next(5) == 0, random.Next(25));
                watcher.WaitForWriting(program, untilItEnds: isJustAfter);
                lifetime = clock.Elapsed;
                Thread.Sleep(isJustAfter ? 0 : pause);
            }
            else
            {
                await Task.Delay(lifetime * random.NextDouble(), Token);
            }

            program.Kill();
            await program.WaitForExitAsync(Token);
            Assert.Equal("", await program.StandardError.ReadToEndAsync(Token));

            var wasCutShort = watcher.WasCutShort();
            var found = (await store.Journal.LoadAsync("default", Token)).Account;
            var isWhole = found.LastDecidedWeek == week;
            AssertSameAccount(isWhole && !wasCutShort ? after : before, found);
            if (program.ExitCode != 0)
            {
                kills.Add(isWhole ? Landing.AfterTheCommit : wasCutShort ? Landing.InsideTheTransaction : Landing.Earlier);
            }

            await store.RebalanceAsync(portfolio, week);
        }

        AssertSameAccount((await clean.Journal.LoadAsync("default", Token)).Account, (await store.Journal.LoadAsync("default", Token)).Account);
        Assert.Equal(await HistoryAsync(clean), await HistoryAsync(store));
        (await store.Workspace.RunAsync("verify")).Succeeded();
    }
}
