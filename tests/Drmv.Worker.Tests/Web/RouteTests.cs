using System.Net;
using System.Net.Sockets;
using Drmv.Worker.Notifications;
using Drmv.Worker.Tests.Scheduling;
using Drmv.Worker.Tests.Storage;
using static Drmv.Worker.Tests.Scheduling.TestDaemon;

namespace Drmv.Worker.Tests.Web;

public sealed class RouteTests
{
    [Fact]
    public async Task The_status_gives_the_account_and_any_trouble()
    {
        using var workspace = new Workspace();
        var feed = new FlakyFeed(workspace.Clock);
        await using var daemon = new TestDaemon(workspace, feed, DaemonClient.AnyPort);
        var account = (await daemon.NextRunAsync()).Outcome!.Account;

        var status = await daemon.StatusAsync();
        Assert.Equal(("2025-01-03", "2025-01-10T20:30:00-05:00"), ((string?)status["asOf"], (string?)status["nextRun"]));
        Assert.Equal((account.Equity(), null), ((decimal)status["equity"]!, (string?)status["trouble"]));

        feed.IsDown = true;
        var failed = await daemon.RunOnScheduleAsync();
        Assert.Equal(FlakyFeed.Outage, (string?)(await daemon.StatusAsync())["trouble"]);

        feed.IsDown = false;
        await daemon.RunAtAsync(failed.FollowUp!.At);
        Assert.Null((await daemon.StatusAsync())["trouble"]);
    }

    [Fact]
    public async Task Health_fails_after_the_grace_and_recovers_when_any_daemon_decides()
    {
        using var workspace = new Workspace();
        var feed = new FlakyFeed(workspace.Clock);
        await using var daemon = new TestDaemon(workspace, feed, DaemonClient.AnyPort);
        await daemon.NextRunAsync();
        feed.IsDown = true;
        await daemon.RunOnScheduleAsync();

        await daemon.RunAtAsync(NewYork("2025-01-10 23:30"));
        Assert.Equal((HttpStatusCode.OK, "ok\n"), await HealthAsync(daemon));

        workspace.Clock.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal((HttpStatusCode.ServiceUnavailable, "unhealthy: A week is overdue for default.\n"), await HealthAsync(daemon));
        Assert.Equal(1, (await daemon.GetAsync("/metrics")).Metric("drmv_overdue"));

        await using var other = new TestDaemon(workspace, feed: null);
        await other.NextRunAsync();
        Assert.Equal((HttpStatusCode.OK, "ok\n"), await HealthAsync(daemon));
        Assert.Null((await daemon.StatusAsync())["trouble"]);
    }

    [Fact]
    public async Task Health_fails_at_once_when_the_very_first_week_cannot_be_decided()
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, new FlakyFeed(workspace.Clock) { IsDown = true }, DaemonClient.AnyPort);
        await daemon.NextRunAsync();

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await daemon.GetAsync("/healthz")).Status);
        Assert.Null((await daemon.GetAsync("/metrics")).Metric("drmv_equity"));
    }

    [Fact]
    public async Task A_store_that_cannot_be_read_fails_every_route_but_the_metrics()
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, DaemonClient.AnyPort);
        await daemon.NextRunAsync();
        Assert.Equal(1, (await daemon.GetAsync("/metrics")).Metric("drmv_store_up"));

        await File.WriteAllTextAsync(daemon.Settings.Store, "This is not a database at all.", TestContext.Current.CancellationToken);

        foreach (var path in (string[])["/", "/api/status", "/healthz"])
        {
            var page = await daemon.GetAsync(path);
            Assert.Equal(HttpStatusCode.ServiceUnavailable, page.Status);
            Assert.Contains("is not a drmv store", page.Body, StringComparison.Ordinal);
        }

        var metrics = await daemon.GetAsync("/metrics");
        Assert.Equal((0, null), (metrics.Metric("drmv_store_up"), metrics.Metric("drmv_equity")));
    }

    [Fact]
    public async Task The_metrics_follow_the_account_and_the_runs()
    {
        await using var webhook = await VendorServer.StartAsync();
        webhook.Intercept = _ => VendorReply.Text(503, "Down");
        using var workspace = new Workspace();
        var feed = new FlakyFeed(workspace.Clock);
        await using var daemon = new TestDaemon(workspace, feed, DaemonClient.AnyPort, "Notify:0:Kind=webhook", $"Notify:0:Url={webhook.Url}");
        await daemon.NextRunAsync();
        var outcome = (await daemon.RunOnScheduleAsync()).Outcome!;
        Assert.Equal(2, (await daemon.GetAsync("/metrics")).Metric("drmv_outbox_backlog"));
        feed.IsDown = true;
        await daemon.RunOnScheduleAsync();

        var metrics = await daemon.GetAsync("/metrics");

        var allocation = outcome.Week.Decision!.Allocation;
        Assert.Equal((double)outcome.Account.Equity(), metrics.Metric("drmv_equity")!.Value, tolerance: 1e-9);
        Assert.Equal((allocation.Theta, allocation.Gap), (metrics.Metric("drmv_theta"), metrics.Metric("drmv_gap")));
        Assert.Equal(
            new DateTimeOffset(2025, 1, 10, 0, 0, 0, TimeSpan.Zero).ToUnixTimeSeconds(),
            metrics.Metric("drmv_last_week_timestamp_seconds"));
        Assert.Equal((2, 1), (metrics.Metric("drmv_runs_total", "\"decided\""), metrics.Metric("drmv_runs_total", "\"failed\"")));
        Assert.Equal(0, metrics.Metric("drmv_overdue"));
    }

    [Fact]
    public async Task A_debt_and_a_share_set_aside_show_in_the_log_the_status_the_metrics_and_the_news()
    {
        await using var store = TestStore.At(null);
        string[] settings = ["Strategy:TrendCash=0.4", "RiskFreeRate=0.9", "Notify:0:Kind=webhook", "Notify:0:Url=http://127.0.0.1:1"];
        var commit = await store.PrepareAsync(Day("2025-01-03"), settings);
        var step = commit.Steps[^1] with { Account = commit.Steps[^1].Account with { Debt = 250 } };
        await store.Journal.TryAppendAsync(commit with { Steps = [step] }, TestStore.Token);
        await using var daemon = new TestDaemon(store.Workspace, feed: null, [DaemonClient.AnyPort, .. settings[..2]]);
        await daemon.NextRunAsync();

        var metrics = await daemon.GetAsync("/metrics");
        var news = Notification.From(Assert.Single(NotificationFactory.ForWeeks(store.Portfolio(settings), step.Account, [step.Week!])))!;

        Assert.Equal((250, 0.4), (metrics.Metric("drmv_debt"), metrics.Metric("drmv_cash_weight")));
        Assert.Equal(step.Week!.Decision!.MeanBound!.Value, metrics.Metric("drmv_mean_bound"));
        Assert.Equal((250, 0.4), ((decimal)news.Details["debt"]!, (double)news.Details["allocation"]!["cashWeight"]!));
        Assert.All([daemon.Log.ToString(), news.Text], text => Assert.Matches("(?s)250.00 is a loss.*sets 40% of the account aside", text));
        Assert.Matches(@"Debt\W+-250.00", (await store.Workspace.RunAsync("status")).Out);
    }

    [Fact]
    public async Task The_page_shows_the_portfolio_that_is_picked()
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(
            workspace, feed: null, DaemonClient.AnyPort, "Portfolios:one:Tickers=DEMO-A,DEMO-B", "Portfolios:two:Tickers=DEMO-C");
        await daemon.NextRunsAsync(2);

        var (front, picked) = (await daemon.GetAsync("/"), await daemon.GetAsync("/?portfolio=TWO"));

        Assert.Equal((HttpStatusCode.OK, "text/html; charset=utf-8"), (front.Status, front.Headers["Content-Type"]));
        Assert.Contains("DEMO-C", picked.Body, StringComparison.Ordinal);
        Assert.DoesNotContain("DEMO-A", picked.Body, StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.NotFound, (await daemon.GetAsync("/?portfolio=three")).Status);
        Assert.Equal(HttpStatusCode.NotFound, (await daemon.GetAsync("/drmv.db")).Status);
    }

    [Fact]
    public async Task A_port_that_is_taken_is_a_warning_and_the_weeks_go_on()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, $"Web:Url=http://{taken.LocalEndpoint}");

        await daemon.Log.WaitForAsync($"warning: There is no page: http://{taken.LocalEndpoint} cannot be listened on");

        Assert.Equal("decided", (await daemon.NextRunAsync()).OutcomeName);
        Assert.Equal("decided", (await daemon.RunOnScheduleAsync()).OutcomeName);
        Assert.Empty(await daemon.StopAsync());
    }

    private static async Task<(HttpStatusCode, string)> HealthAsync(TestDaemon daemon)
    {
        var page = await daemon.GetAsync("/healthz");
        return (page.Status, page.Body);
    }
}
