using Drmv.Worker.Tests.Brokers.Simulator;
using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Brokers;

/// <summary>The limits, and <c>approve</c>, <c>pause</c> and <c>resume</c>.</summary>
public sealed class SafeguardTests
{
    /// <summary>The account has 8,000 in A and 2,000 in cash, so it must sell 5,500.</summary>
    [Theory]
    [InlineData("", "Broker:MaxTurnover")]
    [InlineData("Broker:MaxTurnover=0.55", null)]
    [InlineData("Broker:MaxTurnover=1 Broker:MaxOrder=0.54", "Broker:MaxOrder")]
    [InlineData("Broker:MaxTurnover=1 Broker:MaxOrder=0.55", null)]
    [InlineData("Broker:MaxTurnover=1 Broker:Approval=manual", "Broker:Approval")]
    public async Task A_decision_over_a_limit_waits_for_approval(string settings, string? limit)
    {
        await using var broker = await TestBroker.StartAsync(settings);
        (broker.Account.Cash, broker.Account.Shares["A"]) = (2000, 80);
        await broker.DecideFirstAsync();

        if (limit is not null)
        {
            await ApproveAsync(broker, limit);
        }

        await broker.TradeAsync("done");
        broker.AssertEqualWeights();
        await broker.AssertBooksAsync();
    }

    [Fact]
    public async Task A_limit_that_only_the_open_passes_waits_too()
    {
        await using var broker = await TestBroker.StartAsync();
        (broker.Account.Cash, broker.Account.Shares["A"]) = (3000, 70);
        await broker.DecideFirstAsync();
        Assert.Empty((await broker.StateAsync()).Doubts);
        broker.Account.Post("CSW", -3000);

        await ApproveAsync(broker, "Broker:MaxTurnover");

        await broker.TradeAsync("done");
        broker.AssertEqualWeights(1750);
    }

    [Fact]
    public async Task An_approval_is_for_one_decision_and_cannot_be_given_ahead()
    {
        await using var broker = await TestBroker.StartAsync("Broker:Approval=manual");
        Assert.Equal("nothing-due", await ControlAsync(broker, "approve"));
        await broker.DecideFirstAsync();
        await ApproveAsync(broker, "manual");
        Assert.Equal("nothing-due", await ControlAsync(broker, "approve"));

        await broker.DecideAsync(5);
        broker.GoTo(Monday(6));
        await broker.TradeAsync("needs-approval");
        broker.GoTo(Friday(6), "16:01");

        Assert.Equal("nothing-due", await ControlAsync(broker, "approve"));
        Assert.Empty(broker.Orders);
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(4, true)]
    public async Task A_price_finding_waits_only_in_its_own_week(int week, bool waits)
    {
        var market = TestBroker.Flat();
        market["A"] = TestBroker.Stock(day => day < Monday(week).AddDays(2) ? 1000 : 100);
        await using var broker = await TestBroker.StartAsync(market: market);

        var warnings = (await broker.DecideAsync(4)).Error;
        broker.GoTo(Monday(5));

        Assert.Contains("warning: A", warnings, StringComparison.Ordinal);
        await broker.TradeAsync(waits ? "needs-approval" : "done");
    }

    [Theory]
    [InlineData(10)]
    [InlineData(-25)]
    public async Task Shares_that_nothing_explains_are_no_return_and_hold_up_the_next_decision(int change)
    {
        await using var broker = await TestBroker.InvestedAsync();
        broker.Account.Shares["A"] = Math.Max(0, broker.Account.Shares["A"] + change);

        await broker.DecideAsync(5);
        broker.GoTo(Monday(6));

        Assert.Equal(0, (await broker.ValuationAsync()).Return!.Value, 1e-6);
        await ApproveAsync(broker, "no activity or order explains it");
        await broker.TradeAsync("done");
        broker.AssertEqualWeights(2500 + (25 * change));
        await broker.AssertBooksAsync();
    }

    /// <summary>The first falls between a decision and its pass. The others fall in the week before a decision.</summary>
    [Theory]
    [InlineData(7, 2, "tiingo")]
    [InlineData(3, 2, "tiingo")]
    [InlineData(3, 2, "yahoo")]
    [InlineData(3, 1.25, "tiingo")]
    [InlineData(3, 0.1, "alpaca")]
    public async Task A_split_that_the_account_ignores_is_asked_about_and_not_traded_back(int day, double ratio, string feed)
    {
        var (market, split) = (TestBroker.Flat(), Monday(5).AddDays(day));
        market["A"] = TestBroker.Stock(date => date < split ? 100 : 100 / ratio) with { Splits = new() { [split] = ratio } };
        await using var broker = await TestBroker.InvestedAsync($"Feed:Kind={feed} Broker:MaxTurnover=1", market);

        await broker.DecideAsync(5);
        broker.GoTo(Monday(6));

        await ApproveAsync(broker, "split");
        await broker.TradeAsync("done");
        await broker.AssertBooksAsync();
    }

    [Fact]
    public async Task While_paused_weeks_are_decided_and_nothing_is_sent()
    {
        await using var broker = await TestBroker.StartAsync();
        Assert.Equal("paused", await ControlAsync(broker, "pause"));
        (await broker.Workspace.RunAsync("status")).Succeeded();
        await broker.DecideFirstAsync();
        await broker.TradeAsync("paused");
        await broker.DecideAsync(5);
        broker.GoTo(Monday(6));
        await broker.TradeAsync("paused");
        Assert.Equal((Friday(5), 0), ((await broker.StateAsync()).Target!.Week, broker.Orders.Count));

        Assert.Equal("running", await ControlAsync(broker, "resume"));

        await broker.TradeAsync("done");
        broker.AssertEqualWeights();
        await broker.AssertBooksAsync();
    }

    [Fact]
    public async Task A_pause_stops_a_pass_between_two_orders()
    {
        await using var broker = await TestBroker.StartAsync();
        await broker.DecideFirstAsync();
        broker.Simulator.FaultOf = call =>
        {
            if (call.IsOrder && broker.Orders.Count == 0)
            {
                Task.Run(() => ControlAsync(broker, "pause")).Wait();
            }

            return Fault.None;
        };

        await broker.TradeAsync("paused");

        Assert.Single(broker.Orders);
        await ControlAsync(broker, "resume");
        await broker.TradeAsync("done");
        Assert.Equal(4, broker.Orders.Count);
        await broker.AssertBooksAsync();
    }

    [Fact]
    public async Task A_fall_from_the_peak_pauses_once_and_a_withdrawal_is_no_fall()
    {
        var market = TestBroker.Flat();
        market["A"] = TestBroker.Stock(day => day <= Monday(6) ? 100 : 76);
        await using var broker = await TestBroker.InvestedAsync("Broker:MaxDrawdown=0.05", market);
        broker.Account.Post("CSW", -2000);
        await broker.DecideAsync(5);
        broker.GoTo(Monday(6));
        await broker.TradeAsync("done");

        await broker.DecideAsync(6);
        broker.GoTo(Monday(7));

        Assert.Contains("6.0% below its peak", (string?)(await broker.TradeAsync("paused"))["reason"], StringComparison.Ordinal);
        await ControlAsync(broker, "resume");
        await broker.TradeAsync("done");
        await broker.DecideAsync(7);
        Assert.Null((await broker.StateAsync()).Pause);
        await broker.AssertBooksAsync();
    }

    private static async Task<string?> ControlAsync(TestBroker broker, string command) => (string?)(await broker.Workspace.JsonAsync(command))["portfolios"]![0]!["status"];

    /// <summary>A pass must send nothing and wait for this reason. Then the decision is approved.</summary>
    private static async Task ApproveAsync(TestBroker broker, string reason)
    {
        var sent = broker.Simulator.Calls.Count(call => call.IsOrder);
        Assert.Contains(reason, (string?)(await broker.TradeAsync("needs-approval"))["reason"], StringComparison.Ordinal);
        Assert.Equal(sent, broker.Simulator.Calls.Count(call => call.IsOrder));
        Assert.Equal("approved", await ControlAsync(broker, "approve"));
    }
}
