using System.Text.Json.Nodes;
using Drmv.Worker.Brokers;
using Drmv.Worker.Brokers.Alpaca;
using Drmv.Worker.Tests.Brokers.Simulator;
using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Brokers;

/// <summary>Our requests and the simulator against Alpaca's own description, and our reading against its recorded replies.</summary>
public sealed class DescriptionTests
{
    [Fact]
    public async Task Every_kind_of_call_and_reply_fits_the_description_and_an_altered_one_does_not()
    {
        var description = new AlpacaDescription(Repository.Shared(TestBroker.DescriptionFile));
        await using var broker = await TestBroker.StartAsync("Broker:FillWaitSeconds=0");
        var account = broker.Account;
        (account.Cash, account.Shares["A"], account.FateOf) = (4000, 60, order => order.IsBuy ? Fate.Fills : Fate.HalfFillsAndStaysOpen);
        account.Unfractionable.Add("B");
        account.Halted.Add("C");
        await broker.DecideFirstAsync();
        account.Post("DIV", 5, "A");
        await broker.TradeAsync("partly-done");
        broker.GoTo(Monday(5), "10:20");
        await broker.TradeAsync("partly-done");

        var calls = broker.Simulator.Calls;
        Assert.Empty(calls.SelectMany(description.Violations));
        Assert.Equal(9, calls.DistinctBy(call => (call.Method, call.Path.Contains("assets", StringComparison.Ordinal) ? "" : call.Path)).Count());
        Assert.All(["\"qty\"", "notional", "limit_price"], member => Assert.Contains(calls, call => call.Body.Contains(member, StringComparison.Ordinal)));

        var (order, activities) = (calls.First(call => call.IsOrder), calls.Last(call => call.Path.EndsWith("activities", StringComparison.Ordinal)));
        Call[] altered =
        [
            order with { Path = "/v2/order" },
            order with { Body = order.Body.Replace("\"day\"", "\"today\"", StringComparison.Ordinal) },
            order with { Body = order.Body.Replace("\"qty\"", "\"quantity\"", StringComparison.Ordinal) },
            order with { Reply = order.Reply.Replace("\"new\"", "\"open\"", StringComparison.Ordinal) },
            order with { Status = 201 },
            activities with { Query = new Dictionary<string, string> { ["page_size"] = "101" } },
            activities with { Reply = activities.Reply.Replace("net_amount", "amount", StringComparison.Ordinal) },
        ];
        Assert.All(altered, call => Assert.NotEmpty(description.Violations(call)));
    }

    [Fact]
    public void The_recorded_replies_are_read()
    {
        static JsonNode Recorded(string name) => JsonNode.Parse(File.ReadAllText(Repository.Shared($"recorded/alpaca-{name}.json")))!;

        var (account, clock, position) = (Recorded("account"), Recorded("clock"), AlpacaJson.Position(Recorded("positions")[0]!));
        var (filled, byAmount) = (AlpacaJson.Order(Recorded("order-filled")), AlpacaJson.Order(Recorded("order-notional-accepted")));

        Assert.Equal(((string?)account["cash"], null), ($"{AlpacaJson.Account(account).Cash}", AlpacaJson.Account(account).Block));
        Assert.Equal((false, (DateTimeOffset)clock["next_open"]!), (AlpacaJson.Clock(clock).IsOpen, AlpacaJson.Clock(clock).NextOpen));
        Assert.Equal((-100, -100), (position.Quantity, position.Available));
        Assert.Equal((true, OrderSide.Sell, filled.Request.Quantity, filled.Request.Limit), (filled.IsFinal, filled.Request.Side, filled.Filled, filled.Price));
        Assert.Equal((false, 500, null), (byAmount.IsFinal, byAmount.Request.Amount, byAmount.Request.Quantity));
    }
}
