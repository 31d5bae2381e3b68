using Drmv.Worker.Tests.Storage;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Verification;

public sealed class VerifyCommandTests
{
    [Fact]
    public async Task It_checks_every_stored_portfolio_with_no_feed_and_no_settings_for_it()
    {
        await using var store = await TwoPortfoliosAsync();

        var json = await store.Workspace.JsonAsync("verify --prices absent.csv");
        var picked = await store.Workspace.JsonAsync("verify --portfolio CALM");
        var text = (await store.Workspace.RunAsync("verify")).Succeeded().Out;

        Assert.True((bool)json["ok"]!);
        Assert.Equal(
            [("Bold", 2), ("Calm", 3)],
            json["portfolios"]!.AsArray().Select(entry => ((string)entry!["name"]!, (int)entry["decisions"]!)));
        Assert.Equal("Calm", (string?)picked["portfolios"]!.AsArray().Single()!["name"]);
        Assert.Matches(@"Calm\W+verified\W+3\W+3", text);
        (await store.Workspace.RunAsync("verify --portfolio clam")).Failed(2, "Bold", "Calm");
    }

    [Fact]
    public async Task A_difference_is_named_with_both_values_and_exits_1()
    {
        await using var store = await TwoPortfoliosAsync();
        var was = await store.EditAsync(
            "drmv_events", "portfolio = 'bold' and version = 2 and kind = 'filled'", reseal: false, fill => fill["price"] = "1.25");

        var run = await store.Workspace.RunAsync("verify --json");

        run.Failed(1, $"Portfolio Bold, week 2024-01-12, fill[{was["ticker"]}].price: stored 1.25, recomputed {was["price"]}.", "(filled)");
        Assert.Equal([false, true], run.Json["portfolios"]!.AsArray().Select(entry => (bool)entry!["ok"]!));
        Assert.Equal("1.25", (string?)run.Json["portfolios"]![0]!["difference"]!["stored"]);
        (await store.Workspace.RunAsync("verify --portfolio calm")).Succeeded();
    }

    [Fact]
    public async Task A_missing_store_does_not_verify_and_is_not_created()
    {
        await using var store = At(null);

        (await store.Workspace.RunAsync("verify")).Failed(5, "nothing to verify");

        Assert.False(File.Exists(store.Address));
    }

    [Fact]
    public async Task A_ruined_page_that_no_history_lies_on_is_found_too()
    {
        await using var store = await TwoPortfoliosAsync();
        var page = (await store.QueryAsync<long>("select rootpage from sqlite_master where name = 'drmv_outbox'")).Single();
        var size = (await store.QueryAsync<long>("pragma page_size")).Single();
        var bytes = await File.ReadAllBytesAsync(store.Address, Token);
        bytes.AsSpan((int)((page - 1) * size), (int)size).Fill(0xFF);
        await File.WriteAllBytesAsync(store.Address, bytes, Token);

        (await store.Workspace.RunAsync("verify")).Failed(5, "is damaged");
    }

    private static async Task<TestStore> TwoPortfoliosAsync()
    {
        var store = At(null);
        await store.RunWeeksAsync(2, "Portfolios:Bold:Strategy:Gamma=0");
        await store.RunWeeksAsync(3, "Portfolios:Calm:Strategy:Gamma=5");
        return store;
    }
}
