using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using static Drmv.Tests.TestMarket;

namespace Drmv.Engine.Tests.Accounting;

public sealed class HaltTests
{
    private const double None = double.NaN;

    private static readonly RebalanceOptions Steady = PlainRules with { SteadyPrices = ["A"] };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_asset_that_stops_in_midweek_is_valued_and_not_traded_even_if_it_was_dropped(bool isDropped)
    {
        var halted = new TradedStock([.. Weekly(50, 50, 50, 60, 60).Days.Where(day => day.Date <= Monday(3) || day.Date >= Monday(4))]);
        var market = new TestMarket { ["A"] = Weekly(10, 10, 10, 10, 10), ["B"] = halted, ["C"] = Weekly(10, 10, 10, 11, 11) };
        var bought = market.Replay(PlainRules with { OpeningCash = 3_000 }, 2, 2)[0].Account;

        var step = WeeklyStep.Run(bought, PlainRules with { Tickers = isDropped ? ["A", "C"] : [] }, market.Download(), new(Friday(3)));

        Assert.Equal(3_300, (double)step.Week!.Valuation.Equity, tolerance: 1e-6);
        Assert.Equal(["C", "A"], step.Week.Decision!.Orders.Select(order => order.Ticker));
        Assert.Equal([new("B", Universe.Halted)], step.Week.Decision.Excluded);
    }

    [Theory]
    [InlineData(3, 10, 6_000)]
    [InlineData(4, 10, 6_000)]
    [InlineData(20, 75, 12_500)]
    [InlineData(55, 10, 6_000)]
    [InlineData(57, 10, 10_000)]
    public void A_holding_that_trades_again_within_a_year_of_its_cash_out_is_settled(int weeksHalted, double reopening, double equity)
    {
        var market = new TestMarket
        {
            ["A"] = Weekly([.. Enumerable.Repeat(10.0, weeksHalted + 5)]),
            ["B"] = Weekly([50, 50, 50, .. Enumerable.Repeat(None, weeksHalted), reopening, reopening]),
        };

        var steps = market.Replay(Steady, 2, weeksHalted + 4);

        Assert.Equal(10_000, steps[^3].Week!.Valuation.Equity);
        Assert.Equal((equity / 10_000) - 1, steps[^2].Week!.Valuation.Return!.Value, tolerance: 1e-9);
        Assert.Equal(equity, (double)steps[^1].Week!.Valuation.Equity, tolerance: 1e-6);
        Assert.Equal(0, steps[^2].Account.Debt);
    }

    [Fact]
    public void A_settlement_takes_the_first_new_close_with_the_splits_and_dividends_of_the_halt()
    {
        var days = Weekly(50, 50, 50, None, None, None, None, 12).Days.Select(day => day.Date == Monday(7) ? day with { Open = 10, Close = 10 } : day);
        var market = new TestMarket
        {
            ["A"] = Weekly(10, 10, 10, 10, 10, 10, 10, 10),
            ["B"] = new([.. days]) { Splits = new() { [Monday(7)] = 2 }, Dividends = new() { [Monday(7)] = 0.5 } },
        };

        Assert.Contains(new ValueCorrected("B", Friday(2), (200 * 10.5m) - 5_000), market.Replay(Steady, 2, 7)[^1].Events);
    }

    [Theory]
    [InlineData(FillTime.Close)]
    [InlineData(FillTime.NextOpen)]
    public void A_loss_that_the_cash_cannot_cover_is_a_debt_until_the_next_decision(FillTime fill)
    {
        var market = new TestMarket
        {
            ["A"] = Weekly([.. Enumerable.Repeat(10.0, 14)]),
            ["B"] = Weekly(50, 50, 50, 50, None, None, None, None, None, 10, 10, 10, 10, 10),
        };

        var steps = market.Replay(Steady with { RebalanceWeeks = 5, Fill = fill }, 2, 13);

        var indebted = steps[7].Account;
        Assert.Equal((0, 4_000, 0, 6_000), (indebted.Cash, indebted.Debt, indebted.Owed, indebted.Equity()));
        Assert.Equal(new(0, 6_000), indebted.Withdrawal(indebted.Available()));
        Assert.Equal((0, 6_000), (steps[^1].Account.Debt, Math.Round(steps[^1].Account.Equity(), 2)));
        Assert.Equal(0.6, steps.Aggregate(1.0, (wealth, step) => wealth * (1 + (step.Week!.Valuation.Return ?? 0))), tolerance: 1e-9);
    }

    [Fact]
    public void A_cash_out_of_format_1_is_not_reopened()
    {
        var market = new TestMarket { ["A"] = Weekly(10, 10, 10, 10), ["B"] = Weekly(50, 50, 50, 10) };
        var cashed = WeeklyStep.Apply(market.Replay(PlainRules, 2, 2)[0].Account, [new PositionCashedOut("B", 5_000)]).Account;

        Assert.Equal(10_000, WeeklyStep.Run(cashed, PlainRules, market.Download(), new(Friday(3))).Week!.Valuation.Equity);
    }

    [Theory]
    [InlineData(FillTime.Close, 2)]
    [InlineData(FillTime.NextOpen, 2)]
    [InlineData(FillTime.Close, 12)]
    public void From_its_eighth_unmoved_week_a_stock_has_no_price_until_it_moves(FillTime fill, int window)
    {
        var market = Walks(2, 28);
        market["DEAD"] = Weekly([.. Enumerable.Range(0, 27).Select(week => week < 13 ? 38.0 + week : 50), 5]);

        var weeks = market.Replay(PlainRules with { Fill = fill, Window = window }, 12, 27);

        Assert.Contains("DEAD", weeks[7].Week!.Decision!.Allocation.Tickers);
        Assert.All(weeks[8..15], step => Assert.Equal([new("DEAD", Universe.Unmoved)], step.Week!.Decision!.Excluded));
        var cashed = Assert.Single(weeks[11..13].SelectMany(step => step.Events).OfType<PositionCashedOut>());
        Assert.Equal(-0.9, (double)(weeks[^1].Events.OfType<ValueCorrected>().Single().Amount / cashed.Amount), tolerance: 1e-9);
        Assert.Equal(window == 2, weeks[^1].Week!.Decision!.Allocation.Tickers.Contains("DEAD"));
    }

    [Theory]
    [InlineData("VMFXX", 1)]
    [InlineData("cash", 100)]
    [InlineData("BOND.A", 100)]
    public void Cash_and_listed_tickers_may_stand_still(string ticker, double price)
    {
        var market = Walks(2, 14);
        market[ticker] = Weekly([.. Enumerable.Repeat(price, 14)]);

        var step = market.Replay(PlainRules with { Window = 12, SteadyPrices = ["bond-a"] }, 13, 13)[0];

        Assert.Contains(ticker, step.Week!.Decision!.Allocation.Tickers);
    }
}
