using Drmv.Engine.Accounting;
using Drmv.Worker.Runs;
using Drmv.Worker.Settings;
using static Drmv.Worker.Tests.Scheduling.TestDaemon;

namespace Drmv.Worker.Tests.Scheduling;

public sealed class RunTimingTests
{
    private const string Usual = "0 30 20 ? * FRI";
    private const string BeforeTheClose = "0 0 9 ? * FRI";
    private const string Monthly = "0 0 12 1 * ?";

    [Theory]
    [InlineData(Usual, "2025-01-03", "2025-01-10 23:30")]
    [InlineData(BeforeTheClose, "2025-01-03", "2025-01-17 12:00")]
    [InlineData(Monthly, "2025-01-03", "2025-02-01 15:00")]
    [InlineData("0 0 16 ? * FRI", "2025-01-03", "2025-01-10 19:00")]
    [InlineData("0 0 17 * * ?", "2025-04-11", "2025-04-17 20:00")] // The week ends on the day before Good Friday.
    [InlineData("0 0 12 1 1 ? 2020", "2025-01-03", "2025-01-10 19:00")]
    public void A_week_is_overdue_three_hours_after_the_first_run_that_could_decide_it(string cron, string lastWeek, string deadline)
    {
        var (portfolio, last) = (With(cron), Valued(lastWeek));

        Assert.False(RunTiming.IsOverdue(portfolio, last, NewYork(deadline)));
        Assert.True(RunTiming.IsOverdue(portfolio, last, NewYork(deadline).AddSeconds(1)));
    }

    [Theory]
    [InlineData(Usual, false, "2025-01-10 15:59", false)]
    [InlineData(Usual, false, "2025-01-10 16:00", true)]
    [InlineData(BeforeTheClose, false, "2025-01-10 16:00", true)]
    [InlineData(Monthly, false, "2025-01-20 12:00", false)]
    [InlineData(Monthly, false, "2025-01-31 16:00", true)]
    [InlineData(Monthly, true, "2025-01-10 16:00", true)]
    public void A_follow_up_gives_way_to_the_schedule(string cron, bool isSettlement, string time, bool isOvertaken)
    {
        var followUp = new FollowUp(NewYork(time), Day("2025-01-03"), isSettlement, TroubleSince: null);

        Assert.Equal(isOvertaken, RunTiming.IsOvertaken(With(cron), followUp, followUp.At));
    }

    [Theory]
    [InlineData("2025-01-03", "2025-01-06 18:00")]
    [InlineData("2025-01-17", "2025-01-21 18:00")] // Monday is a holiday.
    public void Orders_are_settled_two_hours_after_the_next_close(string week, string time) =>
        Assert.Equal(NewYork(time), RunTiming.SettlementOf(With(Usual), Day(week)));

    [Theory]
    [InlineData("2025-01-10 23:00", false)]
    [InlineData("2025-01-11 00:00", true)]
    [InlineData("2025-01-17 17:00", false)] // Running now would decide the next week early.
    public void A_run_has_lapsed_only_while_its_week_is_the_latest(string time, bool hasLapsed) =>
        Assert.Equal(hasLapsed, RunTiming.HasLapsed(With(Usual), Valued("2025-01-03"), NewYork(time)));

    private static WeekValued Valued(string week) => new(Day(week), Equity: 1, Cash: 1, Return: null, Turnover: 0, Costs: 0);

    private static PortfolioSettings With(string cron)
    {
        using var workspace = new Workspace();
        return workspace.Settings($"Schedule:Cron={cron}").OnePortfolio();
    }
}
