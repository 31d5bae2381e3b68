using Drmv.Engine.Accounting;
using Drmv.Worker.Tests.Verification;
using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Brokers;

/// <summary>What happens at the broker without an order of ours. The account has about 2,500 in each of four stocks.</summary>
public sealed class ReconciliationTests
{
    [Theory]
    [InlineData("CSD CSW JNLC ACATC MISC", null, false)]
    [InlineData("DIV DIVCGL DIVCGS DIVROC DIVTXEX DIVFEE DIVFT DIVNRA DIVTW", "A", true)]
    [InlineData("DIV DIVNRA", "ZZZ", false)]
    [InlineData("INT FEE", null, true)]
    public async Task Income_and_costs_are_return_and_other_cash_is_not(string types, string? symbol, bool isReturn)
    {
        await using var broker = await TestBroker.InvestedAsync();
        foreach (var (index, type) in types.Split(' ').Index())
        {
            broker.Account.Post(type, (type is "CSW" or "FEE" or "DIVFEE" or "DIVFT" or "DIVNRA" or "DIVTW" ? -1 : 100) * (1 << index), symbol);
        }

        var total = broker.Account.Activities.Sum(activity => activity.Amount);
        await AssertWeekAsync(broker, 5, 10_000 + total, isReturn ? (double)total / 10_000 : 0);
    }

    [Fact]
    public async Task A_fee_that_is_listed_a_day_late_counts_once_and_as_a_cost()
    {
        await using var broker = await TestBroker.InvestedAsync();
        broker.Account.Post("FEE", -1.5m, listedAfter: TimeSpan.FromDays(1));
        await broker.TradeAsync("nothing-due");
        await broker.AssertBooksAsync();
        broker.GoTo(Monday(5).AddDays(3), "12:00");
        await broker.TradeAsync("nothing-due");

        await AssertWeekAsync(broker, 5, 9998.5m, -0.00015);

        Assert.Equal(1.5m, (await broker.ValuationAsync()).Costs, 1);
        await AssertWeekAsync(broker, 6, 9998.5m, 0);
    }

    [Fact]
    public async Task Activities_beyond_one_page_are_all_read()
    {
        await using var broker = await TestBroker.InvestedAsync();
        for (var count = 0; count < 250; count++)
        {
            broker.Account.Post("INT", 1);
        }

        await AssertWeekAsync(broker, 5, 10_250, 0.025);
    }

    /// <summary>Monday's falls between a decision and its pass.</summary>
    [Theory]
    [InlineData(2, 4, "tiingo")]
    [InlineData(2, 0.1, "yahoo")]
    [InlineData(2, 1.5, "alpaca")]
    [InlineData(7, 4, "tiingo")]
    public async Task A_split_changes_the_shares_and_neither_the_return_nor_the_orders(int day, double ratio, string feed)
    {
        var (market, split) = (TestBroker.Flat(), Monday(5).AddDays(day));
        market["A"] = TestBroker.Stock(date => date < split ? 100 : 100 / ratio) with { Splits = new() { [split] = ratio } };
        await using var broker = await TestBroker.InvestedAsync($"Feed:Kind={feed}", market);
        if (split > Friday(5))
        {
            await broker.DecideAsync(5);
        }

        broker.GoTo(split);
        broker.Account.Split("A", (decimal)ratio);
        if (split < Friday(5))
        {
            await AssertWeekAsync(broker, 5, 10_000, 0);
        }

        broker.GoTo(Monday(6));
        await broker.TradeAsync("done");

        Assert.Equal(4, broker.Orders.Count);
        await AssertWeekAsync(broker, 6, 10_000, 0);
    }

    [Fact]
    public async Task The_users_own_trade_is_a_fill_in_our_tickers_and_a_flow_outside_them()
    {
        await using var broker = await TestBroker.InvestedAsync();
        (broker.Account.Prices["A"], broker.Account.Prices["ZZZ"]) = (110, 300);
        broker.Account.ByHand("A", -10);
        broker.Account.ByHand("ZZZ", 2);
        broker.Account.Prices.Remove("A");

        await AssertWeekAsync(broker, 5, 9500, 0.01);

        broker.GoTo(Monday(6));
        await broker.TradeAsync("done");
        broker.AssertEqualWeights(2375);
        Assert.Equal(2, broker.Account.Shares["ZZZ"]);
    }

    [Theory]
    [InlineData("JNLS", 10)]
    [InlineData("ACATS", -10)]
    public async Task A_transfer_of_shares_is_no_return_and_no_doubt(string type, int shares)
    {
        await using var broker = await TestBroker.InvestedAsync();
        broker.Account.Shares["A"] += shares;
        broker.Account.Post(type, 0, "A");

        await AssertWeekAsync(broker, 5, 10_000 + (100 * shares), 0);
    }

    [Theory]
    [InlineData("MA", true)]
    [InlineData("NC", false)]
    public async Task What_a_holding_turns_into_is_its_return(string type, bool isForCash)
    {
        await using var broker = await TestBroker.InvestedAsync();
        var (account, shares) = (broker.Account, broker.Account.Shares["A"]);
        (account.Shares["A"], account.Shares["NEW"], account.Prices["NEW"]) = (0, isForCash ? 0 : shares, 120);
        account.Post(type, isForCash ? Math.Round(120 * shares, 2) : 0, "A");

        await AssertWeekAsync(broker, 5, 10_000 + ((isForCash ? 20 : -100) * shares), (double)(20 * shares) / 10_000);
    }

    [Fact]
    public async Task Missed_weeks_get_each_their_own_activities()
    {
        await using var broker = await TestBroker.InvestedAsync();
        broker.Account.Post("DIV", 100, "A");
        broker.GoTo(Monday(6));
        broker.Account.Post("CSD", 900);
        await broker.TradeAsync("nothing-due");
        broker.GoTo(Monday(8));
        broker.Account.Post("INT", 110);

        (await broker.Workspace.RunAsync("rebalance")).Succeeded();

        var weeks = await broker.Store.Journal.ReadWeeksAsync("default", Friday(5), Friday(7), TestContext.Current.CancellationToken);
        Assert.Equal(
            [(WeekStatus.Missed, 10_100, 0.01), (WeekStatus.Missed, 11_000, 0), (WeekStatus.Decided, 11_000, 0)],
            weeks.Select(week => (week.Status, Math.Round(week.Valuation.Equity, 1), Math.Round(week.Valuation.Return!.Value, 5))));
        await broker.AssertBooksAsync();
        await AssertWeekAsync(broker, 8, 11_110, 0.01);
    }

    [Fact]
    public async Task A_holding_without_prices_is_kept_as_the_broker_keeps_it()
    {
        var market = TestBroker.Flat();
        market["A"] = new([.. market["A"].Days.Where(day => day.Date <= Monday(5))]);
        await using var broker = await TestBroker.InvestedAsync(market: market);
        broker.Account.Inactive.Add("A");

        await AssertWeekAsync(broker, 10, 10_000, 0);

        broker.GoTo(Monday(11));
        await broker.TradeAsync("done");
        Assert.Equal(4, broker.Orders.Count);
    }

    [Theory]
    [InlineData("filled", "price", "fill[A].price")]
    [InlineData("filled", "quantity", "fill[A].quantity")]
    [InlineData("order-stored", "order.close", "order[A].close")]
    [InlineData("order-stored", "order.attempt", "order[A].clientId")]
    [InlineData("target-set", "target.lines.0.weight", "target of A")]
    public async Task Verify_traces_each_fill_to_its_order_and_decision(string kind, string path, string field)
    {
        await using var broker = await TestBroker.InvestedAsync();

        await broker.Store.EditAsync("drmv_events", $"kind = '{kind}' and body like '%\"ticker\":\"A\"%'", path, 1, reseal: true);

        Assert.Contains(field, (await broker.Store.CheckAsync()).Difference?.Field, StringComparison.Ordinal);
    }

    private static async Task AssertWeekAsync(TestBroker broker, int week, decimal equity, double earned)
    {
        await broker.DecideAsync(week);
        var valuation = await broker.ValuationAsync();
        Assert.InRange(valuation.Equity, equity - 0.01m, equity + 0.01m);
        Assert.Equal(earned, valuation.Return!.Value, 1e-6);
        Assert.Empty((await broker.StateAsync()).Doubts);
        await broker.AssertBooksAsync();
    }
}
