using Drmv.Worker.Tests.Brokers;
using Drmv.Worker.Tests.Scheduling;
using Drmv.Worker.Tests.Web;
using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Reports;

[Collection(nameof(Chromium))]
public sealed class BrokerPageTests(Chromium chromium)
{
    [Fact]
    public async Task The_page_shows_each_order_at_the_broker_with_the_refused_one_first()
    {
        await using var broker = await TestBroker.StartAsync();
        var account = broker.Account;
        (account.Cash, account.Shares["A"], account.Shares["ZZZ"], account.Prices["ZZZ"]) = (4000, 60, 7, 300);
        await using var daemon = new TestDaemon(broker.Workspace, feed: null, DaemonClient.AnyPort);
        var night = await daemon.NextTradeAsync();
        await Show("status", "trade --dry-run", "trade", "rebalance");
        account.Halted.Add("D");
        (account.Prices["A"], account.Prices["B"]) = (99.37m, 50.21m);
        broker.GoTo(Monday(5), "09:40");
        await Show("trade --dry-run", "check");
        await daemon.TradeAtAsync(night.Next!.At);
        await Show("status", "trade --dry-run", "trade", "trade --json", "pause", "status", "resume", "approve", "verify", "export");
        File.AppendAllText("/tmp/wt/broker-out.txt", daemon.Log.ToString());
        var orders = (await daemon.StatusAsync())["broker"]!["orders"]!.AsArray().ToDictionary(order => (string)order!["ticker"]!, order => order!);

        await using var tab = await chromium.OpenAsync(new Uri((await daemon.Log.WaitForAsync("The page is at ")).Split(' ')[^1]));
        await tab.Page.ScreenshotAsync(new() { Path = "/tmp/wt/broker-wide.png", FullPage = true });
        await tab.Page.SetViewportSizeAsync(360, 900);
        await tab.Page.ScreenshotAsync(new() { Path = "/tmp/wt/broker-narrow.png", FullPage = true });

        var rows = await tab.RowsAsync("Orders at the broker");
        Assert.Equal(["D", "A", "B", "C"], rows.Select(row => row[0]));
        Assert.Contains("trading halt", rows[0][2], StringComparison.Ordinal);
        Assert.All(rows[1..], row => Tab.AssertShows(orders[row[0]]["price"], row[5]));
        Assert.All(rows[1..], row => Tab.AssertShows(orders[row[0]]["slippage"], row[6]));
        Assert.Equal(["Partly done."], await tab.Page.Locator(".notice strong").AllInnerTextsAsync());
        Assert.Contains("7 ZZZ", await tab.TextAsync(), StringComparison.Ordinal);
        await tab.AssertSoundAsync();
        async Task Show(params string[] commands) { broker.Workspace.IsTerminal = true; foreach (var c in commands) { var r = await broker.Workspace.RunAsync(c); File.AppendAllText("/tmp/wt/broker-out.txt", $"$ {c} [{r.ExitCode}]\n{r.Error}{r.Out}\n"); } }
    }
}
