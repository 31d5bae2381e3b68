using System.Net;
using Drmv.Engine.Accounting;
using Drmv.MarketData;
using Drmv.Worker.Storage;
using Drmv.Worker.Tests.Web;

namespace Drmv.Worker.Tests.Scheduling;

public sealed class FailoverTests
{
    private const int Portfolios = 200;

    [Fact]
    public async Task A_daemon_waits_for_a_database_that_is_down_at_start()
    {
        await using var server = await PostgresServer.StartOwnAsync();
        var store = await server.CreateDatabaseAsync();
        await server.StopAsync();
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, $"Store={store}");
        await daemon.Log.WaitForAsync("warning: Waiting for the store.");

        await server.StartAsync();
        await ClusterTests.TickUntilAsync(workspace, () => Task.FromResult(daemon.Log.Count("The store answers again.") > 0));

        Assert.Equal("decided", (await daemon.NextRunAsync()).OutcomeName);
        Assert.Equal(0, daemon.Log.Count("s3cret"));
    }

    [Fact]
    public async Task A_database_that_is_down_when_a_week_falls_due_is_reported_and_outlasted()
    {
        await using var server = await PostgresServer.StartOwnAsync();
        using var workspace = new Workspace(TestDaemon.NewYork("2025-01-10 15:00"));
        await using var daemon = new TestDaemon(workspace, feed: null, $"Store={await server.CreateDatabaseAsync()}", DaemonClient.AnyPort);
        await daemon.NextRunAsync();

        await server.StopAsync();
        var health = daemon.GetAsync("/healthz");
        workspace.Clock.SetUtcNow(TestDaemon.NewYork("2025-01-10 20:30"));
        await ClusterTests.TickUntilAsync(workspace, () => Task.FromResult(daemon.Log.Count("warning: Waiting for the store.") > 0));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await health).Status);

        await server.StartAsync();
        await ClusterTests.TickUntilAsync(workspace, () => Task.FromResult(daemon.Log.Count("Week 2025-01-10 decided") > 0));
        Assert.Equal(HttpStatusCode.OK, (await daemon.GetAsync("/healthz")).Status);

        await server.StopAsync();
        await daemon.StopAsync();
        Assert.Equal(0, daemon.Log.Count("s3cret") + daemon.Log.Count("Z error: "));
    }

    [Fact]
    public async Task Two_programs_decide_every_week_once_though_one_is_killed_in_mid_job_and_the_database_restarts()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        await using var server = await PostgresServer.StartOwnAsync();
        var store = await server.CreateDatabaseAsync();

        // Half of the portfolios wait on a vendor, so the victim is sure to hold a job when it dies.
        var (inMidJob, restarted) = (new TaskCompletionSource(), new TaskCompletionSource());
        await using var silent = await VendorServer.StartAsync();
        silent.Intercept = _ =>
        {
            inMidJob.TrySetResult();
            return VendorReply.Silence;
        };
        await using var slow = await VendorServer.StartAsync();
        slow.Listings["A"] = TradedStock.Walk(seed: 1, SessionsToNow());
        slow.Listings["B"] = TradedStock.Walk(seed: 2, SessionsToNow());
        slow.Intercept = request => new(async context =>
        {
            await restarted.Task.WaitAsync(context.RequestAborted);
            await YahooVendor.Chart(slow, request, request.Path.Split('/')[^1]).WriteAsync(context);
        });

        using Workspace first = new(), second = new();
        using var victim = Start(first, store, silent);
        using var survivor = Start(second, store, slow);
        await victim.Log.WithinTimeoutAsync(inMidJob.Task, "a job in the victim");
        await survivor.Log.WaitForAsync("Next run on");
        await victim.SignalAsync(DaemonProcess.Kill);
        await server.RestartAsync();
        restarted.SetResult();

        for (var number = Portfolios / 2; number < Portfolios; number++)
        {
            await survivor.Log.WaitForAsync($"p{number:000}: Target allocation");
        }

        // The victim's jobs for demo portfolios may be recovered later still. Its log has those that it finished.
        for (var number = 0; number < Portfolios / 2; number++)
        {
            await (victim.Log.Count($"p{number:000}: Week") > 0 ? Task.CompletedTask : survivor.Log.WaitForAsync($"p{number:000}: Week"));
        }

        Assert.Equal(0, await survivor.SignalAsync(DaemonProcess.Terminate));
        Assert.Equal(0, survivor.Log.Count("Z error: "));
        var cancellationToken = TestContext.Current.CancellationToken;
        await using var journal = Journal.Open(store);
        for (var number = 0; number < Portfolios; number++)
        {
            var events = await journal.ReadEventsAsync($"p{number:000}", cancellationToken).ToListAsync(cancellationToken);
            var endings = events.OfType<WeekEnded>().ToList();
            Assert.NotEmpty(endings);
            Assert.All(endings.CountBy(ending => ending), ending => Assert.Equal((WeekStatus.Decided, 1), (ending.Key.Status, ending.Value)));
            Assert.All(events.OfType<Filled>().CountBy(fill => (fill.Week, fill.Ticker)), fills => Assert.Equal(1, fills.Value));
        }
    }

    private static IEnumerable<DateOnly> SessionsToNow()
    {
        var calendar = TradingCalendar.Nyse();
        var last = calendar.LatestClosedSession(TimeProvider.System.GetUtcNow());
        return Enumerable.Range(-400, 401).Select(last.AddDays).Where(calendar.IsSession);
    }

    private static DaemonProcess Start(Workspace workspace, string store, VendorServer vendor)
    {
        var served = $$"""{ "Tickers": ["A", "B"], "Feed": { "Kind": "yahoo", "BaseUrl": "{{vendor.Url}}" } }""";
        var portfolios = Enumerable.Range(0, Portfolios).Select(number => $"\"p{number:000}\": {(number < Portfolios / 2 ? "{}" : served)}");
        workspace.Folder.Write("appsettings.json", $$"""{ "Drmv": { "Portfolios": { {{string.Join(", ", portfolios)}} } } }""");
        return new(workspace, "run --store", store);
    }
}
