using Dapper;
using Drmv.Worker.Runs;
using Drmv.Worker.Scheduling;
using Drmv.Worker.Storage.Databases;
using Drmv.Worker.Tests.Brokers;
using Drmv.Worker.Tests.Brokers.Simulator;
using Drmv.Worker.Tests.Storage;
using Npgsql;
using static Drmv.Worker.Tests.Scheduling.TestDaemon;

namespace Drmv.Worker.Tests.Scheduling;

public sealed class ClusterTests
{
    [Fact]
    public async Task Two_daemons_share_the_work_of_a_week()
    {
        var store = await PostgresServer.NewDatabaseAsync();
        var count = 2 * PortfolioScheduler.MaxConcurrency;
        var portfolios = Enumerable.Range(0, count).Select(number => $"Portfolios:p{number}:Strategy:Model=equal");
        string[] settings = [$"Store={store}", "Schedule:Cron=0 0 16 ? * FRI", .. portfolios];
        using var workspace = new Workspace(NewYork("2025-01-10 15:59:58"));
        await using (var alone = new TestDaemon(workspace, feed: null, settings))
        {
            await alone.NextRunsAsync(count);
        }

        // No job can end until both daemons hold one, and neither has room for them all.
        TaskCompletionSource[] working = [new(), new()];
        var feeds = Array.ConvertAll(working, own => new FlakyFeed(workspace.Clock)
        {
            BeforeAnswer = token =>
            {
                own.TrySetResult();
                return Task.WhenAll(working.Select(daemon => daemon.Task)).WaitAsync(token);
            },
        });
        await using var first = new TestDaemon(workspace, feeds[0], settings);
        await first.NextRunsAsync(count);
        await using var second = new TestDaemon(workspace, feeds[1], settings);
        await second.NextRunAsync();

        await TickUntilAsync(workspace, async () => await CountAsync(store, "drmv_weeks where week = '2025-01-10'") == count);

        await Task.WhenAll(first.Log.WaitForAsync("Week 2025-01-10 decided"), second.Log.WaitForAsync("Week 2025-01-10 decided"));
        Assert.Equal(count, await CountAsync(store, "drmv_qrtz_cron_triggers"));
    }

    /// <summary>They start together with a decision waiting, and then meet the next one through their triggers.</summary>
    [Fact]
    public async Task Two_daemons_send_each_order_once()
    {
        await using var broker = await TestBroker.StartAsync(kind: StoreKind.Postgres);
        async Task<bool> IsTradedAsync(int week) => (await broker.StateAsync()).Target is { LastPass.IsDone: true } target && target.Week == TestMarket.Friday(week);
        (broker.Account.Cash, broker.Account.Shares["A"], broker.Account.FateOf) = (4000, 60, _ => Fate.FillsInParts);
        await broker.DecideFirstAsync();

        await using TestDaemon first = new(broker.Workspace, feed: null), second = new(broker.Workspace, feed: null);
        var passes = Task.WhenAll(first.NextTradeAsync(), second.NextTradeAsync());

        // Quartz waits on the clock before it tries again for a lock that the other daemon has just created.
        await TickUntilAsync(broker.Workspace, () => Task.FromResult(passes.IsCompleted));

        Assert.Equal(["done", "nothing-due"], (await passes).Select(pass => pass.OutcomeName).Order(StringComparer.Ordinal));
        broker.Account.Post("CSD", 2000);
        broker.GoTo(TestMarket.Friday(5), "20:30");
        await TickUntilAsync(broker.Workspace, async () => await CountAsync(broker.Store.Address, "drmv_qrtz_triggers where trigger_group = 'trade'") > 0);
        broker.GoTo(TestMarket.Monday(6));
        await TickUntilAsync(broker.Workspace, () => IsTradedAsync(5));

        Assert.Equal((8, 8), (broker.Simulator.Calls.Count(call => call.IsOrder), broker.Orders.Count));
        broker.AssertEqualWeights(3000);
        await broker.AssertBooksAsync();
    }

    [Fact]
    public async Task Daemons_with_different_portfolios_keep_to_their_own_triggers()
    {
        var store = await PostgresServer.NewDatabaseAsync();
        using var workspace = new Workspace();
        await using var first = new TestDaemon(workspace, feed: null, $"Store={store}", "Portfolios:a:Strategy:Gamma=1");
        await using var second = new TestDaemon(workspace, feed: null, $"Store={store}", "Portfolios:b:Strategy:Gamma=2");
        await Task.WhenAll(first.NextRunAsync(), second.NextRunAsync());

        workspace.Clock.SetUtcNow(NewYork("2025-01-10 20:30"));
        await TickUntilAsync(workspace, async () => await CountAsync(store, "drmv_weeks where week = '2025-01-10'") == 2);

        var (a, b) = (await first.NextRunAsync(), await second.NextRunAsync());
        Assert.Equal(("a", RunCause.Schedule, "b", RunCause.Schedule), (a.Portfolio.Name, a.Cause, b.Portfolio.Name, b.Cause));
    }

    [Fact]
    public async Task A_changed_cron_line_and_a_removed_portfolio_apply_at_start_and_their_triggers_are_swept_later()
    {
        var store = await PostgresServer.NewDatabaseAsync();
        using var workspace = new Workspace();
        string[] original = [$"Store={store}", "Portfolios:kept:Strategy:Gamma=1", "Portfolios:gone:Strategy:Gamma=2"];
        await using (var old = new TestDaemon(workspace, feed: null, original))
        {
            await old.NextRunsAsync(2);
        }

        string[] changed = [$"Store={store}", "Portfolios:kept:Schedule:Cron=0 0 6 ? * SAT"];
        await using (var daemon = new TestDaemon(workspace, feed: null, changed))
        {
            await daemon.NextRunAsync();
            workspace.Clock.SetUtcNow(NewYork("2025-01-11 06:00"));
            await TickUntilAsync(workspace, () => Task.FromResult(daemon.Log.Count("Next run on Sat 2025-01-18") > 0));

            Assert.Equal("kept", Assert.Single(await daemon.StopAsync()).Portfolio.Name);
            Assert.Single(await daemon.WeeksAsync("gone"));
            Assert.Equal(3, await CountAsync(store, "drmv_qrtz_cron_triggers"));
        }

        workspace.Clock.SetUtcNow(NewYork("2025-03-01 12:00"));
        await using var later = new TestDaemon(workspace, feed: null, changed);
        await later.NextRunAsync();
        Assert.Equal((1, 1), (await CountAsync(store, "drmv_qrtz_cron_triggers"), await CountAsync(store, "drmv_qrtz_job_details")));
    }

    [Fact]
    public async Task Triggers_that_vanish_are_put_back_and_their_week_is_decided()
    {
        var store = await PostgresServer.NewDatabaseAsync();
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, $"Store={store}");
        await daemon.NextRunAsync();
        await using (var connection = new NpgsqlConnection(PostgresUrl.ToConnectionString(store)))
        {
            await connection.ExecuteAsync("delete from drmv_qrtz_triggers");
        }

        workspace.Clock.SetUtcNow(NewYork("2025-01-11 12:00"));
        await TickUntilAsync(workspace, () => Task.FromResult(daemon.Log.Count("Week 2025-01-10 decided") > 0), TimeSpan.FromMinutes(1));

        Assert.Equal(1, await CountAsync(store, "drmv_qrtz_cron_triggers"));
    }

    [Fact]
    public async Task A_wrong_password_ends_the_daemon_and_stays_out_of_the_log()
    {
        var store = (await PostgresServer.NewDatabaseAsync()).Replace("s3cret", "mistaken", StringComparison.Ordinal);
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, $"Store={store}");

        Assert.Equal(ExitCode.Unreachable, await daemon.EndAsync());
        Assert.Equal((1, 0), (daemon.Log.Count("password"), daemon.Log.Count("mistaken")));
    }

    internal static async Task<int> CountAsync(string store, string rows)
    {
        await using var connection = new NpgsqlConnection(PostgresUrl.ToConnectionString(store) + ";Pooling=false");
        return await connection.ExecuteScalarAsync<int>($"select count(*) from {rows}");
    }

    /// <summary>Daemons learn of each other only by polling the database on their clock, so it has to keep moving.</summary>
    internal static async Task TickUntilAsync(Workspace workspace, Func<Task<bool>> isDone, TimeSpan? step = null)
    {
        using var lockTimeout = new CancellationTokenSource(LogWatcher.Timeout);
        using var ticks = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
        while (!await isDone())
        {
            await ticks.WaitForNextTickAsync(lockTimeout.Token);
            workspace.Clock.Advance(step ?? TimeSpan.FromSeconds(1));
        }
    }
}
