using System.Text.Json.Nodes;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Live;
using Drmv.Worker.Reports;
using Drmv.Worker.Tests.Scheduling;
using Drmv.Worker.Tests.Web;
using Microsoft.Playwright;

namespace Drmv.Worker.Tests.Reports;

[Collection(nameof(Chromium))]
public sealed class LivePageTests(Chromium chromium) : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task The_daemons_page_shows_the_status_the_decision_and_then_an_outage()
    {
        var feed = new FlakyFeed(workspace.Clock);
        await using var daemon = new TestDaemon(workspace, feed, DaemonClient.AnyPort);
        await daemon.NextRunAsync();
        await daemon.RunOnScheduleAsync();
        var status = JsonNode.Parse((await daemon.GetAsync("/api/status")).Body)!["portfolios"]![0]!;
        var week = (await workspace.JsonAsync("rebalance"))["portfolios"]![0]!;
        await using var tab = await OpenAsync(daemon);

        Tab.AssertShows(status["equity"], await tab.TileAsync("Equity"));
        Tab.AssertShows(status["cash"], await tab.TileAsync("Cash"));
        Assert.Equal("2025-01-17\nFriday 20:30 UTC−05:00", await tab.TileAsync("Next run"));
        var holdings = await tab.RowsAsync("Target and holdings");
        Assert.Equal(status["positions"]!.AsObject().Count, holdings.Length);
        Assert.All(holdings, row => Tab.AssertShows(week["allocation"]!["weights"]![row[0]], row[1]));
        Assert.All(holdings, row => Tab.AssertShows(status["positions"]![row[0]], row[3]));
        var orders = (await tab.RowsAsync("Orders")).ToDictionary(row => $"{row[1]} {row[0]}", row => row[2]);
        Assert.Equal(week["orders"]!.AsArray().Count, orders.Count);
        Assert.All(week["orders"]!.AsArray(), order => Tab.AssertShows(order!["quantity"], orders[$"{order["side"]} {order["ticker"]}"]));
        var outlook = await tab.Page.Locator(".card", new() { HasText = "worst case" }).Locator("strong").AllInnerTextsAsync();
        Assert.All(
            ["expectedReturn", "std", "worstCaseReturn", "worstCaseStd", "gap"],
            (string key, int index) => Tab.AssertShows(week["allocation"]![key], outlook[index]));
        Assert.Equal(["Wealth", "Target weights"], await tab.ChartTitlesAsync());
        Assert.Contains("Drawn at 2025-01-11 01:30 UTC", await tab.TextAsync(), StringComparison.Ordinal);
        Assert.Equal(["Synthetic prices."], await tab.Page.Locator(".notice strong").AllInnerTextsAsync());

        feed.IsDown = true;
        await daemon.RunOnScheduleAsync();
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "Refresh" }).ClickAsync();

        Assert.Equal($"Trouble. {FlakyFeed.Outage}", await tab.Page.InnerTextAsync(".notice.critical"));
        await tab.AssertSoundAsync();
    }

    [Fact]
    public async Task Many_portfolios_are_listed_with_trouble_first_and_each_links_to_its_own_page()
    {
        string[] portfolios =
        [
            "a:Strategy:Gamma=1",
            "b:Strategy:Model=equal",
            "c:Strategy:Model=mv",
            $"{OddPrices.Markup} & co:Account:Fill=next-open",
            "stuck:Strategy:ReturnFloor=0.5",
        ];
        await using var daemon = new TestDaemon(
            workspace, feed: null, [DaemonClient.AnyPort, .. portfolios.Select(setting => $"Portfolios:{setting}")]);
        await daemon.NextRunsAsync(portfolios.Length);
        await using var tab = await OpenAsync(daemon);

        var rows = await tab.RowsAsync("Portfolios");
        Assert.Equal((5, "stuck\nsynthetic prices", "skipped"), (rows.Length, rows[0][0], rows[0][1]));
        Assert.Empty(await tab.RowsAsync("Target and holdings"));
        await tab.AssertSoundAsync();

        await tab.Page.GetByRole(AriaRole.Link, new() { Name = OddPrices.Markup }).ClickAsync();
        await tab.Page.WaitForSelectorAsync(".tiles");

        Assert.Equal([$"{OddPrices.Markup} & co"], await tab.Page.Locator("h2").AllInnerTextsAsync());
        Assert.NotEmpty(await tab.RowsAsync("Waiting orders"));
        Assert.All(await tab.RowsAsync("Target and holdings"), row => Assert.Equal("0.00%", row[2]));
        await tab.AssertSoundAsync();

        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "All 5 portfolios" }).ClickAsync();
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "stuck" }).ClickAsync();

        Assert.Contains("ReturnFloor", await tab.Page.InnerTextAsync(".notice.critical"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(3, null, "p0 p1 p2")]
    [InlineData(3, "P1", "p1")]
    [InlineData(1000, null, "")]
    [InlineData(1000, "p999", "p999")]
    [InlineData(1000, "absent", "")]
    public async Task History_is_read_only_for_the_portfolios_shown_in_full(int count, string? picked, string expected)
    {
        var portfolios = Enumerable.Range(0, count)
            .Select(index => new PortfolioStatus($"p{index}", Account.Unopened, null, null, Workspace.Start));
        var read = new List<string>();
        Task<IReadOnlyList<WeekRecord>> ReadAsync(string name)
        {
            read.Add(name);
            return Task.FromResult<IReadOnlyList<WeekRecord>>([]);
        }

        var page = await LivePage.RenderAsync([.. portfolios], picked, ReadAsync, Workspace.Start);

        Assert.Equal(expected, string.Join(' ', read));
        Assert.Equal(read.Count == 1 ? 0 : count, page.Split("href=\"?portfolio=").Length - 1);
        Assert.Equal(picked == "absent", page.Contains("No portfolio is named absent", StringComparison.Ordinal));
    }

    public void Dispose() => workspace.Dispose();

    private async Task<Tab> OpenAsync(TestDaemon daemon) =>
        await chromium.OpenAsync(new Uri((await daemon.Log.WaitForAsync("The page is at ")).Split(' ')[^1]));
}
