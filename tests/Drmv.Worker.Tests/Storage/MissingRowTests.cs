using Drmv.Worker.Tests.Scheduling;
using Drmv.Worker.Tests.Web;

namespace Drmv.Worker.Tests.Storage;

/// <summary>A store with a row lost or spoilt never passes for a sound one.</summary>
public sealed class MissingRowTests
{
    [Theory]
    [InlineData(StoreKind.Sqlite, 0, "export equity")]
    [InlineData(StoreKind.Sqlite, 1, "report account.html")]
    [InlineData(StoreKind.Sqlite, 2, "status")]
    [InlineData(StoreKind.Sqlite, 2, "rebalance")]
    [InlineData(StoreKind.Postgres, 1, "export equity")]
    [InlineData(StoreKind.Postgres, 2, "status")]
    public async Task A_missing_week_is_damage(StoreKind kind, int week, string command)
    {
        await using var store = await TestStore.CreateAsync(kind);
        await store.RunWeeksAsync(3);
        await store.ExecuteAsync($"delete from drmv_weeks where week = '{TestStore.Week(week):O}'");

        (await store.Workspace.RunAsync(command)).Failed(5, "is damaged", $"the week of {TestStore.Week(week):O}");
    }

    [Fact]
    public async Task A_damaged_notification_is_given_up()
    {
        await using var webhook = await VendorServer.StartAsync();
        webhook.Intercept = _ => new(context => Task.FromResult(context.Response.StatusCode = 503));
        await using var store = TestStore.At(null);
        string[] notify = ["--set", "Notify:0:Kind=webhook", "--set", $"Notify:0:Url={webhook.Url}"];
        (await store.Workspace.RunAsync("rebalance", notify)).Succeeded();
        await store.ExecuteAsync("update drmv_outbox set body = '{'");

        var run = (await store.Workspace.RunAsync("rebalance", notify)).Succeeded();

        Assert.Contains("its text in the store is damaged. It was given up.", run.Error, StringComparison.Ordinal);
        Assert.Equal(0, await store.Journal.Outbox.CountWaitingAsync(TestStore.Token));
    }

    [Theory]
    [InlineData("a", "b")]
    [InlineData("b", "a")]
    public async Task One_damaged_account_does_not_hide_the_others(string damaged, string sound)
    {
        await using var store = TestStore.At(null);
        await using var daemon = new TestDaemon(store.Workspace, feed: null, DaemonClient.AnyPort, """Portfolios={ "a": {}, "b": {} }""");
        await daemon.NextRunsAsync(2);
        await store.ExecuteAsync($"update drmv_accounts set checksum = 1 where name = '{damaged}'");

        var (page, metrics) = ((await daemon.GetAsync("/")).Body, (await daemon.GetAsync("/metrics")).Body);

        Assert.All(["is damaged", "DEMO-"], text => Assert.Contains(text, page, StringComparison.Ordinal));
        Assert.DoesNotContain("No week has been decided", page, StringComparison.Ordinal);
        Assert.Matches($"drmv_overdue.*portfolio=\"{damaged}\".*}} 1", metrics);
        Assert.Matches($"drmv_overdue.*portfolio=\"{sound}\".*}} 0", metrics);
    }
}
