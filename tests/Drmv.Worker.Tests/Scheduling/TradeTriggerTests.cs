using System.Text.Json.Nodes;
using Drmv.Worker.Tests.Brokers;
using Drmv.Worker.Tests.Brokers.Simulator;
using Drmv.Worker.Tests.Web;
using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Scheduling;

/// <summary>The daemon's passes at the broker, and what it tells of them.</summary>
public sealed class TradeTriggerTests : IAsyncLifetime
{
    private readonly LogWatcher news = new();
    private VendorServer webhook = null!;

    private static DateTimeOffset MondayMorning => TestDaemon.NewYork($"{Monday(5):O} 10:00");

    public async ValueTask InitializeAsync()
    {
        webhook = await VendorServer.StartAsync();
        webhook.Intercept = _ => new(async context =>
        {
            var body = (await JsonNode.ParseAsync(context.Request.Body))!;
            news.WriteLine($"[{body["event"]}] {body["text"]}");
        });
    }

    public async ValueTask DisposeAsync()
    {
        await webhook.DisposeAsync();
        news.Dispose();
    }

    [Fact]
    public async Task What_waits_what_filled_and_what_was_refused_show_everywhere()
    {
        await using var broker = await StartAsync();
        await using var daemon = new TestDaemon(broker.Workspace, feed: null, DaemonClient.AnyPort);
        var friday = await daemon.NextTradeAsync();

        Assert.Equal(("market-closed", MondayMorning), (friday.OutcomeName, friday.Next?.At));
        Assert.Equal("waiting", (string?)(await daemon.StatusAsync())["broker"]!["status"]);
        Assert.Contains("Waiting for the broker", (await daemon.GetAsync("/")).Body, StringComparison.Ordinal);
        Assert.Contains("The orders are estimates", await news.WaitForAsync("[decided]"), StringComparison.Ordinal);

        broker.Account.Inactive.Add("D");
        (broker.Account.Prices["A"], broker.Account.Prices["B"], broker.Account.Prices["C"]) = (101, 50.5m, 20.2m);
        var monday = await daemon.TradeAtAsync(MondayMorning);

        var (status, metrics) = ((await daemon.StatusAsync())["broker"]!, await daemon.GetAsync("/metrics"));
        var refusal = (string)status["orders"]!.AsArray().Single(order => (string?)order!["status"] == "refused")!["reason"]!;
        Assert.Equal(("partly-done", MondayMorning.AddDays(1)), ((string?)status["status"], monday.Next?.At));
        Assert.Equal(0.01, (double)status["slippage"]!, tolerance: 1e-12);
        Assert.Equal(0.01, metrics.Metric("drmv_broker_slippage")!.Value, tolerance: 1e-12);
        Assert.Equal(
            [3, 1, 0, 1, 1],
            ((string[])["filled_orders", "unfilled_orders", "open_orders", "pending"]).Select(name => metrics.Metric($"drmv_broker_{name}"))
                .Append(metrics.Metric("drmv_broker_passes_total", "\"partly-done\"")));
        string[] views = [(await broker.Workspace.RunAsync("status")).Out, (await daemon.GetAsync("/")).Body, daemon.Log.ToString(), await news.WaitForAsync("[partly-done]")];
        Assert.All(views, view => Assert.All([refusal, "101.00", "1.00%"], part => Assert.Contains(part, view, StringComparison.Ordinal)));

        broker.Account.Inactive.Clear();
        var tuesday = await daemon.TradeAtAsync(monday.Next!.At);

        Assert.Equal(("done", null), (tuesday.OutcomeName, tuesday.Next));
        await news.WaitForAsync("[traded]");
        Assert.Equal((3, 0), (news.Lines.Count, daemon.Log.Count("Filled at the open")));
    }

    [Fact]
    public async Task A_wait_for_a_person_is_told_once_and_ends_soon_after_they_act()
    {
        await using var broker = await StartAsync("Broker:Approval=manual");
        await using var daemon = new TestDaemon(broker.Workspace, feed: null, DaemonClient.AnyPort);
        var pass = await daemon.NextTradeAsync();
        pass = await daemon.TradeAtAsync(pass.Next!.At);
        pass = await daemon.TradeAtAsync(pass.Next!.At);

        await news.WaitForAsync("[needs-approval]");
        Assert.Equal((1, 1), (daemon.Log.Count("At the broker: needs-approval"), (await daemon.GetAsync("/metrics")).Metric("drmv_broker_needs_approval")));
        Assert.Contains("Needs approval", (await daemon.GetAsync("/")).Body, StringComparison.Ordinal);

        (await broker.Workspace.RunAsync("pause")).Succeeded();
        (await broker.Workspace.RunAsync("approve")).Succeeded();
        pass = await daemon.TradeAtAsync(pass.Next!.At);

        await news.WaitForAsync("[paused]");
        Assert.Equal(("paused", 1), (pass.OutcomeName, (await daemon.GetAsync("/metrics")).Metric("drmv_broker_paused")));
        Assert.Empty(broker.Orders);

        (await broker.Workspace.RunAsync("resume")).Succeeded();

        Assert.Equal((MondayMorning.AddMinutes(15), "done"), (pass.Next!.At, (await daemon.TradeAtAsync(pass.Next.At)).OutcomeName));
        Assert.Equal(1, news.Count("[needs-approval]"));
    }

    [Fact]
    public async Task An_outage_is_announced_after_three_hours_and_retried_until_the_decision_lapses()
    {
        await using var broker = await StartAsync();
        await using var daemon = new TestDaemon(broker.Workspace, feed: null, DaemonClient.AnyPort);
        await daemon.NextTradeAsync();
        broker.Simulator.FaultOf = _ => Fault.Outage;

        var pass = await daemon.TradeAtAsync(MondayMorning);

        Assert.Equal(("failed", MondayMorning.AddSeconds(10)), (pass.OutcomeName, pass.Next?.At));
        Assert.Contains("cannot be reached", (string?)(await daemon.StatusAsync())["trouble"], StringComparison.Ordinal);

        pass = await daemon.TradeAtAsync(MondayMorning.AddHours(3));

        await news.WaitForAsync($"trading for the week of {Friday(4):O} is held up");
        Assert.Equal(MondayMorning.AddHours(4), pass.Next?.At);
        Assert.Null((await daemon.TradeAtAsync(TestDaemon.NewYork($"{Friday(5):O} 15:30"))).Next);
        broker.GoTo(Friday(5), "16:01");
        Assert.Equal("lapsed", (string?)(await daemon.StatusAsync())["broker"]!["status"]);
    }

    [Fact]
    public async Task A_blocked_account_is_an_error_that_is_announced_at_once()
    {
        await using var broker = await StartAsync();
        await using var daemon = new TestDaemon(broker.Workspace, feed: null);
        await daemon.NextTradeAsync();
        broker.Account.Block = "trading_blocked";

        await daemon.TradeAtAsync(MondayMorning);

        Assert.Contains("is blocked", await news.WaitForAsync("[trouble]"), StringComparison.Ordinal);
        Assert.Equal(1, daemon.Log.Count("error: default: The pass at the broker failed."));
    }

    [Fact]
    public async Task A_skipped_week_that_is_then_decided_by_hand_is_traded()
    {
        await using var broker = await StartAsync();
        await using var daemon = new TestDaemon(broker.Workspace, feed: null, "Strategy:Model=mv", "Strategy:ReturnFloor=0.5");
        Assert.Equal("skipped", (await daemon.NextRunAsync()).OutcomeName);
        var pass = await daemon.NextTradeAsync();

        await broker.DecideAsync(4);

        Assert.Equal((MondayMorning, "done"), (pass.Next?.At, (await daemon.TradeAtAsync(MondayMorning)).OutcomeName));
    }

    private Task<TestBroker> StartAsync(string settings = "") => TestBroker.StartAsync($"Notify:0:Kind=webhook Notify:0:Url={webhook.Url} {settings}");
}
