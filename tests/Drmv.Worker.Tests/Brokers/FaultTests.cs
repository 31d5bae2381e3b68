using System.Text.Json.Nodes;
using Drmv.Worker.Tests.Brokers.Simulator;
using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Brokers;

/// <summary>What users have met at Alpaca. The account starts with A at 6,000 and 4,000 in cash, so it must sell A and buy the rest.</summary>
public sealed class FaultTests
{
    [Theory]
    [InlineData("LostReply")]
    [InlineData("LostRequest")]
    [InlineData("GatewayTimeout")]
    [InlineData("Outage")]
    [InlineData("Throttled")]
    public async Task An_order_without_a_clear_answer_is_looked_up_first_and_placed_once(string fault)
    {
        await using var broker = await StartAsync();
        var (seen, calls) = (new HashSet<string>(), new List<Call>());
        broker.Simulator.FaultOf = call =>
        {
            calls.Add(call);
            return call.IsOrder && seen.Add(call.Body) ? Enum.Parse<Fault>(fault) : Fault.None;
        };

        await broker.TradeAsync("done");

        Assert.Equal((4, 4, 0), (seen.Count, broker.Orders.Count, broker.Account.Duplicates));
        Assert.All(seen, body => Assert.Contains(calls[calls.FindIndex(call => call.Body == body) + 1].Query["client_order_id"], body, StringComparison.Ordinal));
        broker.AssertEqualWeights();
        await broker.AssertBooksAsync();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task An_order_that_never_arrived_is_sent_later_under_the_same_id(int daysLater)
    {
        await using var broker = await StartAsync();
        broker.Simulator.FaultOf = call => call.IsOrder ? Fault.Outage : Fault.None;
        (await broker.Workspace.RunAsync("trade")).Failed(5, "no clear answer", "is stored");
        var stored = Assert.Single((await broker.StateAsync()).Orders);
        broker.Simulator.FaultOf = _ => Fault.None;
        broker.GoTo(Monday(5).AddDays(daysLater), "11:00");

        await broker.TradeAsync("done");

        Assert.Equal(stored.Request.ClientId, broker.Orders[0].ClientId);
        broker.AssertEqualWeights();
        await broker.AssertBooksAsync();
    }

    [Fact]
    public async Task A_stored_purchase_is_sized_again_where_the_cash_has_gone()
    {
        await using var broker = await StartAsync();
        broker.Simulator.FaultOf = call => call.Body.Contains("buy", StringComparison.Ordinal) ? Fault.Outage : Fault.None;
        (await broker.Workspace.RunAsync("trade")).Failed(5);
        broker.Simulator.FaultOf = _ => Fault.None;
        broker.Account.Post("CSW", -3000);

        await broker.TradeAsync("done");

        broker.AssertValues(("B", 1500), ("C", 1500), ("D", 1500));
        await broker.AssertBooksAsync();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Nothing_is_bought_before_the_sales_have_filled(bool hasMargin)
    {
        await using var broker = await StartAsync("Broker:FillWaitSeconds=0");
        (broker.Account.HasMargin, broker.Account.FateOf) = (hasMargin, order => order.IsBuy ? Fate.Fills : Fate.HalfFillsAndStaysOpen);

        var pass = await broker.TradeAsync("partly-done");

        Assert.Equal(("open", 60), ((string?)Assert.Single(pass["orders"]!.AsArray())!["status"], (await broker.LoadAsync()).Account.Positions["A"].Quantity));
        broker.Orders[0].Fate = Fate.Fills;
        await broker.TradeAsync("done");
        broker.AssertEqualWeights();
        await broker.AssertBooksAsync();
    }

    [Theory]
    [InlineData("stop", "B", "potential wash trade detected")]
    [InlineData("halted", "B", "trading halt")]
    [InlineData("halted", "A", "trading halt")]
    [InlineData("inactive", "B", "does not trade B")]
    [InlineData("rejected", "B", "rejected")]
    [InlineData("rejected", "A", "rejected")]
    [InlineData("cancelled", "B", "canceled")]
    [InlineData("cancelled", "A", "canceled")]
    [InlineData("held", "A", "only 10 shares are available")]
    [InlineData("all held", "A", "only 0 shares are available")]
    public async Task One_order_that_fails_does_not_stop_the_rest_and_is_tried_again_the_next_day(string fault, string symbol, string reason)
    {
        await using var broker = await StartAsync();
        var account = broker.Account;
        var usersOrder = fault switch
        {
            "stop" => account.ByHand(symbol, -1, limit: 1000),
            "held" or "all held" => account.ByHand(symbol, fault == "held" ? -50 : -60, limit: 1000),
            _ => null,
        };
        (fault == "halted" ? account.Halted : fault == "inactive" ? account.Inactive : []).Add(symbol);
        account.FateOf = order => (fault, order.Symbol == symbol) switch
        {
            ("rejected", true) => Fate.IsRejectedLater,
            ("cancelled", true) => Fate.HalfFillsAndIsCancelled,
            _ => Fate.Fills,
        };

        var pass = await broker.TradeAsync("partly-done");

        Assert.Contains(reason, (string?)pass["reason"], StringComparison.Ordinal);
        Assert.Contains(reason, (string?)OrderOf(pass, symbol)["reason"], StringComparison.Ordinal);
        Assert.Equal("filled", (string?)OrderOf(pass, "D")["status"]);
        Assert.True(usersOrder?.IsOpen != false);
        await broker.AssertBooksAsync();

        account.Halted.Clear();
        account.Inactive.Clear();
        account.FateOf = _ => Fate.Fills;
        usersOrder?.Status = "canceled";
        var sent = broker.Simulator.Calls.Count(call => call.IsOrder);
        broker.GoTo(Monday(5), "15:00");
        await broker.TradeAsync("partly-done");
        Assert.Equal(sent, broker.Simulator.Calls.Count(call => call.IsOrder));

        broker.GoTo(Monday(5).AddDays(1));
        await broker.TradeAsync("done");
        broker.AssertEqualWeights();
        await broker.AssertBooksAsync();
    }

    [Fact]
    public async Task A_cancel_is_only_a_request_and_what_fills_meanwhile_is_booked()
    {
        await using var broker = await StartAsync("Broker:FillWaitSeconds=0");
        (broker.Account.CancelsHang, broker.Account.FateOf) = (true, order => order.IsBuy ? Fate.Fills : Fate.HalfFillsAndStaysOpen);
        await broker.TradeAsync("partly-done");
        broker.GoTo(Monday(5), "10:20");

        var pass = await broker.TradeAsync("partly-done");

        Assert.Equal(("pending_cancel", "open", "filled"), (broker.Orders[0].Status, (string?)OrderOf(pass, "A")["status"], (string?)OrderOf(pass, "B")["status"]));
        broker.Orders[0].Fate = Fate.Fills;
        broker.GoTo(Monday(5), "10:25");
        await broker.TradeAsync("partly-done");
        await broker.AssertBooksAsync();
        broker.GoTo(Monday(5).AddDays(1));
        await broker.TradeAsync("done");
        Assert.Single(broker.Orders, order => !order.IsBuy);
        broker.AssertEqualWeights();
        await broker.AssertBooksAsync();
    }

    [Fact]
    public async Task Positions_that_lag_the_fills_raise_no_doubt_and_no_second_order()
    {
        await using var broker = await StartAsync();
        (broker.Account.PositionLag, broker.Account.FateOf) = (TimeSpan.FromSeconds(10), _ => Fate.FillsInParts);

        await broker.TradeAsync("done");
        await broker.TradeAsync("nothing-due");
        broker.GoTo(Monday(5), "10:05");
        await broker.TradeAsync("nothing-due");

        Assert.Equal(4, broker.Orders.Count);
        Assert.Empty((await broker.StateAsync()).Doubts);
        await broker.AssertBooksAsync();
    }

    [Fact]
    public async Task An_asset_that_is_not_fractionable_trades_in_whole_shares()
    {
        await using var broker = await StartAsync();
        broker.Account.Unfractionable.UnionWith(["A", "B"]);
        broker.Account.Prices["A"] = 101;

        await broker.TradeAsync("done");

        Assert.Equal((25, 50), (broker.Account.Shares["A"], broker.Account.Shares["B"]));
        Assert.InRange(broker.Account.Cash, 0, 20);
        await broker.AssertBooksAsync();
    }

    [Fact]
    public async Task A_store_restored_from_a_backup_repeats_no_order_and_books_no_fill_twice()
    {
        await using var broker = await StartAsync();
        var backup = await File.ReadAllBytesAsync(broker.Store.Address, TestContext.Current.CancellationToken);
        await broker.TradeAsync("done");
        await File.WriteAllBytesAsync(broker.Store.Address, backup, TestContext.Current.CancellationToken);
        broker.GoTo(Monday(5), "11:00");
        broker.Account.Post("CSD", 1000);

        await broker.TradeAsync("done");

        Assert.Distinct(broker.Orders.Select(order => (order.Symbol, order.IsBuy)));
        Assert.Empty((await broker.StateAsync()).Doubts);
        await broker.AssertBooksAsync();
    }

    private static JsonNode OrderOf(JsonNode pass, string ticker) => pass["orders"]!.AsArray().Last(order => (string?)order!["ticker"] == ticker)!;

    private static async Task<TestBroker> StartAsync(string settings = "")
    {
        var broker = await TestBroker.StartAsync(settings);
        (broker.Account.Cash, broker.Account.Shares["A"]) = (4000, 60);
        await broker.DecideFirstAsync();
        return broker;
    }
}
