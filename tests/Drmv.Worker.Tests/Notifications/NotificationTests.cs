using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using Drmv.Worker.Notifications;
using Drmv.Worker.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Drmv.Worker.Tests.Notifications;

public sealed class NotificationTests : IAsyncLifetime
{
    private const string Secret = "s3cret-topic";

    private readonly Workspace workspace = new();
    private readonly ConcurrentQueue<Call> calls = new();
    private readonly WebApplication server;
    private Action<HttpResponse> answer = _ => { };

    public NotificationTests()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        server = builder.Build();
        server.Run(async context =>
        {
            using var body = new StreamReader(context.Request.Body);
            calls.Enqueue(new($"{context.Request.Path}{context.Request.QueryString}", context.Request.Headers["Title"], await body.ReadToEndAsync()));
            answer(context.Response);
        });
    }

    [Fact]
    public async Task Each_service_gets_the_week_once_in_its_own_form_with_users_text_disarmed()
    {
        Notify("<!channel> @everyone *é*", "slack", "discord", "ntfy", "webhook", "heartbeat");

        await workspace.JsonAsync("rebalance");
        await workspace.JsonAsync("rebalance");

        var sent = calls.ToDictionary(call => call.Path.Split('/')[1]);
        Assert.StartsWith("&lt;!channel&gt; @everyone *é*: week of 2025-01-03 decided", (string)sent["slack"].Json["text"]!, StringComparison.Ordinal);
        Assert.StartsWith(@"\<!channel\> \@everyone \*é\*", (string)sent["discord"].Json["content"]!, StringComparison.Ordinal);
        Assert.Equal("""{"parse":[]}""", sent["discord"].Json["allowed_mentions"]!.ToJsonString());
        Assert.EndsWith("?wait=true", sent["discord"].Path, StringComparison.Ordinal);
        Assert.StartsWith("=?UTF-8?B?", sent["ntfy"].Title, StringComparison.Ordinal);
        Assert.All(["synthetic", "Target: DEMO-", "\nbuy "], part => Assert.Contains(part, sent["ntfy"].Body, StringComparison.Ordinal));
        Assert.Equal(1, sent["webhook"].Json["allocation"]!["weights"]!.AsObject().Sum(weight => (double)weight.Value!), tolerance: 1e-9);
        Assert.Equal($"/heartbeat/{Secret}", sent["heartbeat"].Path);
    }

    [Fact]
    public async Task Missed_and_skipped_weeks_are_announced_and_fail_the_heartbeat()
    {
        Notify("main", "webhook", "heartbeat");
        await workspace.JsonAsync("rebalance");
        calls.Clear();
        workspace.Clock.Advance(TimeSpan.FromDays(21));

        (await workspace.RunAsync("rebalance --set Strategy:ReturnFloor=0.5")).Failed(4);

        var hooks = calls.Where(call => call.Path.StartsWith("/webhook", StringComparison.Ordinal)).ToList();
        Assert.Equal(["missed", "skipped"], hooks.Select(call => (string)call.Json["event"]!));
        Assert.Equal("""["2025-01-10","2025-01-17"]""", hooks[0].Json["weeks"]!.ToJsonString());
        Assert.Equal($"/heartbeat/{Secret}/fail", calls.Except(hooks).Single().Path);
    }

    [Fact]
    public async Task A_dead_webhook_does_not_fail_the_rebalance_and_gets_its_news_later()
    {
        Notify("main", "webhook");
        answer = response => response.StatusCode = 503;
        var first = (await workspace.RunAsync("rebalance")).Succeeded();
        answer = _ => { };

        await workspace.JsonAsync("rebalance");
        await workspace.JsonAsync("rebalance");

        Assert.Contains("HTTP 503. It stays in the outbox", first.Error, StringComparison.Ordinal);
        Assert.Equal(["main/2025-01-03/decided", "main/2025-01-03/decided"], calls.Select(call => (string)call.Json["id"]!));
        Assert.DoesNotContain(Secret, first.Error + Encoding.Latin1.GetString(File.ReadAllBytes(workspace.Folder.PathOf("drmv.db"))), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Retry_after_is_honoured()
    {
        Notify("main", "slack");
        answer = response => (response.StatusCode, response.Headers.RetryAfter) = (429, "600");
        await workspace.JsonAsync("rebalance");

        workspace.Clock.Advance(TimeSpan.FromMinutes(9));
        await workspace.JsonAsync("rebalance");
        Assert.Single(calls);
        workspace.Clock.Advance(TimeSpan.FromMinutes(2));
        await workspace.JsonAsync("rebalance");

        Assert.Equal(2, calls.Count);
    }

    [Fact]
    public async Task A_webhook_that_is_gone_is_not_called_again_for_that_message()
    {
        Notify("main", "discord");
        answer = response => response.StatusCode = 404;

        var run = (await workspace.RunAsync("rebalance")).Succeeded();
        await workspace.JsonAsync("rebalance");

        Assert.Contains("It was given up", run.Error, StringComparison.Ordinal);
        Assert.Single(calls);
    }

    [Fact]
    public async Task A_dry_run_sends_nothing()
    {
        Notify("main", "webhook");

        await workspace.JsonAsync("rebalance --dry-run");

        Assert.Empty(calls);
    }

    [Fact]
    public async Task A_long_message_is_cut_at_a_line_within_the_services_limit()
    {
        var notification = new Notification("key", "Title", string.Concat(Enumerable.Repeat("buy 12 Ü_X at 3.00\n", 500)), IsTrouble: false, []);

        using var discord = NotificationRequest.For(new(NotifyKind.Discord, new("http://127.0.0.1/")), "main", notification);
        using var ntfy = NotificationRequest.For(new(NotifyKind.Ntfy, new("http://127.0.0.1/")), "main", notification);

        var content = (string)JsonNode.Parse(await discord.Content!.ReadAsStringAsync(TestContext.Current.CancellationToken))!["content"]!;
        Assert.InRange(content.Length, 1_800, 2_000);
        Assert.EndsWith("at 3.00\n…", content, StringComparison.Ordinal);
        Assert.InRange((await ntfy.Content!.ReadAsByteArrayAsync(TestContext.Current.CancellationToken)).Length, 4_000, 4_095);
    }

    [Theory]
    [InlineData("x", 4_095, true)]
    [InlineData("x", 4_096, false)]
    [InlineData("é", 2_048, false)]
    [InlineData("📈", 1_024, false)]
    public async Task Ntfy_gets_at_most_4095_bytes_of_whole_characters(string letter, int count, bool fits)
    {
        var text = string.Concat(Enumerable.Repeat(letter, count));

        using var request = NotificationRequest.For(new(NotifyKind.Ntfy, new("http://127.0.0.1/")), "main", new("key", "Title", text, IsTrouble: false, []));

        var sent = await request.Content!.ReadAsByteArrayAsync(TestContext.Current.CancellationToken);
        Assert.InRange(sent.Length, 4_090, 4_095);
        Assert.Matches($"^({letter})+{(fits ? "" : "\n…")}$", Encoding.UTF8.GetString(sent));
    }

    [Fact]
    public async Task A_test_message_reaches_each_target_without_a_store_and_leaves_a_heartbeat_as_it_is()
    {
        Notify("main", "webhook", "heartbeat", "slack");
        answer = response => response.StatusCode = response.HttpContext.Request.Path.StartsWithSegments("/slack") ? 404 : 200;

        var deliveries = await TestMessage.SendAsync(workspace.Settings(), workspace.Clock, TestContext.Current.CancellationToken);

        var sent = calls.ToDictionary(call => call.Path.Split('/')[1]);
        Assert.Equal(("test", $"/heartbeat/{Secret}/log"), ((string?)sent["webhook"].Json["event"], sent["heartbeat"].Path));
        var failed = Assert.Single(deliveries, delivery => delivery.Problem is not null);
        Assert.Equal("slack for main", failed.Target);
        Assert.Contains("HTTP 404", failed.Problem, StringComparison.Ordinal);
        Assert.False(File.Exists(workspace.Folder.PathOf("drmv.db")));
    }

    public async ValueTask InitializeAsync() => await server.StartAsync();

    public async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        workspace.Dispose();
    }

    private void Notify(string portfolio, params string[] kinds)
    {
        var targets = kinds.Select(kind => new JsonObject { ["Kind"] = kind, ["Url"] = $"{server.Urls.Single()}/{kind}/{Secret}" });
        var portfolios = new JsonObject { [portfolio] = new JsonObject { ["Notify"] = new JsonArray([.. targets]) } };
        workspace.Folder.Write("appsettings.json", new JsonObject { ["Drmv"] = new JsonObject { ["Portfolios"] = portfolios } }.ToJsonString());
    }

    private sealed record Call(string Path, string? Title, string Body)
    {
        public JsonNode Json => JsonNode.Parse(Body)!;
    }
}
