using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Engine.Research;
using Drmv.Strategy;
using Drmv.Worker.Commands;
using Drmv.Worker.Prices;
using Drmv.Worker.Runs;

using static Drmv.Worker.Tests.Scheduling.TestDaemon;

namespace Drmv.Worker.Tests.Scheduling;

public sealed class YearTests
{
    /// <summary>2025 has both clock changes, Good Friday, a Friday 4 July, Monday holidays and early closes.</summary>
    [Theory]
    [InlineData("close")]
    [InlineData("next-open")]
    public async Task A_year_of_Fridays_leaves_the_account_that_the_backtest_gives(string fill)
    {
        var cancellationToken = TestContext.Current.CancellationToken;
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, $"Account:Fill={fill}");
        var run = await daemon.NextRunAsync();
        for (var friday = Day("2025-01-10"); friday <= Day("2026-01-02"); friday = friday.AddDays(7))
        {
            Assert.Equal(fill == "next-open", run.FollowUp is not null);
            if (run.FollowUp is { } settlement)
            {
                var settled = await daemon.RunAtAsync(settlement.At);
                Assert.Equal(("settled", null), (settled.OutcomeName, settled.FollowUp));
            }

            run = await daemon.RunAtAsync(NewYork($"{friday:O} 20:30"));
            Assert.Equal(
                (RunCause.Schedule, "decided", friday, false),
                (run.Cause, run.OutcomeName, run.Outcome!.Week.Week, run.Outcome.Week.IsLate));
        }

        Assert.Empty(await daemon.StopAsync());

        var portfolio = daemon.Settings.OnePortfolio();
        using var loader = new PriceLoader(daemon.Settings, workspace.Clock);
        var prices = await loader.LoadAsync(portfolio, BacktestCommand.RangeOf(portfolio.Rules, Day("2025-01-10"), to: null), cancellationToken);
        var replayed = new List<StepResult>();
        void Keep(string model, StepResult step)
        {
            if (model == portfolio.Rules.Strategy.ActiveModel.Name)
            {
                replayed.Add(step);
            }
        }

        Backtest.Run(prices, portfolio.Rules, new() { From = Day("2025-01-10"), OnStep = Keep }, cancellationToken);
        var events = await daemon.Journal.ReadEventsAsync("default", cancellationToken).ToListAsync(cancellationToken);
        var (live, expected) = ((await daemon.Journal.LoadAsync("default", cancellationToken)).Account, replayed[^1].Account);

        Assert.Equal(53, replayed.Count);
        Assert.Equal(replayed.Select(step => step.Week!.Valuation), events.OfType<WeekValued>());
        Assert.Equal(replayed.SelectMany(step => step.Events).OfType<Filled>(), events.OfType<Filled>());
        Assert.Equal(expected.Cash, live.Cash);
        Assert.Equal(expected.Positions.OrderBy(held => held.Key), live.Positions.OrderBy(held => held.Key));
        Assert.Equal(expected.Waiting, live.Waiting);
    }

    [Fact]
    public async Task Running_a_week_again_changes_nothing()
    {
        using var workspace = new Workspace(NewYork("2025-01-04 08:00"));
        await using var daemon = new TestDaemon(workspace, feed: null, "Schedule:Cron=0 0 12 * * ?");
        await daemon.NextRunAsync();
        var before = await File.ReadAllBytesAsync(daemon.Settings.Store, TestContext.Current.CancellationToken);

        for (var day = 0; day < 7; day++)
        {
            Assert.Equal("already-decided", (await daemon.RunOnScheduleAsync()).OutcomeName);
        }

        await daemon.StopAsync();
        await using var again = new TestDaemon(workspace, feed: null);
        Assert.Equal("already-decided", (await again.NextRunAsync()).OutcomeName);
        Assert.Equal(before, await File.ReadAllBytesAsync(daemon.Settings.Store, TestContext.Current.CancellationToken));
    }
}
