using System.Diagnostics;
using System.Globalization;
using Dapper;
using static Drmv.Worker.Tests.Storage.JournalTests;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Storage;

public sealed class SqliteExactlyOnceTests() : ExactlyOnceTests(StoreKind.Sqlite);

public sealed class PostgresExactlyOnceTests() : ExactlyOnceTests(StoreKind.Postgres);

/// <summary>The built program, raced and killed.</summary>
public abstract class ExactlyOnceTests(StoreKind kind)
{
    private const int KillsInCi = 8;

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
        await using TestStore store = await CreateAsync(kind), clean = At(null);
        var (random, portfolio) = (new Random(6), store.Portfolio());
        var lifetime = TimeSpan.Zero;
        var outcomes = new List<string>();
        for (var week = new DateOnly(2006, 1, 6); outcomes.Count < wanted; week = week.AddDays(7))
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
                await WaitForWritingAsync(store, program, untilItEnds: isJustAfter);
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

            var found = (await store.Journal.LoadAsync("default", Token)).Account;
            var isWhole = found.LastDecidedWeek == week;
            AssertSameAccount(isWhole ? after : before, found);
            if (program.ExitCode != 0)
            {
                outcomes.Add(isWhole ? "after the commit" : isAimed ? "inside the transaction" : "at a random time before the commit");
            }

            await store.RebalanceAsync(portfolio, week);
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{kind}, kills: {string.Join(", ", outcomes.CountBy(outcome => outcome))}");
        AssertSameAccount((await clean.Journal.LoadAsync("default", Token)).Account, (await store.Journal.LoadAsync("default", Token)).Account);
        Assert.Equal(await HistoryAsync(clean), await HistoryAsync(store));
        (await store.Workspace.RunAsync("verify")).Succeeded();
    }

    private static async Task<List<string>> HistoryAsync(TestStore store) =>
    [
        .. await store.Journal.ReadEventsAsync("default", Token).Select(Dump).ToListAsync(Token),
        .. (await store.Journal.ReadWeeksAsync("default", DateOnly.MinValue, DateOnly.MaxValue, Token)).Select(Dump),
    ];

    /// <summary>Returns once the program's transaction has changed something, or once it has then ended.</summary>
    private async Task WaitForWritingAsync(TestStore store, Process program, bool untilItEnds)
    {
        await using var connection = kind == StoreKind.Postgres ? await store.ConnectAsync() : null;

        bool IsWriting() => connection?.ExecuteScalar<bool>(
            "select exists (select from pg_stat_activity where datname = current_database() "
            + "and application_name = 'drmv' and backend_xid is not null)")
            ?? File.Exists(store.Address + "-journal");

        foreach (var awaited in untilItEnds ? (bool[])[true, false] : [true])
        {
            while (!program.HasExited && IsWriting() != awaited)
            {
                Thread.Sleep(1);
            }
        }
    }
}
