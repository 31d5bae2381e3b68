using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using static Drmv.Tests.TestMarket;

namespace Drmv.Engine.Tests.Pipeline;

public sealed class CashRateTests
{
    private static readonly RebalanceOptions Trend = PlainRules with { TrendCash = 0.5 };

    [Fact]
    public void A_week_takes_the_last_rate_dated_on_or_before_the_close_that_starts_it()
    {
        var rules = PlainRules with { CashRates = Rates((Monday(1), 2), (Friday(2), 4), (Monday(3), 8)) };
        var prices = Walks(1, 5).Download();

        Assert.Equal([WeeklyRate(2), WeeklyRate(4), WeeklyRate(8)], Enumerable.Range(2, 3).Select(week => CashRate.Of(rules, prices, Friday(week))));
        Assert.Contains("on or before 2024-04-05", Assert.Throws<MarketDataException>(() => CashRate.Of(rules, prices, Friday(1))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_rate_is_stale_after_35_days_and_is_carried_on()
    {
        var steps = Walks(1, 10).Replay(PlainRules with { CashRates = Rates((Friday(1), 4)) }, 2, 9);

        Assert.Equal([Friday(8), Friday(9)], steps.Where(step => step.Warnings.Any(text => text.Contains("stale", StringComparison.Ordinal))).Select(step => step.Week!.Week));
        Assert.Equal([null, .. Enumerable.Repeat(WeeklyRate(4), 7)], steps.Select(step => step.Week!.CashRate));
    }

    [Theory]
    [InlineData(0.0, 0)]
    [InlineData(0.05, 0)]
    [InlineData(0.06, 0.5)]
    public void Cash_is_set_aside_while_the_mean_return_is_below_the_cash_rate(double yearlyRate, double cashWeight)
    {
        // The mean of the four returns is 0.1% a week, which is 5.3% a year.
        var market = new TestMarket { ["A"] = Weekly(100, 100, 101), ["B"] = Weekly(100, 100, 99.4) };

        var step = market.Replay(Trend with { RiskFreeRate = yearlyRate }, 2, 2)[0];

        Assert.Equal((cashWeight, 1), (step.Week!.Decision!.CashWeight, step.Week.Decision.Allocation.Weights.Sum()));
        Assert.Equal(10_000 * cashWeight, (double)step.Account.Cash, tolerance: 0.01);
    }

    [Fact]
    public void With_a_file_the_cash_earns_the_rate_but_not_what_was_paid_in_during_the_week()
    {
        var market = new TestMarket { ["A"] = Weekly(100, 90, 80, 80) };
        var rules = Trend with { CashRates = Rates((Friday(0), 5)) };
        var account = WeeklyStep.Apply(market.Replay(rules, 2, 2)[0].Account, [new Deposited(1_000)]).Account;

        var earning = WeeklyStep.Run(account, rules, market.Download(), new(Friday(3)));
        var idle = WeeklyStep.Run(account, Trend with { RiskFreeRate = 0.05 }, market.Download(), new(Friday(3)));

        Assert.Equal(WeeklyRate(5) / 2, earning.Week!.Valuation.Return!.Value, tolerance: 1e-10);
        Assert.Equal(0, idle.Week!.Valuation.Return);
    }

    [Fact]
    public void With_a_fund_its_return_is_the_rate_and_it_holds_what_is_set_aside()
    {
        var market = new TestMarket { ["A"] = Weekly(100, 100, 100, 100, 110), ["BIL"] = Weekly(50, 50, 50.05, 50.1, 50.15) };

        var steps = market.Replay(Trend with { CashFund = "bil" }, 2, 4);

        Assert.Equal([("A", 0.5), ("BIL", 0.5)], steps[0].Week!.Decision!.Targets());
        Assert.Equal(5_000, (double)steps[0].Account.Positions["BIL"].Value(), tolerance: 0.01);
        Assert.Equal((50.1 / 50.05) - 1, steps[1].Week!.CashRate!.Value, tolerance: 1e-15);
        Assert.Equal(["A"], steps[2].Account.Positions.Keys);
        Assert.All(steps, step => Assert.Empty(step.Week!.Decision!.Excluded));
    }

    [Fact]
    public void What_is_frozen_in_the_fund_counts_as_set_aside()
    {
        var market = new TestMarket { ["A"] = Weekly(100, 100, 100, 100), ["BIL"] = Weekly(50, 50, 50.05, double.NaN) };

        var frozen = market.Replay(Trend with { CashFund = "BIL" }, 2, 3)[^1];

        Assert.Equal(5_000, (double)frozen.Account.Positions["A"].Value(), tolerance: 0.01);
    }

    [Fact]
    public void Changing_later_rates_changes_no_earlier_week()
    {
        var market = Walks(3, 20);
        List<WeekValued> With(double laterRate) =>
            market.Replay(Trend with { CashRates = Rates((Friday(0), 3), (Monday(11), laterRate)) }, 2, 19).ConvertAll(step => step.Week!.Valuation);

        var (low, high) = (With(3), With(30));

        Assert.Equal(low[..10], high[..10]);
        Assert.NotEqual(low[^1], high[^1]);
    }

    private static RateHistory Rates(params (DateOnly Date, double Percent)[] rates) => new(rates, "the test rates");

    private static double WeeklyRate(double percent) => Math.Pow(1 + (percent / 100), 1.0 / 52) - 1;
}
