using Drmv.Worker.Runs;
using Drmv.Worker.Tests.Storage;
using static Drmv.Worker.Tests.Scheduling.TestDaemon;

namespace Drmv.Worker.Tests.Scheduling;

/// <summary>The scheduler in a database that has other Quartz tables.</summary>
public sealed class SharedDatabaseTests
{
    [Fact]
    public async Task Another_programs_Quartz_tables_are_left_alone()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Postgres);
        await store.ExecuteAsync(
            """
            create table qrtz_job_details (sched_name text, job_name text);
            create table qrtz_triggers (sched_name text, trigger_name text);
            insert into qrtz_triggers values ('billing', 'nightly')
            """);
        await using var daemon = new TestDaemon(store.Workspace, feed: null);

        Assert.Equal("decided", (await daemon.NextRunAsync()).OutcomeName);
        Assert.Equal(["billing nightly"], await store.QueryAsync<string>("select sched_name || ' ' || trigger_name from qrtz_triggers"));
        Assert.Equal(2, await ClusterTests.CountAsync(store.Address, "pg_tables where tablename like 'qrtz%'"));
    }

    [Fact]
    public async Task A_settlement_that_waits_in_a_released_clusters_tables_is_not_lost()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Postgres);
        await using (var earlier = new TestDaemon(store.Workspace, feed: null, "Account:Fill=next-open"))
        {
            await earlier.NextRunAsync();
        }

        // Version 1.0.0 had the same tables, indexes and rows under Quartz's default names.
        foreach (var name in await store.QueryAsync<string>("select relname::text from pg_class where relname like '%drmv\\_qrtz%' and relkind in ('r', 'i')"))
        {
            await store.ExecuteAsync($"alter table {name} rename to {name.Replace("drmv_", "", StringComparison.Ordinal)}");
        }

        await using var daemon = new TestDaemon(store.Workspace, feed: null, "Account:Fill=next-open");
        store.Workspace.Clock.SetUtcNow((await daemon.NextRunAsync()).FollowUp!.At);
        await ClusterTests.TickUntilAsync(store.Workspace, () => Task.FromResult(daemon.Log.Count("Filled at the open") > 0));

        var run = await daemon.NextRunAsync();
        Assert.Equal((RunCause.FollowUp, "settled", Day("2025-01-03")), (run.Cause, run.OutcomeName, run.Week));
        Assert.Equal(2, await ClusterTests.CountAsync(store.Address, "qrtz_triggers"));
    }

    [Fact]
    public async Task Our_own_tables_in_another_layout_end_the_daemon_and_name_the_fix()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Postgres);
        await store.ExecuteAsync("create table drmv_qrtz_triggers (sched_name text)");
        await using var daemon = new TestDaemon(store.Workspace, feed: null);

        Assert.Equal(ExitCode.Unreachable, await daemon.EndAsync());
        Assert.Equal(1, daemon.Log.Count("drop the tables whose names start with drmv_qrtz_"));
    }

    [Fact]
    public async Task An_error_that_only_Quartz_sees_reaches_the_log()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Postgres);
        await using var daemon = new TestDaemon(store.Workspace, feed: null);
        await daemon.NextRunAsync();

        await store.ExecuteAsync("alter table drmv_qrtz_triggers rename column next_fire_time to lost");
        await ClusterTests.TickUntilAsync(store.Workspace, () => Task.FromResult(daemon.Log.Count("next_fire_time") > 0));

        Assert.Contains("Z error: ", await daemon.Log.WaitForAsync("next_fire_time"), StringComparison.Ordinal);
        Assert.Equal(0, daemon.Log.Count("s3cret") + daemon.Log.Count("   at "));
    }
}
