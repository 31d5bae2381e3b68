using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using static Drmv.Tests.TestMarket;

namespace Drmv.Engine.Tests.Accounting;

/// <summary>A later download tells another story than the one that the account was valued on.</summary>
public sealed class RevisedPriceTests
{
    private static readonly RebalanceOptions Holding = PlainRules with { RebalanceWeeks = 100 };

    [Theory]
    [InlineData(true, 130, 1, 4)]
    [InlineData(false, 130, 1, 4)]
    [InlineData(false, 50, 1, 4)]
    [InlineData(false, 100.5, 1, 4)]
    [InlineData(false, 130, 0.97, 4)]
    [InlineData(false, 70, 0.25, 4)]
    [InlineData(true, 125, 1, 5)]
    [InlineData(false, 125, 0.97, 5)]
    public void A_corrected_close_leaves_the_shares_and_shows_in_the_next_return(bool isAsTraded, double wrongClose, double scale, int opening)
    {
        var wrong = Market(isAsTraded, Weekly(96, 97, 98, 99, 100, wrongClose)).Replay(Holding, opening, 5)[^1].Account;
        var shares = (double)wrong.Positions["A"].Quantity;

        var next = Step(wrong, Market(isAsTraded, Weekly(96, 97, 98, 99, 100, 100, 110, 110)), 6, scale);
        var later = Step(next.Account, Market(isAsTraded, Weekly(96, 97, 98, 99, 100, 100, 110, 110)), 7, scale);

        Assert.Equal(shares * 110, (double)next.Week!.Valuation.Equity, tolerance: 0.01);
        Assert.Equal((110 / wrongClose) - 1, next.Week.Valuation.Return!.Value, tolerance: 1e-6);
        Assert.Contains("A on 2024-05-10 has been corrected from", Assert.Single(next.Warnings), StringComparison.Ordinal);
        Assert.Equal((next.Week.Valuation.Equity, 0), (later.Week!.Valuation.Equity, later.Warnings.Count));
    }

    [Fact]
    public void Two_weeks_that_are_corrected_by_one_ratio_are_no_rescaling()
    {
        var wrong = Market(false, Weekly(100, 100, 100, 100, 110, 110)).Replay(Holding, 3, 5)[^1].Account;

        var next = Step(wrong, Market(false, Weekly(100, 100, 100, 100, 100, 100, 101)), 6);

        Assert.Equal(10_100, next.Week!.Valuation.Equity);
    }

    [Fact]
    public void A_rescaled_history_that_is_rounded_to_cents_is_no_correction()
    {
        double[] closes = [3.11, 3.27, 3.05, 3.19, 3.33, 3.21, 3.21];
        var bought = Market(false, Weekly(closes)).Replay(Holding, 5, 5)[0].Account;

        var next = Step(bought, Market(false, Weekly([.. closes.Select(close => Math.Round(close * 0.973, 2))])), 6);

        Assert.Equal(10_000, (double)next.Week!.Valuation.Equity, tolerance: 1e-6);
        Assert.Empty(next.Warnings);
    }

    [Fact]
    public void A_corrected_close_does_not_resize_an_order_that_waits_for_the_open()
    {
        var rules = Holding with { Fill = FillTime.NextOpen };
        var placed = Market(false, Weekly(96, 97, 98, 99, 100, 125)).Replay(rules, 5, 5)[0].Account;

        var filled = WeeklyStep.Run(placed, rules, Market(false, Weekly(96, 97, 98, 99, 100, 100, 100)).Download(), new(Friday(6)));

        Assert.Equal(80, filled.Account.Positions["A"].Quantity);
    }

    [Theory]
    [InlineData(true, 5, 1)]
    [InlineData(true, 5, 2)]
    [InlineData(false, 2, 1)]
    [InlineData(true, 0.1, 1)]
    [InlineData(false, 0.1, 2)]
    public void A_split_that_is_reported_after_its_jump_was_traded_on_is_put_right_once(bool isAsTraded, double ratio, int weeksLate)
    {
        var stock = Weekly([100, 100, 101, 100, 100, .. Enumerable.Repeat(100 / ratio, 5)]);
        var (unreported, reported) = (Market(isAsTraded, stock), Market(isAsTraded, stock with { Splits = new() { [Monday(5)] = ratio } }));
        unreported["B"] = reported["B"] = Weekly(10, 10, 10, 11, 10, 10, 10, 10, 10, 10);
        var misled = unreported.Replay(PlainRules, 4, 4 + weeksLate)[^1].Account;

        var putRight = WeeklyStep.Run(misled, PlainRules, reported.Download(), new(Friday(5 + weeksLate)));
        var later = WeeklyStep.Run(putRight.Account, PlainRules, reported.Download(), new(Friday(6 + weeksLate)));

        Assert.NotInRange(misled.Equity(), 8_000, 12_000);
        Assert.Equal(10_000, (double)putRight.Week!.Valuation.Equity, tolerance: 0.01);
        Assert.Contains(putRight.Warnings, warning => warning.Contains("has turned out to be a split", StringComparison.Ordinal));
        Assert.Equal(10_000, (double)later.Week!.Valuation.Equity, tolerance: 0.01);
        Assert.Equal(0, later.Account.Debt);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_real_crash_beside_a_known_split_is_left_alone_and_then_forgotten(bool isAsTraded)
    {
        var market = Market(isAsTraded, Weekly(100, 101, 100, 101, 100, 30, 30, 15, 15, 15) with { Splits = new() { [Monday(5)] = 2, [Monday(7)] = 2 } });
        var account = Account.Unopened;

        for (var week = 4; week <= 9; week++)
        {
            account = WeeklyStep.Run(account, Holding, market.Download(Friday(week)), new(Friday(week))).Account;
        }

        Assert.Equal(6_000, account.Equity());
        Assert.Empty(account.Provisional);
    }

    private static TestMarket Market(bool isAsTraded, TradedStock stock)
    {
        var market = new TestMarket { ["A"] = stock };
        market.IsAsTraded = isAsTraded;
        return market;
    }

    private static StepResult Step(Account account, TestMarket market, int week, double scale = 1) =>
        WeeklyStep.Run(account, Holding, market.Download(scale: scale), new(Friday(week)));
}
