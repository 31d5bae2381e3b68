using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using static Drmv.Tests.TestMarket;

namespace Drmv.Engine.Tests.Accounting;

public sealed class MarkToMarketTests
{
    private const double None = double.NaN;

    private static readonly RebalanceOptions Whole = PlainRules with { Terms = new(0, 0, 0, WholeShares: true) };

    /// <summary>Buys once, and then only holds.</summary>
    private static readonly RebalanceOptions Holding = Whole with { RebalanceWeeks = 100 };

    [Fact]
    public void A_dividend_is_paid_as_cash_once()
    {
        var market = new TestMarket { ["A"] = Weekly(100, 100, 100, 98, 98) with { Dividends = new() { [Monday(3)] = 2 } } };

        var account = market.Replay(Holding, 2, 4)[^1].Account;

        Assert.Equal((100, 200, 10_000), (account.Positions["A"].Quantity, account.Cash, account.Equity()));
    }

    [Fact]
    public void A_split_multiplies_the_shares_and_pays_cash_for_the_odd_fraction()
    {
        var market = new TestMarket { ["A"] = Weekly(90, 90, 90, 60) with { Splits = new() { [Monday(3)] = 1.5 } } };

        var account = market.Replay(Holding, 2, 3)[^1].Account;

        // 111 shares become 166.5, and 10 of the cash was never spent.
        Assert.Equal((166, 10 + 30, 10_000), (account.Positions["A"].Quantity, account.Cash, account.Equity()));
    }

    [Fact]
    public void A_one_for_three_split_of_three_shares_leaves_a_whole_share()
    {
        var market = new TestMarket { ["A"] = Weekly(100, 100, 100, 300) with { Splits = new() { [Monday(3)] = 1.0 / 3 } } };

        var account = market.Replay(Holding with { OpeningCash = 300 }, 2, 3)[^1].Account;

        Assert.Equal((1, 0), (account.Positions["A"].Quantity, account.Cash));
    }

    [Fact]
    public void A_halted_stock_is_frozen_for_four_weeks_and_then_becomes_cash()
    {
        var market = new TestMarket { ["A"] = Weekly(10, 10, 10, 20, 20, 20, 20), ["B"] = Weekly(50, 50, 50, None, None, None, None) };

        var steps = market.Replay(PlainRules, 2, 6);

        Assert.All(steps[1..4], step => Assert.Equal(5_000, step.Account.Positions["B"].Value()));
        Assert.All(steps[1..4], step => Assert.Contains(new Exclusion("B", Universe.NoPrice), step.Week!.Decision!.Excluded));
        Assert.Contains(new PositionCashedOut("B", 5_000) { IsProvisional = true }, steps[4].Events);
        Assert.Contains(steps[4].Warnings, warning => warning.Contains("became cash", StringComparison.Ordinal));
        Assert.Equal(750, steps[4].Account.Positions.Single().Value.Quantity);
    }

    [Fact]
    public void A_stock_that_resumes_gets_the_move_and_the_dividend_of_its_halt()
    {
        var market = new TestMarket
        {
            ["A"] = Weekly(10, 10, 10, 10, 10),
            ["B"] = Weekly(50, 50, 50, None, 40) with { Dividends = new() { [Monday(4)] = 1 } },
        };

        Assert.Equal(5_000 + (100 * 41), market.Replay(Holding, 2, 4)[^1].Account.Equity());
    }

    [Theory]
    [InlineData(false, false, 0.97)]
    [InlineData(false, true, 0.97)]
    [InlineData(false, true, 0.25)]
    [InlineData(false, false, 100)]
    [InlineData(true, true, 0.25)]
    [InlineData(true, false, 1.004)]
    public void Rescaling_the_whole_history_between_two_weeks_leaves_the_equity_unchanged(bool isAsTraded, bool wholeShares, double scale)
    {
        var market = new TestMarket { ["A"] = Weekly(70, 70, 70, 70), ["B"] = Weekly(31, 32, 33, 33) };
        market.IsAsTraded = isAsTraded;
        var rules = wholeShares ? Whole : PlainRules;
        var bought = market.Replay(rules, 2, 2)[0].Account;

        var rescaled = WeeklyStep.Run(bought, rules, market.Download(scale: scale), new(Friday(3)));

        Assert.Equal(10_000, (double)rescaled.Week!.Valuation.Equity, tolerance: 1e-6);
        Assert.All(rescaled.Account.Positions.Values, position => Assert.True(!wholeShares || decimal.IsInteger(position.Quantity)));
    }

    [Fact]
    public void A_return_is_a_ratio_within_one_download()
    {
        var market = new TestMarket { ["A"] = Weekly(100, 100, 100, 99) with { Dividends = new() { [Monday(3)] = 10 } } };
        market.IsAsTraded = false;
        var bought = WeeklyStep.Run(Account.Unopened, PlainRules, market.Download(Friday(2)), new(Friday(2))).Account;

        var next = WeeklyStep.Run(bought, PlainRules, market.Download(Friday(3)), new(Friday(3)));

        // The second download has 90 and then 99. Dividing 99 by the first download's 100 would show a loss.
        Assert.Equal(0.1, next.Week!.Valuation.Return!.Value, tolerance: 1e-9);
    }

    [Theory]
    [InlineData(1.00001)]
    [InlineData(0.99999)]
    public void Downloads_that_differ_by_noise_change_nothing(double scale)
    {
        var market = new TestMarket { ["A"] = Weekly(100, 100, 100, 110) };
        market.IsAsTraded = false;
        var bought = market.Replay(Whole, 2, 2)[0].Account;

        var noisy = WeeklyStep.Run(bought, Whole, market.Download(scale: scale), new(Friday(3)));

        Assert.Equal((100, 0), (noisy.Account.Positions["A"].Quantity, noisy.Account.Cash));
        Assert.Equal(11_000, (double)noisy.Account.Equity(), tolerance: 1e-6);
        Assert.Empty(noisy.Warnings);
    }

    [Fact]
    public void An_as_traded_close_that_changes_is_recounted_with_a_warning()
    {
        var bought = new TestMarket { ["A"] = Weekly(100, 100, 100) }.Replay(Whole, 2, 2)[0].Account;

        var changed = WeeklyStep.Run(bought, Whole, new TestMarket { ["A"] = Weekly(50, 50, 50, 51) }.Download(), new(Friday(3)));

        Assert.Equal((200, 10_200), (changed.Account.Positions["A"].Quantity, changed.Account.Equity()));
        Assert.Contains("has changed from 100 to 50 with no split reported", changed.Warnings.Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void Another_days_close_never_stands_in_for_one_that_has_gone_missing()
    {
        var stock = Weekly(100, 100, 90, 110);
        var bought = new TestMarket { ["A"] = Weekly(100, 100, 100) }.Replay(Whole, 2, 2)[0].Account;
        var holed = new TestMarket { ["A"] = new([.. stock.Days.Where(day => day.Date != Friday(2))]) };

        Assert.Equal(11_000, WeeklyStep.Run(bought, Whole, holed.Download(), new(Friday(3))).Week!.Valuation.Equity);
        holed.IsAsTraded = false;
        Assert.Throws<MarketDataException>(() => WeeklyStep.Run(bought, Whole, holed.Download(), new(Friday(3))));
    }

    [Fact]
    public void Adjusted_prices_that_lack_the_last_valuation_are_refused()
    {
        var bought = new TestMarket { ["A"] = Weekly(100, 100, 100) }.Replay(PlainRules, 2, 2)[0].Account;
        var replaced = new TestMarket { ["A"] = Weekly(None, None, None, 50, 50, 50) };
        replaced.IsAsTraded = false;

        var error = Assert.Throws<MarketDataException>(() => WeeklyStep.Run(bought, PlainRules, replaced.Download(), new(Friday(3))));

        Assert.Contains("A for 2024-04-19", error.Message, StringComparison.Ordinal);
    }
}
