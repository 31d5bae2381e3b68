using System.Text.Json.Nodes;
using Drmv.Engine.Accounting;
using Drmv.Worker.Runs;
using static Drmv.Worker.Tests.Scheduling.TestDaemon;

namespace Drmv.Worker.Tests.Scheduling;

public sealed class OutageTests
{
    [Fact]
    public async Task Retries_back_off_to_an_hour_and_decide_the_week_when_the_feed_returns()
    {
        using var workspace = new Workspace();
        var feed = new FlakyFeed(workspace.Clock) { IsDown = true };
        await using var daemon = new TestDaemon(workspace, feed);
        var run = await daemon.NextRunAsync();

        var waits = new List<double>();
        while (waits.Count < 11)
        {
            waits.Add((run.FollowUp!.At - workspace.Clock.GetUtcNow()).TotalSeconds);
            run = await daemon.RunAtAsync(run.FollowUp.At);
        }

        Assert.Equal([10, 20, 40, 80, 160, 320, 640, 1280, 2560, 3600, 3600], waits);
        Assert.False(File.Exists(daemon.Settings.Store));
        Assert.Equal(
            12, daemon.Log.Count($"warning: default: The run for week 2025-01-03 failed, and stored nothing. {FlakyFeed.Outage} Trying again on"));

        feed.IsDown = false;
        run = await daemon.RunAtAsync(run.FollowUp!.At);
        Assert.Equal(("decided", null), (run.OutcomeName, run.FollowUp));
    }

    [Fact]
    public async Task Retries_end_at_the_next_close_so_that_the_next_week_waits_for_its_schedule()
    {
        using var workspace = new Workspace();
        var feed = new FlakyFeed(workspace.Clock) { Through = Day("2025-01-03") };
        await using var daemon = new TestDaemon(workspace, feed);
        await daemon.NextRunAsync();

        var run = await daemon.RunOnScheduleAsync();
        while (run.FollowUp is { } retry)
        {
            Assert.Contains("stale", run.Failure!.Value.Message, StringComparison.Ordinal);
            run = await daemon.RunAtAsync(retry.At);
        }

        Assert.InRange(workspace.Clock.GetUtcNow(), NewYork("2025-01-17 15:00"), NewYork("2025-01-17 15:59:59"));
        feed.Through = DateOnly.MaxValue;
        Assert.Equal(RunCause.Schedule, (await daemon.RunOnScheduleAsync()).Cause);
        Assert.Equal([WeekStatus.Decided, WeekStatus.Missed, WeekStatus.Decided], (await daemon.WeeksAsync()).Select(week => week.Status));
    }

    [Fact]
    public async Task Trouble_that_lasts_three_hours_is_announced_once()
    {
        using var news = new LogWatcher();
        await using var webhook = await VendorServer.StartAsync();
        webhook.Intercept = _ => new(async context => news.WriteLine((string?)(await JsonNode.ParseAsync(context.Request.Body))!["event"]));
        using var workspace = new Workspace();
        var feed = new FlakyFeed(workspace.Clock) { IsDown = true };
        await using var daemon = new TestDaemon(workspace, feed, "Notify:0:Kind=webhook", $"Notify:0:Url={webhook.Url}hook-secret");

        var run = await daemon.NextRunAsync();
        while (workspace.Clock.GetUtcNow() < Workspace.Start.AddHours(8))
        {
            // With no week decided, only an announcement creates the store.
            Assert.Equal(workspace.Clock.GetUtcNow() >= Workspace.Start.AddHours(3), File.Exists(daemon.Settings.Store));
            run = await daemon.RunAtAsync(run.FollowUp!.At);
        }

        feed.IsDown = false;
        await daemon.RunAtAsync(run.FollowUp!.At);
        await news.WaitForAsync("decided");

        Assert.Equal(["trouble", "decided"], news.Lines);
        Assert.DoesNotContain("hook-secret", daemon.Log.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_scheduled_run_in_mid_outage_does_not_restart_the_count()
    {
        using var workspace = new Workspace();
        var feed = new FlakyFeed(workspace.Clock) { IsDown = true };
        await using var daemon = new TestDaemon(workspace, feed, "Schedule:Cron=5 0 * * * ?");
        await daemon.NextRunAsync();

        var run = await daemon.RunOnScheduleAsync();

        Assert.Equal((RunCause.Schedule, Workspace.Start), (run.Cause, run.FollowUp!.TroubleSince));
    }

    [Fact]
    public async Task A_retry_that_finds_the_week_decided_by_another_shows_it()
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, new FlakyFeed(workspace.Clock) { IsDown = true });
        var failed = await daemon.NextRunAsync();
        (await workspace.RunAsync("rebalance")).Succeeded();

        var retry = await daemon.RunAtAsync(failed.FollowUp!.At);

        Assert.Equal(("already-decided", null), (retry.OutcomeName, retry.FollowUp));
        Assert.Equal(1, daemon.Log.Count("Target allocation"));
    }

    [Fact]
    public async Task A_late_bar_delays_the_settlement_and_is_not_an_error()
    {
        using var workspace = new Workspace();
        var feed = new FlakyFeed(workspace.Clock) { Through = Day("2025-01-03") };
        await using var daemon = new TestDaemon(workspace, feed, "Account:Fill=next-open");
        var decided = await daemon.NextRunAsync();

        var late = await daemon.RunAtAsync(decided.FollowUp!.At);
        var later = await daemon.RunAtAsync(late.FollowUp!.At);
        feed.Through = DateOnly.MaxValue;
        var settled = await daemon.RunAtAsync(later.FollowUp!.At);

        Assert.Equal(NewYork("2025-01-06 18:00:30"), later.FollowUp.At);
        Assert.Equal(2, daemon.Log.Count("warning: default: No open yet for the orders in"));
        Assert.Equal(("settled", null), (settled.OutcomeName, settled.FollowUp));
        Assert.Empty(settled.Outcome!.Account.Waiting);
        Assert.Equal(decided.Outcome!.Account.Waiting.Count, daemon.Log.Count("Filled at the open of 2025-01-06"));
    }

    [Fact]
    public async Task A_store_that_is_damaged_after_start_does_not_end_the_daemon()
    {
        var cancellationToken = TestContext.Current.CancellationToken;
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null);
        await daemon.NextRunAsync();
        var backup = await File.ReadAllBytesAsync(daemon.Settings.Store, cancellationToken);

        await File.WriteAllTextAsync(daemon.Settings.Store, "This is not a database at all.", cancellationToken);
        var failed = await daemon.RunOnScheduleAsync();
        await File.WriteAllBytesAsync(daemon.Settings.Store, backup, cancellationToken);

        Assert.True(failed.NeedsAttention);
        Assert.Equal("decided", (await daemon.RunAtAsync(failed.FollowUp!.At)).OutcomeName);
    }

    [Fact]
    public async Task A_webhook_that_never_answers_holds_up_no_week()
    {
        await using var webhook = await VendorServer.StartAsync();
        var called = new TaskCompletionSource();
        webhook.Intercept = _ =>
        {
            called.TrySetResult();
            return VendorReply.Silence;
        };
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, "Notify:0:Kind=webhook", $"Notify:0:Url={webhook.Url}");
        await daemon.NextRunAsync();
        await daemon.Log.WithinTimeoutAsync(called.Task, "the webhook's call");

        Assert.Equal("decided", (await daemon.RunOnScheduleAsync()).OutcomeName);
        Assert.Equal(2, await daemon.Journal.Outbox.CountWaitingAsync(TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task Stopping_interrupts_a_job_that_waits_for_its_feed()
    {
        using var workspace = new Workspace();
        var feed = new FlakyFeed(workspace.Clock);
        await using var daemon = new TestDaemon(workspace, feed);
        await daemon.NextRunAsync();
        var called = new TaskCompletionSource();
        feed.BeforeAnswer = token =>
        {
            called.SetResult();
            return Task.Delay(Timeout.Infinite, token);
        };

        workspace.Clock.SetUtcNow(NewYork("2025-01-10 20:30"));
        await daemon.Log.WithinTimeoutAsync(called.Task, "the feed's call");

        Assert.Empty(await daemon.StopAsync());
        Assert.EndsWith("info: Stopped.", daemon.Log.Lines[^1], StringComparison.Ordinal);
        Assert.Single(await daemon.WeeksAsync());
    }
}
