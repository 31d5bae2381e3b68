using System.Text.Json;
using System.Text.Json.Nodes;
using Drmv.Engine.Accounting;
using Drmv.Worker.Live;
using Drmv.Worker.Storage;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Storage;

public sealed class SqliteJournalTests() : JournalTests(StoreKind.Sqlite);

public sealed class PostgresJournalTests() : JournalTests(StoreKind.Postgres);

public abstract class JournalTests(StoreKind kind)
{
    [Fact]
    public async Task Reading_an_empty_store_finds_nothing_and_creates_nothing()
    {
        await using var store = await CreateAsync(kind);
        var journal = store.Journal;

        Assert.Equal(new(Account.Unopened, 0), await journal.LoadAsync("default", Token));
        Assert.Empty(await journal.ReadWeeksAsync("default", DateOnly.MinValue, DateOnly.MaxValue, Token));
        Assert.Empty(await journal.ReadEventsAsync("default", Token).ToListAsync(Token));
        Assert.Null(await journal.ReadLastRunAsync("default", Token));
        Assert.Empty(await journal.ListPortfoliosAsync(Token));
        Assert.Null(await journal.Outbox.ClaimAsync(["slack"], Workspace.Start, TimeSpan.FromMinutes(1), Token));
        Assert.Equal(0, await journal.Outbox.CountWaitingAsync(Token));

        Assert.Empty(kind == StoreKind.Sqlite
            ? Directory.GetFiles(store.Workspace.Folder.Path)
            : await store.QueryAsync<string>("select tablename::text from pg_tables where schemaname = 'public'"));
    }

    [Fact]
    public async Task A_commit_comes_back_as_it_went_in()
    {
        await using var store = await CreateAsync(kind);
        await store.RunWeeksAsync(1);
        var before = await store.Journal.ReadEventsAsync("default", Token).CountAsync(Token);
        var commit = await store.PrepareAsync(Week(3), "Strategy:MaxPositions=5");

        Assert.True(await store.Journal.TryAppendAsync(commit, Token));

        var stored = await store.Journal.LoadAsync("default", Token);
        var events = await store.Journal.ReadEventsAsync("default", Token).Skip(before).ToListAsync(Token);
        var weeks = await store.Journal.ReadWeeksAsync("default", Week(1), DateOnly.MaxValue, Token);
        var (settings, source) = (await store.Journal.ReadLastRunAsync("default", Token))!.Value;
        Assert.Equal(2, stored.Version);
        AssertSameAccount(commit.Steps[^1].Account, stored.Account);
        Assert.Equal(commit.Steps.SelectMany(step => step.Events).Select(Dump), events.Select(Dump));
        Assert.Equal([WeekStatus.Missed, WeekStatus.Missed, WeekStatus.Decided], weeks.Select(week => week.Status));
        Assert.Equal(commit.Steps.Select(step => Dump(step.Week!)), weeks.Select(Dump));
        Assert.True(JsonNode.DeepEquals(commit.Settings, settings));
        Assert.Equal("the demo", source);
    }

    [Fact]
    public async Task Names_and_tickers_match_without_regard_to_case()
    {
        await using var store = await CreateAsync(kind);
        var commit = await store.PrepareAsync(FirstWeek);

        Assert.True(await store.Journal.TryAppendAsync(commit with { Portfolio = "Épargne" }, Token));
        Assert.False(await store.Journal.TryAppendAsync(commit with { Portfolio = "éPARGNE" }, Token));

        var (account, _) = await store.Journal.LoadAsync("ÉPARGNE", Token);
        var ticker = account.Positions.Keys.First().ToLowerInvariant();
        Assert.True(account.Positions.ContainsKey(ticker));
        Assert.True(account.SeenTickers.Contains(ticker));
        Assert.Equal(["Épargne"], await store.Journal.ListPortfoliosAsync(Token));
    }

    [Fact]
    public async Task Of_rivals_that_start_together_one_wins_and_the_others_store_nothing()
    {
        await using var store = await CreateAsync(kind);
        for (var week = 0; week < 2; week++)
        {
            var commit = await store.PrepareAsync(Week(week));
            var wins = await Task.WhenAll(Enumerable.Range(0, 6).Select(rival => Task.Run(async () =>
            {
                await using var journal = Journal.Open(store.Address);
                return await journal.TryAppendAsync(commit with { Messages = [new("default", "slack", $"{week} {rival}", "")] }, Token);
            })));

            Assert.Single(wins, won => won);
            Assert.Equal(week + 1, (await store.Journal.LoadAsync("default", Token)).Version);
            Assert.Equal(week + 1, await store.Journal.Outbox.CountWaitingAsync(Token));
        }
    }

    [Fact]
    public async Task The_unique_key_refuses_a_second_decision_even_at_the_right_version()
    {
        await using var store = await CreateAsync(kind);
        var commit = await store.PrepareAsync(FirstWeek);
        await store.Journal.TryAppendAsync(commit, Token);

        var refusal = await Assert.ThrowsAsync<DrmvException>(() => store.Journal.TryAppendAsync(commit with { Version = 1 }, Token));

        Assert.Contains("week 2024-01-05 of portfolio default has already ended", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(1, (await store.Journal.LoadAsync("default", Token)).Version);
        Assert.Equal([commit.Steps[0].Events.Count], await store.QueryAsync<long>("select count(*) from drmv_events"));
    }

    [Fact]
    public async Task A_skipped_week_may_end_again_and_reads_as_it_last_ended()
    {
        await using var store = await CreateAsync(kind);
        await store.RunWeeksAsync(1, "Strategy:ReturnFloor=0.9");
        Assert.Equal(WeekStatus.Skipped, (await store.Journal.ReadWeeksAsync("default", FirstWeek, FirstWeek, Token)).Single().Status);

        await store.RunWeeksAsync(1);

        Assert.Equal(WeekStatus.Decided, (await store.Journal.ReadWeeksAsync("default", FirstWeek, FirstWeek, Token)).Single().Status);
        Assert.Equal(["skipped", "decided"], await store.QueryAsync<string>("select status from drmv_weeks order by version"));
    }

    [Fact]
    public async Task Deposits_from_many_threads_all_count_once_and_leave_the_last_run_alone()
    {
        await using var store = await CreateAsync(kind);
        await store.RunWeeksAsync(1, "Strategy:Gamma=0.5");
        var before = (await store.Journal.LoadAsync("default", Token)).Account.Cash;
        var (cashFlows, portfolio) = (new CashFlowService(store.Journal, store.Workspace.Clock), store.Portfolio());

        await Task.WhenAll(Enumerable.Range(0, 4).Select(thread => Task.Run(async () =>
        {
            for (var deposit = 1; deposit <= 10; deposit++)
            {
                await cashFlows.DepositAsync(portfolio, (10 * thread) + deposit, Token);
            }
        })));

        var deposits = await store.Journal.ReadEventsAsync("default", Token).OfType<Deposited>().ToListAsync(Token);
        Assert.Equal(Enumerable.Range(1, 40), deposits.Select(deposit => (int)deposit.Amount).Order());
        Assert.Equal(before + 820, (await store.Journal.LoadAsync("default", Token)).Account.Cash);
        Assert.Equal(0.5, (double)(await store.Journal.ReadLastRunAsync("default", Token))!.Value.Settings["Strategy"]!["Gamma"]!);
    }

    [Fact]
    public async Task Many_portfolios_commit_at_once_on_an_empty_store()
    {
        await using var store = await CreateAsync(kind);
        var commit = await store.PrepareAsync(FirstWeek);
        var names = Enumerable.Range(100, 50).Select(index => $"p{index}").ToList();

        var wins = await Task.WhenAll(names.Select(name => Task.Run(() => store.Journal.TryAppendAsync(commit with { Portfolio = name }, Token))));

        Assert.All(wins, Assert.True);
        Assert.Equal(names, await store.Journal.ListPortfoliosAsync(Token));
    }

    [Fact]
    public async Task No_secret_reaches_the_store()
    {
        await using var store = await CreateAsync(kind);

        await store.RunWeeksAsync(
            1, "Feed:ApiKey=hush-key", "Feed:ApiSecret=hush-secret", "Notify:0:Kind=slack", "Notify:0:Url=https://127.0.0.1/hush");

        var body = (await store.QueryAsync<string>("select body from drmv_commits")).Single();
        Assert.Contains("slack", body, StringComparison.Ordinal);
        Assert.DoesNotContain("hush", body, StringComparison.Ordinal);
        Assert.DoesNotContain("s3cret", body, StringComparison.Ordinal);
    }

    internal static void AssertSameAccount(Account expected, Account actual) => Assert.Equal(Dump(Sorted(expected)), Dump(Sorted(actual)));

    /// <summary>By reflection, so that a member that the stored format forgets shows as a difference.</summary>
    internal static string Dump(object value) => value.GetType().Name + JsonSerializer.Serialize(value);

    private static Account Sorted(Account account) => account with
    {
        Positions = new SortedDictionary<string, Position>(account.Positions.ToDictionary(), StringComparer.Ordinal),
        SeenTickers = new SortedSet<string>(account.SeenTickers, StringComparer.Ordinal),
    };
}
