using System.Globalization;
using Drmv.Engine.Accounting;
using Drmv.Worker.Live;
using Drmv.Worker.Runs;
using static Drmv.Worker.Tests.Scheduling.TestDaemon;

namespace Drmv.Worker.Tests.Scheduling;

public sealed class ScheduleTests
{
    /// <summary>On 2 November 2025, New York has 01:30 at both 05:30 and 06:30 UTC.</summary>
    [Theory]
    [InlineData("2025-11-02T05:10:00Z")]
    [InlineData("2025-11-02T05:45:00Z")]
    [InlineData("2025-11-02T06:10:00Z")]
    [InlineData("2025-11-02T06:45:00Z")]
    public async Task Starting_in_the_hour_that_repeats_runs_once_and_next_strictly_later(string time)
    {
        var start = DateTimeOffset.Parse(time, CultureInfo.InvariantCulture);
        using var workspace = new Workspace(start);
        await using var daemon = new TestDaemon(workspace, feed: null, "Schedule:Cron=0 30 1 * * ?");

        Assert.Equal("decided", (await daemon.NextRunAsync()).OutcomeName);
        Assert.True(PortfolioStatus.NextRunAfter(daemon.Settings.OnePortfolio().Schedule, start) > start);
        var next = await daemon.RunOnScheduleAsync();

        Assert.Equal((RunCause.Schedule, "already-decided"), (next.Cause, next.OutcomeName));
        Assert.Empty(await daemon.StopAsync());
        Assert.Single(await daemon.WeeksAsync());
    }

    [Fact]
    public async Task A_restart_a_minute_after_the_due_time_decides_the_week_once()
    {
        using var workspace = new Workspace();
        await using (var before = new TestDaemon(workspace, feed: null))
        {
            await before.NextRunAsync();
        }

        workspace.Clock.SetUtcNow(NewYork("2025-01-10 20:31"));
        await using var daemon = new TestDaemon(workspace, feed: null);

        Assert.Equal("decided", (await daemon.NextRunAsync()).OutcomeName);
        Assert.Equal(Day("2025-01-17"), (await daemon.RunOnScheduleAsync()).Outcome!.Week.Week);
        Assert.Equal([WeekStatus.Decided, WeekStatus.Decided, WeekStatus.Decided], (await daemon.WeeksAsync()).Select(week => week.Status));
    }

    [Fact]
    public async Task A_machine_that_slept_for_weeks_runs_once_and_records_the_missed_ones()
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null);
        await daemon.NextRunAsync();

        await daemon.RunAtAsync(NewYork("2025-01-28 12:00"));

        Assert.Empty(await daemon.StopAsync());
        Assert.Equal(
            [WeekStatus.Decided, WeekStatus.Missed, WeekStatus.Missed, WeekStatus.Decided],
            (await daemon.WeeksAsync()).Select(week => week.Status));
        Assert.Equal(1, daemon.Log.Count("warning: default: Missed, so valued but not traded: 2025-01-10, 2025-01-17."));
        Assert.Equal(1, daemon.Log.Count("warning: default: Decided late"));
    }

    [Fact]
    public async Task A_cron_line_before_the_close_decides_each_week_a_week_on()
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, "Schedule:Cron=0 0 9 ? * FRI");
        await daemon.NextRunAsync();

        var (first, second) = (await daemon.RunOnScheduleAsync(), await daemon.RunOnScheduleAsync());

        Assert.Equal(("already-decided", Day("2025-01-03"), null), (first.OutcomeName, first.Week, first.FollowUp));
        Assert.Equal(("decided", Day("2025-01-10"), true), (second.OutcomeName, second.Week, second.Outcome!.Week.IsLate));
    }

    [Fact]
    public async Task A_monthly_cron_line_settles_its_orders_and_decides_nothing_in_between()
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, "Schedule:Cron=0 0 12 1 * ?", "Account:Fill=next-open");
        var first = await daemon.NextRunAsync();

        var settled = await daemon.RunAtAsync(first.FollowUp!.At);
        var february = await daemon.RunOnScheduleAsync();

        Assert.Equal(("settled", null), (settled.OutcomeName, settled.FollowUp));
        Assert.Equal((RunCause.Schedule, Day("2025-01-31")), (february.Cause, february.Week));
        Assert.Equal(2, (await daemon.WeeksAsync()).Count(week => week.Status == WeekStatus.Decided));
    }

    [Fact]
    public async Task A_cron_line_that_never_fires_again_is_a_warning()
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, "Schedule:Cron=0 0 12 1 1 ? 2020", "Account:Fill=next-open");

        var first = await daemon.NextRunAsync();

        Assert.Equal("settled", (await daemon.RunAtAsync(first.FollowUp!.At)).OutcomeName);
        Assert.Contains("warning: default: Schedule:Cron never fires again", daemon.Log.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Each_portfolio_keeps_to_its_own_schedule()
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(
            workspace,
            feed: null,
            "Portfolios:friday:Strategy:Gamma=1",
            "Portfolios:sunday:Schedule:Cron=0 0 10 ? * SUN",
            "Portfolios:sunday:Schedule:TimeZone=Asia/Tokyo");
        await daemon.NextRunsAsync(2);

        Assert.Equal("sunday", (await daemon.RunAtAsync(new(2025, 1, 5, 1, 0, 0, TimeSpan.Zero))).Portfolio.Name);
        Assert.Equal("friday", (await daemon.RunAtAsync(NewYork("2025-01-10 20:30"))).Portfolio.Name);
        Assert.Empty(await daemon.StopAsync());
    }
}
