using System.Net;
using System.Text.Json.Nodes;
using Dapper;
using Drmv.MarketData;
using Drmv.Worker.Runs;
using Drmv.Worker.Scheduling;
using Drmv.Worker.Storage;
using Drmv.Worker.Tests.Web;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging.Abstractions;
using static Drmv.Worker.Tests.Scheduling.TestDaemon;

namespace Drmv.Worker.Tests.Scheduling;

/// <summary>Trouble reaches the user by every way that a week can go undecided.</summary>
public sealed class FailureNotifierTests : IAsyncLifetime
{
    private readonly Workspace workspace = new();
    private readonly LogWatcher news = new();
    private VendorServer webhook = null!;

    public async ValueTask InitializeAsync()
    {
        webhook = await VendorServer.StartAsync();
        webhook.Intercept = _ => new(async context => news.WriteLine(((string)(await JsonNode.ParseAsync(context.Request.Body))!["text"]!).Split('\n')[0]));
    }

    public async ValueTask DisposeAsync()
    {
        await webhook.DisposeAsync();
        news.Dispose();
        workspace.Dispose();
    }

    [Theory]
    [InlineData("rebalance")]
    [InlineData("run")]
    public async Task A_program_that_fails_and_ends_tells_once_the_week_is_overdue(string command)
    {
        await OpenAccountAsync();
        foreach (var (time, told) in (ValueTuple<string, int>[])[("2025-01-10 21:00", 0), ("2025-01-11 01:00", 1), ("2025-01-11 02:00", 1)])
        {
            workspace.Clock.SetUtcNow(NewYork(time));
            (await workspace.RunAsync($"{command} --tickers TYPO")).Failed(3, "TYPO");
            Assert.Equal(told, news.Count("the week of 2025-01-10 is held up"));
        }
    }

    [Theory]
    [InlineData("rebalance")]
    [InlineData("run")]
    public async Task A_program_that_ends_tells_directly_of_a_store_that_cannot_take_the_news(string command)
    {
        await OpenAccountAsync();
        await using (var connection = new SqliteConnection($"Data Source={workspace.Settings().Store};Pooling=false"))
        {
            await connection.ExecuteAsync("create trigger refuse before insert on drmv_messages begin select raise(abort, 'no'); end");
        }

        workspace.Clock.SetUtcNow(NewYork("2025-01-11 01:00"));

        (await workspace.RunAsync($"{command} --tickers TYPO")).Failed(3, "TYPO", "could not be announced");
        Assert.Equal(["Drmv cannot use its store"], news.Lines);
    }

    [Theory]
    [InlineData("drop table drmv_migrations", "is damaged")]
    [InlineData("update drmv_accounts set body = 'x'", "is damaged")]
    [InlineData("insert into drmv_migrations values (99, '9.0')", "newer drmv")]
    public async Task A_daemon_that_cannot_start_on_its_store_tells_once_a_day_however_often_it_is_restarted(string change, string cause)
    {
        await OpenAccountAsync();
        await using (var connection = new SqliteConnection($"Data Source={workspace.Settings().Store};Pooling=false"))
        {
            await connection.ExecuteAsync(change);
        }

        foreach (var (time, told) in (ValueTuple<string, int>[])[("2025-01-06 09:00", 1), ("2025-01-06 09:01", 1), ("2025-01-07 09:00", 2)])
        {
            workspace.Clock.SetUtcNow(NewYork(time));
            (await workspace.RunAsync("run")).Failed(5, cause);
            Assert.Equal(Enumerable.Repeat("Drmv cannot use its store", told), news.Lines);
        }
    }

    [Fact]
    public async Task A_fund_that_Tiingo_publishes_overnight_alarms_nobody_until_the_morning()
    {
        await using var tiingo = await VendorServer.StartAsync();
        var days = Enumerable.Range(-400, 401).Select(Day("2025-01-10").AddDays).Where(TradingCalendar.Nyse().IsSession).ToList();
        (tiingo.Listings["STOCK"], tiingo.Listings["FUND"]) = (TradedStock.Walk(seed: 1, days), TradedStock.Walk(seed: 2, days.SkipLast(1)));
        var variables = workspace.Environment;
        (variables["Drmv__Feed__Kind"], variables["Drmv__Tickers"]) = ("tiingo", "STOCK,FUND");
        (variables["Drmv__Feed__BaseUrl"], variables["Drmv__Feed__ApiKey"]) = (tiingo.Url.AbsoluteUri, VendorServer.ApiKey);
        await OpenAccountAsync();
        await using var daemon = new TestDaemon(workspace, feed: null, DaemonClient.AnyPort);
        await daemon.NextRunAsync();

        var run = await daemon.RunOnScheduleAsync();
        while (run.FollowUp!.At < NewYork("2025-01-11 08:00"))
        {
            run = await daemon.RunAtAsync(run.FollowUp.At);
        }

        (await workspace.RunAsync("rebalance")).Failed(3, "FUND");
        Assert.Equal(HttpStatusCode.OK, (await daemon.GetAsync("/healthz")).Status);
        Assert.Equal((0, 0), (news.Lines.Count + await daemon.Journal.Outbox.CountWaitingAsync(TestContext.Current.CancellationToken), daemon.Log.Count("warning: default: The run")));

        await daemon.RunAtAsync(run.FollowUp.At);

        await news.WaitForAsync("the week of 2025-01-10 is held up");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await daemon.GetAsync("/healthz")).Status);
    }

    [Fact]
    public async Task A_restart_does_not_restart_the_three_hours()
    {
        await OpenAccountAsync();
        workspace.Clock.SetUtcNow(NewYork("2025-01-11 01:00"));

        await using var daemon = new TestDaemon(workspace, new FlakyFeed(workspace.Clock) { IsDown = true });

        await news.WaitForAsync("the week of 2025-01-10 is held up");
        Assert.Equal("failed", (await daemon.NextRunAsync()).OutcomeName);
    }

    [Fact]
    public async Task A_store_that_cannot_take_the_news_is_told_of_directly_and_once_a_day()
    {
        await OpenAccountAsync();
        await using var daemon = new TestDaemon(workspace, feed: null);
        await daemon.NextRunAsync();
        await File.WriteAllTextAsync(daemon.Settings.Store, "This is not a database at all.", TestContext.Current.CancellationToken);

        var run = await daemon.RunOnScheduleAsync();
        while (workspace.Clock.GetUtcNow() < NewYork("2025-01-11 12:00"))
        {
            run = await daemon.RunAtAsync(run.FollowUp!.At);
        }

        Assert.Equal(["Drmv cannot use its store"], news.Lines);
    }

    [Fact]
    public async Task A_wait_of_three_hours_for_the_store_is_told_of()
    {
        await OpenAccountAsync();
        var settings = workspace.Settings();
        await using var journal = Journal.Open(settings.Store);
        var retryPolicy = new StoreRetryPolicy(workspace.Clock, new(settings, journal, workspace.Clock, Assert.Fail), NullLogger<StoreRetryPolicy>.Instance);
        using var stop = new CancellationTokenSource();
        var waiting = retryPolicy.RetryForeverAsync(() => throw new DrmvException(ExitCode.Unreachable, "It is down.") { MayPass = true }, stop.Token);
        Assert.Empty(news.Lines);

        workspace.Clock.Advance(RunTiming.Grace);

        await news.WaitForAsync("Drmv cannot use its store");
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
    }

    [Fact]
    public async Task Fills_that_are_held_up_are_not_called_an_undecided_week()
    {
        Notify();
        var feed = new FlakyFeed(workspace.Clock);
        await using var daemon = new TestDaemon(workspace, feed, "Account:Fill=next-open");
        var run = await daemon.NextRunAsync();
        feed.IsDown = true;

        while (workspace.Clock.GetUtcNow() < NewYork("2025-01-06 23:00"))
        {
            run = await daemon.RunAtAsync(run.FollowUp!.At);
        }

        await news.WaitForAsync("the fills for the week of 2025-01-03 are held up");
        Assert.Equal(0, news.Count("is held up"));
    }

    [Fact]
    public async Task A_store_that_vanishes_is_an_error_and_opens_no_new_account()
    {
        await using var daemon = new TestDaemon(workspace, feed: null);
        await daemon.NextRunAsync();
        File.Delete(daemon.Settings.Store);

        var run = await daemon.RunOnScheduleAsync();

        Assert.Contains("has gone from the store", run.Failure!.Value.Message, StringComparison.Ordinal);
        Assert.False(File.Exists(daemon.Settings.Store));
    }

    private async Task OpenAccountAsync()
    {
        (await workspace.RunAsync("rebalance")).Succeeded();
        Notify();
    }

    private void Notify() => workspace.Environment["Drmv__Notify"] = $$"""[{ "Kind": "webhook", "Url": "{{webhook.Url}}" }]""";
}
