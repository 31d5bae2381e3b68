using Drmv.Worker.Tests.Brokers.Simulator;
using Drmv.Worker.Tests.Storage;
using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Brokers;

/// <summary>A pass on an account that behaves.</summary>
public sealed class TradeTests
{
    [Fact]
    public async Task The_first_pass_adopts_the_account_sells_and_then_buys_with_what_the_sales_raised()
    {
        await using var broker = await TestBroker.StartAsync();
        var account = broker.Account;
        (account.Cash, account.Shares["A"], account.Shares["ZZZ"], account.Prices["ZZZ"], account.HasMargin) = (4000, 60, 7, 300, false);
        await broker.DecideFirstAsync();
        Assert.Equal(10_000, (await broker.ValuationAsync()).Equity);
        Assert.Empty(broker.Orders);
        account.Prices["B"] = 51;

        var pass = await broker.TradeAsync("done");

        Assert.Equal(["sell A", "buy B", "buy C", "buy D"], pass["orders"]!.AsArray().Select(order => $"{order!["side"]} {order["ticker"]}"));
        Assert.Equal((35m, null), (broker.Orders[0].Quantity, broker.Orders[0].Notional));
        Assert.All(broker.Orders.Skip(1), order => Assert.Null(order.Quantity));
        Assert.All(broker.Orders, order => Assert.InRange(order.ClientId.Length, 1, 48));
        Assert.Equal(0.02, (double)pass["orders"]![1]!["slippage"]!, 1e-5);
        Assert.Equal(("ZZZ", 7m), ((string?)pass["outside"]![0]!["symbol"], account.Shares["ZZZ"]));
        broker.AssertEqualWeights();
        await broker.AssertBooksAsync();
        await broker.TradeAsync("nothing-due");
        Assert.Equal(4, broker.Orders.Count);
    }

    [Fact]
    public async Task A_dry_run_prints_the_orders_and_changes_nothing()
    {
        await using var broker = await TestBroker.StartAsync();
        await broker.TradeAsync("nothing-due", "--dry-run");
        Assert.Empty(Directory.GetFiles(broker.Workspace.Folder.Path));
        await broker.DecideAsync(4);
        broker.Account.Post("CSD", 2000);
        var before = await File.ReadAllBytesAsync(broker.Store.Address, TestContext.Current.CancellationToken);

        var pass = await broker.TradeAsync("market-closed", "--dry-run");

        Assert.Equal(4, pass["orders"]!.AsArray().Count(order => (string?)order!["status"] == "planned" && (decimal)order["amount"]! is > 2999 and < 3000));
        Assert.Contains("nothing was stored or sent", (await broker.Workspace.RunAsync("trade --dry-run")).Out, StringComparison.Ordinal);
        Assert.Equal(before, await File.ReadAllBytesAsync(broker.Store.Address, TestContext.Current.CancellationToken));
        Assert.All(broker.Simulator.Calls, call => Assert.Equal("GET", call.Method));
    }

    [Fact]
    public async Task A_dry_run_promises_no_order_that_is_open_or_must_wait_for_tomorrow()
    {
        await using var broker = await TestBroker.StartAsync("Broker:FillWaitSeconds=0");
        broker.Account.Halted.Add("A");
        broker.Account.FateOf = order => order.Symbol == "B" ? Fate.StaysOpen : Fate.Fills;
        await broker.DecideFirstAsync();
        await broker.TradeAsync("partly-done");

        var pass = await broker.TradeAsync("done", "--dry-run");

        Assert.Equal(["A"], pass["orders"]!.AsArray().Where(order => (string?)order!["status"] == "planned").Select(order => (string?)order!["ticker"]));
        Assert.Contains("must wait", (string?)pass["reason"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_decision_lapses_when_the_next_week_closes()
    {
        await using var broker = await TestBroker.StartAsync();
        await broker.DecideAsync(4);
        broker.GoTo(Monday(6));

        Assert.Contains("lapsed", (string?)(await broker.TradeAsync("nothing-due"))["reason"], StringComparison.Ordinal);
        Assert.Empty(broker.Orders);
        Assert.Contains("lapsed", (await broker.Workspace.RunAsync("rebalance")).Succeeded().Error, StringComparison.Ordinal);
        await broker.TradeAsync("done");
    }

    [Fact]
    public async Task A_dropped_ticker_is_sold_and_a_share_class_has_the_brokers_spelling()
    {
        var market = TestBroker.Flat();
        market["BRK-B"] = TestBroker.Stock(_ => 400);
        await using var broker = await TestBroker.StartAsync("Account:DriftBand=0.9", market);
        await broker.DecideFirstAsync();
        await broker.TradeAsync("done");
        broker.AssertEqualWeights(2000);
        broker.Set("Tickers=A,B,C,D");
        await broker.DecideAsync(5);
        broker.GoTo(Monday(6));

        await broker.TradeAsync("done");

        Assert.Equal(0, broker.Account.Shares["BRK.B"]);
        broker.AssertValues(("A", 2500), ("D", 2500));
        await broker.AssertBooksAsync();
    }

    /// <summary>The account starts with A at 4,000, B at 3,000, C at 1,900, D at 100, and 1,000 in cash: a distance of 30%.</summary>
    [Theory]
    [InlineData("Account:DriftBand=0.31", 4000, 3000, 1900, 100)]
    [InlineData("Account:DriftBand=0.29", 2500, 2500, 2500, 2500)]
    [InlineData("Account:BuyOnly=true", 4000, 3000, 1900, 1100)]
    [InlineData("Account:CashReserve=2000", 2000, 2000, 2000, 2000)]
    [InlineData("Account:MinTrade=1200", 2500, 3000, 1900, 2500)]
    [InlineData("Strategy:TrendCash=0.4 RiskFreeRate=0.05", 1500, 1500, 1500, 1500)]
    public async Task The_terms_of_trade_hold_as_in_the_decisions_own_orders(string settings, int a, int b, int c, int d)
    {
        await using var broker = await TestBroker.StartAsync(settings);
        var shares = broker.Account.Shares;
        (broker.Account.Cash, shares["A"], shares["B"], shares["C"], shares["D"]) = (1000, 40, 60, 95, 10);
        var before = new Dictionary<string, decimal>(shares);
        await broker.DecideFirstAsync();

        await broker.TradeAsync("done");

        var decision = (await broker.Store.Journal.ReadWeeksAsync("default", Friday(4), Friday(4), TestContext.Current.CancellationToken))[0].Decision!;
        Assert.Equal(decision.Orders.Select(order => order.Ticker), broker.Orders.Select(order => order.Symbol));
        broker.AssertValues([.. decision.Orders.Select(order => (order.Ticker, (before[order.Ticker] + order.Quantity) * order.Mark.Price))]);
        broker.AssertValues(("A", a), ("B", b), ("C", c), ("D", d));
        await broker.AssertBooksAsync();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1.08)]
    public async Task Whole_shares_never_borrow_when_prices_have_risen_since_the_close(double rise)
    {
        await using var broker = await TestBroker.StartAsync("Account:Shares=whole Broker:FillWaitSeconds=1");
        await broker.DecideFirstAsync();
        broker.Market.Keys.ToList().ForEach(symbol => broker.Account.Prices[symbol] = broker.Account.PriceOf(symbol)!.Value * (decimal)rise);

        // The last purchase has only the cash that is left for its limit, and may need another day.
        for (var day = 0; day < 5 && (await broker.Workspace.RunAsync("trade")).ExitCode == 6; day++)
        {
            broker.GoTo(Monday(5).AddDays(day + 1));
        }

        Assert.True((await broker.StateAsync()).Target!.IsReached());
        Assert.All(broker.Account.Shares.Values, shares => Assert.Equal(0, shares % 1));
        Assert.InRange(broker.Account.Cash, 0, 250);
        await broker.AssertBooksAsync();
    }

    [Fact]
    public async Task Cash_that_the_users_own_order_or_short_sale_claims_is_not_spent()
    {
        await using var broker = await TestBroker.StartAsync();
        (broker.Account.Prices["YYY"], broker.Account.Prices["ZZZ"]) = (10, 300);
        await broker.DecideFirstAsync();
        broker.Account.ByHand("ZZZ", 10, limit: 200);
        broker.Account.ByHand("YYY", -100);

        await broker.TradeAsync("done");

        broker.AssertEqualWeights(2000);
        await broker.AssertBooksAsync();
    }

    [Fact]
    public async Task A_loan_of_the_users_own_is_repaid_by_sales()
    {
        await using var broker = await TestBroker.StartAsync("Broker:MaxTurnover=1");
        (broker.Account.Cash, broker.Account.Shares["A"]) = (-2000, 120);
        await broker.DecideFirstAsync();
        Assert.Equal(10_000, (await broker.ValuationAsync()).Equity);

        await broker.TradeAsync("done");

        broker.AssertEqualWeights();
        await broker.AssertBooksAsync();
    }

    [Theory]
    [InlineData(StoreKind.Sqlite)]
    [InlineData(StoreKind.Postgres)]
    public async Task Two_passes_that_race_send_each_order_once(StoreKind kind)
    {
        await using var broker = await TestBroker.StartAsync(kind: kind);
        broker.Account.FateOf = _ => Fate.FillsInParts;
        await broker.DecideFirstAsync();

        var passes = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(() => broker.Workspace.JsonAsync("trade"))));

        Assert.Equal(["done", "nothing-due", "nothing-due"], passes.Select(pass => (string?)pass["portfolios"]![0]!["status"]).Order(StringComparer.Ordinal));
        Assert.Equal(4, broker.Simulator.Calls.Count(call => call.IsOrder));
        await broker.AssertBooksAsync();
    }
}
