using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using static Drmv.Tests.TestMarket;

namespace Drmv.Engine.Tests.Pipeline;

public sealed class ContributionTests
{
    private static readonly RebalanceOptions Saving = PlainRules with { Contribution = 500, ContributionWeeks = 3 };

    [Fact]
    public void It_is_paid_every_so_many_weeks_after_the_opening_and_invested_that_week_without_moving_the_returns()
    {
        var market = Walks(3, 12);

        var (saving, plain) = (market.Replay(Saving, 2, 11), market.Replay(PlainRules, 2, 11));

        Assert.Equal([Friday(5), Friday(8), Friday(11)], saving.Where(step => step.Events.Contains(new Deposited(500))).Select(step => step.Week!.Week));
        Assert.All(saving, step => Assert.InRange(step.Account.Cash, 0, 0.01m));
        Assert.Equal(plain.Select(ReturnOf), saving.Select(ReturnOf), (first, second) => Math.Abs(first - second) < 1e-9);
    }

    [Fact]
    public void It_is_paid_in_a_missed_week_and_once_in_a_week_that_is_run_again()
    {
        var market = Walks(2, 4);
        var rules = Saving with { ContributionWeeks = 1 };
        var impossible = rules with { Strategy = new() { Theta = 0, Limits = new() { MaxWeight = 0.1 } } };
        var opened = market.Replay(rules, 2, 2)[0].Account;

        var missed = WeeklyStep.Run(opened, rules, market.Download(), new(Friday(3), IsMissed: true));
        var skipped = WeeklyStep.Run(opened, impossible, market.Download(), new(Friday(3)));
        var again = WeeklyStep.Run(skipped.Account, rules, market.Download(), new(Friday(3)));

        Assert.Equal([1, 1, 0], new[] { missed, skipped, again }.Select(step => step.Events.OfType<Deposited>().Count()));
    }

    private static double ReturnOf(StepResult step) => step.Week!.Valuation.Return ?? 0;
}
