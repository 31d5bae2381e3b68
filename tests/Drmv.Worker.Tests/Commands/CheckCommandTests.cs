using System.Text.Json.Nodes;
using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Commands;

public sealed class CheckCommandTests : IDisposable
{
    private readonly Workspace workspace = new(EveningOf(Friday(29)));

    [Fact]
    public async Task A_sound_setup_passes_and_leaves_nothing_behind()
    {
        await using var server = await Walks(3, 30).ServeAsync(workspace);

        var report = await workspace.JsonAsync("check --feed tiingo --set Account:Shares=whole");

        Assert.True((bool)report["ok"]!);
        Assert.Equal(["settings", "feed", "store", "solver"], Checks(report).Where(check => (bool)check["ok"]!).Select(check => (string?)check["name"]));
        Assert.Contains($"closed on {Friday(29):O}", Detail(report, "feed"), StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(workspace.Folder.Path));
    }

    [Fact]
    public async Task It_asks_the_service_although_the_cache_could_answer_and_changes_no_store()
    {
        await using var server = await Walks(3, 30).ServeAsync(workspace);
        (await workspace.RunAsync("rebalance --feed tiingo")).Succeeded();
        var before = File.ReadAllBytes(workspace.Folder.PathOf("drmv.db"));
        server.Intercept = _ => VendorReply.Text(401, $$"""{"detail":"Invalid token {{VendorServer.ApiKey}}."}""");

        var run = (await workspace.RunAsync("check --feed tiingo --json")).Failed(2, "Feed:ApiKey");

        Assert.DoesNotContain(VendorServer.ApiKey, run.Out + run.Error, StringComparison.Ordinal);
        Assert.Contains("has format", Detail(run.Json, "store"), StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(workspace.Folder.PathOf("drmv.db")));
    }

    [Fact]
    public async Task A_long_list_of_tickers_is_sampled_and_that_is_said()
    {
        await using var server = await Walks(22, 30).ServeAsync(workspace);

        Assert.Contains("the first 20 of 22 tickers", Detail(await workspace.JsonAsync("check --feed alpaca"), "feed"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--set Strategy:Windw=5", 2, "settings", "Did you mean Strategy:Window?")]
    [InlineData("--config logging.json", 2, "settings", "Logging:LogLevel:Default")]
    [InlineData("--config past.json", 2, "settings", "never fires again")]
    [InlineData("--prices absent.csv", 3, "feed", "absent.csv")]
    [InlineData("--prices old.csv", 3, "feed", "stale")]
    [InlineData("--prices good.csv --tickers A,TYPO", 3, "feed", "Check the spelling")]
    [InlineData("--prices good.csv --window 100", 3, "feed", "Too little history")]
    [InlineData("--prices good.csv --set Strategy:MaxWeight=0.25", 2, "feed", "75%")]
    [InlineData("--prices good.csv --set Strategy:ReturnFloor=0.5", 4, "feed", "would skip")]
    [InlineData("--prices good.csv --set Account:Fill=next-open", 3, "feed", "no daily opens")]
    [InlineData("--store absent/drmv.db", 5, "store", "Create it")]
    [InlineData("--store good.csv", 5, "store", "not a drmv store")]
    [InlineData("--prices absent.csv --store good.csv", 3, "feed store", "")]
    [InlineData("--notify", 2, "notify", "Add a Kind and a Url")]
    public async Task Each_failure_names_its_fix_and_the_first_sets_the_exit_code(string flags, int exitCode, string failed, string fix)
    {
        workspace.Folder.Write("good.csv", Walks(3, 30).ToCsv());
        workspace.Folder.Write("old.csv", Walks(3, 29).ToCsv());
        workspace.Folder.Write("logging.json", """{ "Logging": { "LogLevel": { "Default": "Loud" } } }""");
        workspace.Folder.Write("past.json", """{ "Drmv": { "Schedule": { "Cron": "0 0 0 1 1 ? 2020" } } }""");

        var report = (await workspace.RunAsync($"check --json {flags}")).Failed(exitCode, fix).Json;

        Assert.False((bool)report["ok"]!);
        Assert.Equal(failed.Split(' '), Checks(report).Where(check => !(bool)check["ok"]!).Select(check => (string?)check["name"]));
        Assert.Contains(fix, Detail(report, failed.Split(' ')[0]), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_demo_account_fails_beside_real_prices()
    {
        workspace.Folder.Write("good.csv", Walks(3, 30).ToCsv());
        (await workspace.RunAsync("rebalance")).Succeeded();

        (await workspace.RunAsync("check --prices good.csv")).Failed(2, "The two never mix");
    }

    [Theory]
    [InlineData("", 200, 0, 0)]
    [InlineData("--notify", 200, 0, 1)]
    [InlineData("--notify", 404, 5, 1)]
    public async Task A_test_message_is_sent_only_on_request(string flag, int status, int exitCode, int messages)
    {
        await using var target = await VendorServer.StartAsync();
        var received = 0;
        target.Intercept = _ => VendorReply.Text(status, $"{Interlocked.Increment(ref received)}");

        var run = await workspace.RunAsync($"check {flag} --set Notify:0:Kind=webhook --set Notify:0:Url={target.Url}hush");

        Assert.Equal((exitCode, messages), (run.ExitCode, received));
        Assert.DoesNotContain("hush", run.Out + run.Error, StringComparison.Ordinal);
    }

    public void Dispose() => workspace.Dispose();

    private static IEnumerable<JsonNode> Checks(JsonNode report) => report["checks"]!.AsArray().OfType<JsonNode>();

    private static string Detail(JsonNode report, string name) => (string)Checks(report).Single(check => (string?)check["name"] == name)["detail"]!;
}
