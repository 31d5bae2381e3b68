using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using static Drmv.Tests.TestMarket;

namespace Drmv.Engine.Tests.Accounting;

public sealed class FlowTests
{
    private static readonly TestMarket Rising = new() { ["A"] = Weekly(100, 100, 100, 110, 121, 133.1, 146.41) };

    [Theory]
    [InlineData(50_000, 1)]
    [InlineData(-5_000, 1)]
    [InlineData(-10_900, 1)]
    [InlineData(-5_000, 3)]
    public void Neither_a_deposit_nor_a_withdrawal_shows_as_performance(int amount, int rebalanceWeeks)
    {
        var rules = PlainRules with { RebalanceWeeks = rebalanceWeeks };
        var account = Rising.Replay(rules, 2, 3)[^1].Account;
        account = After(account, amount > 0 ? new Deposited(amount) : account.Withdrawal(-amount));

        for (var week = 4; week <= 6; week++)
        {
            var step = WeeklyStep.Run(account, rules, Rising.Download(), new(Friday(week)));
            Assert.Equal(0.1, step.Week!.Valuation.Return!.Value, tolerance: 1e-8);
            account = step.Account;
        }

        Assert.Equal(0, account.Owed);
    }

    [Fact]
    public void A_withdrawal_while_orders_wait_does_not_dilute_the_return()
    {
        var rules = PlainRules with { Fill = FillTime.NextOpen };
        var days = Weekly(100, 100, 100, 100).Days;
        var market = new TestMarket { ["A"] = new([.. days.SkipLast(1), days[^1] with { Close = 110 }]) };
        var waiting = market.Replay(rules, 2, 2)[0].Account;

        var step = WeeklyStep.Run(After(waiting, waiting.Withdrawal(9_000)), rules, market.Download(), new(Friday(3)));

        Assert.Equal(0.1, step.Week!.Valuation.Return!.Value, tolerance: 1e-8);
    }

    [Fact]
    public void Money_that_must_be_raised_is_sold_at_the_next_rebalance()
    {
        var invested = Rising.Replay(PlainRules, 2, 2)[0].Account;
        var owing = After(invested, invested.Withdrawal(2_200));

        var step = WeeklyStep.Run(owing, PlainRules, Rising.Download(), new(Friday(3)));

        Assert.Equal((0, 2_200), (owing.Cash, owing.Owed));
        Assert.Equal(-20, (double)step.Events.OfType<Filled>().Single().Quantity, tolerance: 1e-6);
        Assert.Equal(8_800, (double)step.Account.Equity(), tolerance: 1e-6);
    }

    [Fact]
    public void Withdrawing_everything_before_a_fall_pays_what_there_is()
    {
        var falling = new TestMarket { ["A"] = Weekly(100, 100, 100, 90) };
        var invested = falling.Replay(PlainRules, 2, 2)[0].Account;

        var step = WeeklyStep.Run(After(invested, invested.Withdrawal(10_000)), PlainRules, falling.Download(), new(Friday(3)));

        Assert.Contains(new WithdrawalPaid(9_000, 0), step.Events);
        Assert.Equal(["The account is empty, and paid 1,000.00 less than was withdrawn."], step.Warnings);
    }

    [Fact]
    public void More_than_the_account_has_cannot_be_withdrawn_in_parts()
    {
        var invested = Rising.Replay(PlainRules, 2, 2)[0].Account;
        var owing = After(invested, invested.Withdrawal(6_000));

        Assert.Equal(4_000, Math.Round(owing.Available(), 2));
        Assert.Throws<ArgumentOutOfRangeException>(() => owing.Withdrawal(6_000));
    }

    private static Account After(Account account, AccountEvent happened)
    {
        var ledger = new Ledger(account);
        ledger.Record(happened);
        return ledger.Account;
    }
}
