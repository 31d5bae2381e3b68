using System.Text.Json.Nodes;
using Dapper;
using Drmv.Engine.Accounting;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;
using Drmv.Worker.Storage.Databases;
using Drmv.Worker.Storage.Format;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Storage.Released;

/// <summary>Each .db file in this folder was written by the release that it is named after, and is never changed.</summary>
public sealed class ReleasedStoreTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Drmv.Worker.Tests", "Storage", "Released");

    internal static string FirstRelease => Path.Combine(Folder, "1.0.0.db");

    [Theory]
    [InlineData(StoreKind.Sqlite)]
    [InlineData(StoreKind.Postgres)]
    public async Task Format_1_is_left_alone_by_reads_and_a_probe_and_upgraded_by_the_first_write(StoreKind kind)
    {
        await using TestStore original = At(null), store = await CreateAsync(kind);
        await CopyAsync(FirstRelease, original, store);
        Task<List<string>> FormatsAsync() => store.QueryAsync<string>("select version || ' ' || program from drmv_migrations order by version");
        var released = Assert.Single(await FormatsAsync());

        (await store.Workspace.RunAsync("status --set Portfolios:Plain:Strategy:Model=drmv")).Succeeded();
        (await store.Workspace.RunAsync("verify")).Succeeded();
        var probed = await StoreProbe.RunAsync(store.Address, Token);

        Assert.Contains("has format 1, holds the accounts Eventful, Plain, and can be written. The next write upgrades it", probed, StringComparison.Ordinal);
        Assert.Equal([released], await FormatsAsync());

        await store.RunWeeksAsync(1);

        Assert.Equal([released, $"2 {Names.Version}"], (await FormatsAsync()).Take(2));
        await AssertWholeAsync(original, store.Journal, "eventful");
        (await store.Workspace.RunAsync("verify")).Succeeded();
    }

    [Theory]
    [InlineData(StoreKind.Sqlite)]
    [InlineData(StoreKind.Postgres)]
    public async Task A_store_of_every_release_opens_whole_verifies_and_carries_on(StoreKind kind)
    {
        var files = Directory.GetFiles(Folder, "*.db");
        Assert.NotEmpty(files);
        foreach (var file in files)
        {
            await using TestStore original = At(null), store = await CreateAsync(kind);
            await CopyAsync(file, original, store);

            var portfolios = await original.QueryAsync<string>("select name from drmv_accounts order by portfolio");
            Assert.Equal(portfolios, await store.Journal.ListPortfoliosAsync(Token));
            foreach (var portfolio in portfolios)
            {
                await AssertWholeAsync(original, store.Journal, portfolio.ToLowerInvariant());
            }

            (await store.Workspace.RunAsync("verify")).Succeeded();
            await AssertCarriesOnAsync(store);
        }
    }

    /// <summary>With DRMV_KEEP_STORE=1 it also keeps the store as this release's.</summary>
    [Fact]
    public async Task The_sample_that_a_release_keeps_has_every_kind_of_event_and_week()
    {
        var store = At(null);

        await using var broker = await SampleStore.WriteAsync(store);

        var portfolios = await store.Journal.ListPortfoliosAsync(Token);
        var events = await portfolios.ToAsyncEnumerable().SelectMany(portfolio => store.Journal.ReadEventsAsync(portfolio, Token)).ToListAsync(Token);
        var kinds = typeof(AccountEvent).Assembly.GetTypes().Concat(typeof(BrokerEvent).Assembly.GetTypes())
            .Where(type => type.IsSubclassOf(typeof(AccountEvent)) && !type.IsAbstract);
        Assert.Empty(kinds.Except(events.Select(happened => happened.GetType())));
        Assert.Empty(Enum.GetValues<WeekStatus>().Except(events.OfType<WeekEnded>().Select(ended => ended.Status)));
        Assert.Contains(events, happened => happened is OrdersClosed { Lapsed: true });
        (await store.Workspace.RunAsync("verify")).Succeeded();
        if (Environment.GetEnvironmentVariable("DRMV_KEEP_STORE") == "1")
        {
            File.Copy(store.Address, Path.Combine(Folder, $"{Names.Version.Split('+')[0]}.db"), overwrite: false);
        }
    }

    /// <summary>What the journal reads, written out again, has every value that the release stored.</summary>
    private static async Task AssertWholeAsync(TestStore original, IJournal journal, string portfolio)
    {
        async Task AssertKeptAsync(string rows, IEnumerable<JsonNode> read) => AssertKept(
            Stored.List(await original.QueryAsync<string>($"select body from {rows}"), body => JsonNode.Parse(body)),
            JsonNode.Parse(Stored.List(read, node => node).ToJsonString()));

        var mine = $"where portfolio = '{portfolio}'";
        var events = await journal.ReadEventsAsync(portfolio, Token).ToListAsync(Token);
        var weeks = await journal.ReadWeeksAsync(portfolio, DateOnly.MinValue, DateOnly.MaxValue, Token);
        var stored = await journal.LoadAsync(portfolio, Token);
        await AssertKeptAsync($"drmv_accounts {mine}", [JsonNode.Parse(AccountRow.Of(portfolio, 0, stored.Account, stored.Broker).Body)!]);
        await AssertKeptAsync($"drmv_events {mine} order by version, place", events.Select(happened => EventFormat.Write(happened).Body));
        await AssertKeptAsync(
            $"(select week, body, max(version) from drmv_weeks {mine} group by week) order by week", weeks.Select(WeekFormat.Write));
        Assert.Contains(stored.Broker is null ? "demo" : "Tiingo", (await journal.ReadLastRunAsync(portfolio, Token))?.Source, StringComparison.Ordinal);
    }

    /// <summary>A later version may add members, and may lose none.</summary>
    private static void AssertKept(JsonNode? stored, JsonNode? read)
    {
        switch (stored)
        {
            case JsonObject members:
                Assert.All(members, member => AssertKept(member.Value, read![member.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, read!.AsArray().Count);
                Assert.All(items, (item, index) => AssertKept(item, read[index]));
                break;
            default:
                Assert.Equal(stored?.ToJsonString(), read?.ToJsonString());
                break;
        }
    }

    private static async Task AssertCarriesOnAsync(TestStore store)
    {
        var (outbox, now) = (store.Journal.Outbox, store.Workspace.Clock.GetUtcNow());
        await outbox.EnqueueAsync([new("Plain", "target", "sent", "Old news again")], now, Token);
        Assert.Equal(1, await outbox.CountWaitingAsync(Token));
        var claim = await outbox.ClaimAsync(["target"], now, TimeSpan.FromMinutes(1), Token);
        Assert.Equal(new("Plain", "target", "waiting", "News"), claim?.Message);

        var (before, last) = (await store.VerifyAsync("Plain"), (await store.Journal.LoadAsync("Plain", Token)).Account.LastDecidedWeek!.Value);
        await store.RebalanceAsync(store.Portfolio("Portfolios:Plain:Strategy:Model=drmv"), last.AddDays(7));
        Assert.Equal(before.Decisions + 1, (await store.VerifyAsync("Plain")).Decisions);
    }

    /// <summary>On PostgreSQL it builds the tables as that release did, and fills them with its rows.</summary>
    private static async Task CopyAsync(string file, TestStore original, TestStore target)
    {
        File.Copy(file, original.Address);
        if (!TextFormat.IsPostgresUrl(target.Address))
        {
            File.Copy(file, target.Address);
            return;
        }

        await using var database = new PostgresDatabase(target.Address, TimeSpan.Zero);
        await using System.Data.Common.DbConnection from = await original.ConnectAsync(), to = await target.ConnectAsync();
        foreach (var migration in Schema.Migrations.Take(await from.ExecuteScalarAsync<int>("select max(version) from drmv_migrations")))
        {
            await to.ExecuteAsync(migration(database.Dialect));
        }

        foreach (var table in await original.QueryAsync<string>("select name from sqlite_master where type = 'table' and name like 'drmv%'"))
        {
            foreach (IDictionary<string, object> row in await from.QueryAsync($"select * from {table}"))
            {
                await to.ExecuteAsync($"insert into {table} values (@{string.Join(", @", row.Keys)})", new DynamicParameters(row));
            }
        }

        await to.ExecuteAsync("select setval(pg_get_serial_sequence('drmv_messages', 'id'), max(id)) from drmv_messages");
    }
}
