using Drmv.Worker.Tests.Brokers.Simulator;
using Drmv.Worker.Tests.Scheduling;
using Drmv.Worker.Tests.Web;
using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Brokers;

/// <summary>What stops a pass gets a clear message, and nothing is sent.</summary>
public sealed class RefusalTests
{
    private const string WrongSecret = "wrong-secret-5b1e77c0";
    private const string OtherAccount = "7c2d9e10-55aa-4b3c-9d01-aa01bb02cc03";

    [Theory]
    [InlineData("bad key", 2, "refused the keys", "Broker:ApiSecret")]
    [InlineData("no key", 2, "needs Broker:ApiKey", "paper account's keys")]
    [InlineData("account_blocked", 2, "is blocked from trading (account_blocked)", "at the broker")]
    [InlineData("trading_blocked", 2, "is blocked from trading (trading_blocked)", "at the broker")]
    [InlineData("trade_suspended_by_user", 2, "is blocked from trading (trade_suspended_by_user)", "at the broker")]
    [InlineData("closed account", 2, "its status is ACCOUNT_CLOSED", "at the broker")]
    [InlineData("another account", 2, $"these keys open another account, {OtherAccount}", "Put back its Broker:ApiKey")]
    [InlineData("outage", 5, "cannot be reached", "Try again later")]
    public async Task A_pass_and_the_check_name_the_cause_and_the_fix(string fault, int exitCode, string cause, string fix)
    {
        await using var broker = await TestBroker.StartAsync();
        await broker.DecideFirstAsync();
        (await broker.Workspace.RunAsync("check")).Succeeded();
        var version = (await broker.LoadAsync()).Version;
        broker.Set(fault switch { "bad key" => $"Broker:ApiSecret={WrongSecret}", "no key" => "Broker:ApiKey=", _ => "" });
        broker.Account.Block = fault;
        broker.Account.Status = fault == "closed account" ? "ACCOUNT_CLOSED" : "ACTIVE";
        broker.Account.Id = fault == "another account" ? OtherAccount : broker.Account.Id;
        broker.Simulator.FaultOf = _ => fault == "outage" ? Fault.Outage : Fault.None;

        (await broker.Workspace.RunAsync("trade")).Failed(exitCode, cause, fix);
        var check = await broker.Workspace.RunAsync("check --json");

        Assert.Equal(exitCode, check.ExitCode);
        Assert.Contains(cause, (string?)check.Json["checks"]!.AsArray().Single(result => (string?)result!["name"] == "broker")!["detail"], StringComparison.Ordinal);
        Assert.Equal(version, (await broker.LoadAsync()).Version);
        AssertNothingSent(broker);
    }

    [Fact]
    public async Task A_closed_market_is_told_with_its_next_open()
    {
        await using var broker = await TestBroker.StartAsync();
        await broker.DecideAsync(4);

        var pass = await broker.TradeAsync("market-closed");

        Assert.Contains($"nothing was sent. It opens at {Monday(5):O} 09:30", (string?)pass["reason"], StringComparison.Ordinal);
        AssertNothingSent(broker);
        broker.GoTo(Monday(5), "09:31");
        await broker.TradeAsync("done");
    }

    [Theory]
    [InlineData("/v2/account")]
    [InlineData("/v2/clock")]
    [InlineData("/v2/positions")]
    [InlineData("/v2/orders")]
    [InlineData("/v2/account/activities")]
    public async Task One_read_that_fails_stops_the_pass_and_the_week(string path)
    {
        await using var broker = await TestBroker.StartAsync();
        await broker.DecideFirstAsync();
        broker.Simulator.FaultOf = call => call.Path == path && !call.IsOrder ? Fault.Outage : Fault.None;

        (await broker.Workspace.RunAsync("trade")).Failed(5, "cannot be reached");
        broker.GoTo(Friday(5), "20:30");
        (await broker.Workspace.RunAsync("rebalance")).Failed(5, "cannot be reached");

        Assert.Equal(Friday(4), (await broker.ValuationAsync()).Week);
        AssertNothingSent(broker);
    }

    [Theory]
    [InlineData("rebalance --feed demo --set Tickers=DEMO-A,DEMO-B", "synthetic prices never reach")]
    [InlineData("trade --feed demo --set Tickers=DEMO-A,DEMO-B", "synthetic prices never reach")]
    [InlineData("rebalance --as-of 2024-04-26", "Leave out --as-of")]
    [InlineData("rebalance --set Broker:Kind=none", "cannot switch to a simulated account")]
    [InlineData("trade --set Broker:Kind=none", "has no broker")]
    [InlineData("pause --set Broker:Kind=none", "has no broker")]
    [InlineData("trade --set Portfolios:second:Strategy:Window=3", "is tied to portfolio default")]
    [InlineData("rebalance --set Portfolios:second:Strategy:Window=3", "is tied to portfolio default")]
    [InlineData("deposit 100", "Deposit or withdraw at the broker")]
    [InlineData("withdraw 100", "Deposit or withdraw at the broker")]
    public async Task A_portfolio_keeps_to_its_account_real_prices_and_the_latest_week(string command, string message)
    {
        await using var broker = await TestBroker.StartAsync();
        await broker.DecideFirstAsync();
        var version = (await broker.LoadAsync()).Version;

        (await broker.Workspace.RunAsync(command)).Failed(2, message);

        Assert.Equal(version, (await broker.LoadAsync()).Version);
        Assert.Equal(["default"], await broker.Store.Journal.ListPortfoliosAsync(TestContext.Current.CancellationToken));
        AssertNothingSent(broker);
    }

    [Theory]
    [InlineData("rebalance")]
    [InlineData("trade")]
    [InlineData("pause")]
    public async Task A_simulated_history_cannot_switch_to_a_broker(string command)
    {
        await using var broker = await TestBroker.StartAsync();
        (await broker.Workspace.RunAsync("rebalance --set Broker:Kind=none")).Succeeded();

        (await broker.Workspace.RunAsync(command)).Failed(2, "has a simulated history");

        Assert.Empty(broker.Simulator.Calls);
    }

    /// <summary>Only the settings are read, so a guard that failed would still reach no host.</summary>
    [Theory]
    [InlineData("https://api.alpaca.markets", "only paper accounts")]
    [InlineData("https://API.Alpaca.Markets.:443/v2", "only paper accounts")]
    [InlineData("http://paper-api.alpaca.markets", "unencrypted")]
    public void The_live_host_is_refused_by_name_and_the_default_is_the_paper_one(string url, string message)
    {
        using var workspace = new Workspace();

        var refusal = Assert.Throws<DrmvException>(() => workspace.Settings("Broker:Kind=alpaca", $"Broker:BaseUrl={url}"));

        Assert.Contains(message, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(new("https://paper-api.alpaca.markets"), workspace.Settings("Broker:Kind=alpaca").OnePortfolio().Broker!.Origin);
    }

    /// <summary>The simulator repeats the keys in its refusal of them.</summary>
    [Fact]
    public async Task No_key_reaches_a_log_an_error_a_page_a_message_or_the_store()
    {
        await using var webhook = await VendorServer.StartAsync();
        var news = new LogWatcher();
        webhook.Intercept = _ => new(async context => news.WriteLine(await new StreamReader(context.Request.Body).ReadToEndAsync()));
        await using var broker = await TestBroker.StartAsync($"Notify:0:Kind=webhook Notify:0:Url={webhook.Url}");
        await broker.DecideFirstAsync();
        await broker.TradeAsync("done");
        broker.Set($"Broker:ApiSecret={WrongSecret}");
        broker.Workspace.Environment["Logging__LogLevel__Default"] = "Trace";
        await using var daemon = new TestDaemon(broker.Workspace, feed: null, DaemonClient.AnyPort);
        await daemon.NextTradeAsync();
        await news.WaitForAsync("refused the keys");

        List<string> texts = [(await daemon.GetAsync("/")).Body, (await daemon.GetAsync("/api/status")).Body, (await daemon.GetAsync("/metrics")).Body];
        await daemon.StopAsync();
        foreach (var command in (string[])["trade", "trade --json", "check", "status --json", "verify", "report report.html"])
        {
            var result = await broker.Workspace.RunAsync(command);
            texts.Add(result.Out + result.Error);
        }

        texts.AddRange([daemon.Log.ToString(), news.ToString(), .. Directory.GetFiles(broker.Workspace.Folder.Path, "*", SearchOption.AllDirectories).Select(File.ReadAllText)]);
        Assert.True(File.Exists(broker.Workspace.Folder.PathOf("report.html")));
        Assert.Contains("verification failed for ***:***", daemon.Log.ToString(), StringComparison.Ordinal);
        Assert.All([AlpacaSimulator.ApiKey, AlpacaSimulator.ApiSecret, WrongSecret], key => Assert.DoesNotContain(key, string.Concat(texts), StringComparison.Ordinal));
    }

    private static void AssertNothingSent(TestBroker broker) => Assert.All(broker.Simulator.Calls, call => Assert.Equal("GET", call.Method));
}
