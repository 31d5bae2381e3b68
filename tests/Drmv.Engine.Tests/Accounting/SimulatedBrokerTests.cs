using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using static Drmv.Tests.TestMarket;

namespace Drmv.Engine.Tests.Accounting;

public sealed class SimulatedBrokerTests
{
    private static readonly RebalanceOptions NextOpen = PlainRules with { Fill = FillTime.NextOpen, Terms = new(0, 0, 0, WholeShares: true) };

    [Fact]
    public void Orders_wait_for_the_next_open_and_settling_twice_changes_nothing()
    {
        var market = new TestMarket { ["A"] = Weekly(100, 100, 100, 80) };
        var decided = market.Replay(NextOpen, 2, 2)[0].Account;

        var early = WeeklyStep.Settle(decided, NextOpen, market.Download(Friday(2)));
        var settled = WeeklyStep.Settle(decided, NextOpen, market.Download(Monday(3)));
        var again = WeeklyStep.Settle(settled.Account, NextOpen, market.Download());

        Assert.Equal((10_000, 100), (decided.Cash, decided.Waiting.Single().Quantity));
        Assert.Empty(early.Events);
        Assert.Equal(new(Friday(2), Monday(3), "A", 100, 80, 0), settled.Events.OfType<Filled>().Single());
        Assert.Empty(settled.Account.Waiting);
        Assert.Empty(again.Events);
    }

    [Fact]
    public void Buys_are_cut_down_when_the_open_gaps_up()
    {
        var market = new TestMarket { ["A"] = Weekly(100, 100, 100, 130), ["B"] = Weekly(10, 10, 10, 13) };

        var account = WeeklyStep.Settle(market.Replay(NextOpen, 2, 2)[0].Account, NextOpen, market.Download(Monday(3))).Account;

        // 10,000 pays for 76.9% of each order, and the spare goes to whole shares of B.
        Assert.Equal((38, 389, 3), (account.Positions["A"].Quantity, account.Positions["B"].Quantity, account.Cash));
    }

    [Fact]
    public void An_order_follows_a_split_over_the_weekend()
    {
        var market = new TestMarket { ["A"] = Weekly(100, 100, 100, 25) with { Splits = new() { [Monday(3)] = 4 } } };

        Assert.Equal(400, market.Replay(NextOpen, 2, 3)[^1].Account.Positions["A"].Quantity);
    }

    [Fact]
    public void Buying_at_the_open_of_an_ex_date_earns_no_dividend()
    {
        var market = new TestMarket { ["A"] = Weekly(100, 100, 100, 95) with { Dividends = new() { [Monday(3)] = 5 } } };

        Assert.Equal(10_000, market.Replay(NextOpen, 2, 3)[^1].Week!.Valuation.Equity);
    }

    [Fact]
    public void An_order_with_no_open_holds_the_others_only_while_its_bar_may_be_late_and_then_lapses()
    {
        var stock = Weekly(50, 50, 50, 50);
        var market = new TestMarket { ["A"] = stock, ["B"] = new([.. stock.Days.Where(day => day.Date != Monday(3))]) };
        var decided = market.Replay(NextOpen, 2, 2)[0].Account;

        var monday = WeeklyStep.Settle(decided, NextOpen, market.Download(Monday(3)));
        var tuesday = WeeklyStep.Settle(decided, NextOpen, market.Download(Monday(3).AddDays(1)));
        var friday = WeeklyStep.Run(tuesday.Account, NextOpen, market.Download(), new(Friday(3)));

        Assert.Empty(monday.Events);
        Assert.Equal(("A", "B"), (tuesday.Account.Positions.Keys.Single(), tuesday.Account.Waiting.Single().Ticker));
        Assert.Equal(["B"], friday.Events.OfType<OrdersClosed>().Single(closed => closed.Lapsed).Tickers);
        Assert.DoesNotContain(friday.Events, happened => happened is Filled);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Switching_from_one_stock_to_another_sells_first_and_buys_with_the_proceeds(bool atOpen)
    {
        var market = new TestMarket { ["A"] = Weekly(10, 10, 10, 10, 10), ["Z"] = Weekly(100, 100, 100, 100, 100) };
        var rules = NextOpen with { Fill = atOpen ? FillTime.NextOpen : FillTime.Close, Tickers = ["A"] };
        var inZ = market.Replay(rules with { Tickers = ["Z"] }, 2, 2)[0].Account;

        var decided = WeeklyStep.Run(inZ, rules, market.Download(), new(Friday(3)));
        var settled = WeeklyStep.Settle(decided.Account, rules, market.Download());

        var fills = decided.Events.Concat(settled.Events).OfType<Filled>().Where(fill => fill.Week == Friday(3));
        Assert.Equal([("Z", -100), ("A", 1_000)], fills.Select(fill => (fill.Ticker, fill.Quantity)));
    }

    [Fact]
    public void A_source_with_no_opens_is_refused()
    {
        var bars = Enumerable.Range(0, 4).Select(week => new Bar(Friday(week), 10));
        var weekly = new PriceSet { Source = "weekly.csv", Series = [new() { Ticker = "A", Bars = [.. bars] }] };
        var prices = new PointInTimePrices(WeeklyPrices.Build(weekly, new() { Calendar = Calendar, Now = EveningOf(Friday(3)) }));

        var error = Assert.Throws<MarketDataException>(() => WeeklyStep.Run(Account.Unopened, NextOpen, prices, new(Friday(3))));

        Assert.Contains("weekly.csv has no daily opens", error.Message, StringComparison.Ordinal);
    }
}
