using System.Text.Json.Nodes;
using Drmv.Worker.Output;

namespace Drmv.Worker.Tests.Reports;

[Collection(nameof(Chromium))]
public sealed class BacktestReportTests(Chromium chromium) : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task The_report_shows_the_verdict_and_the_figures_of_the_json_and_then_the_charts()
    {
        var json = await workspace.JsonAsync("backtest --from 2021-03-05 --compare mv --report report.html");
        var results = json["results"]!.AsArray();
        await using var tab = await chromium.OpenAsync(workspace, "report.html");

        var verdict = await tab.Page.InnerTextAsync(".verdict");
        Assert.All(results.SkipLast(1), result => Assert.Contains((string)result!["verdict"]!, verdict, StringComparison.Ordinal));
        var figures = (await tab.RowsAsync("Main figures")).ToDictionary(row => row[0]);
        var years = await tab.RowsAsync("Each year's return");
        foreach (var (index, result) in results.Index())
        {
            Assert.All(StatisticRow.For(hasCashFlows: false), row => Tab.AssertShows(result![row.Key], figures[row.Label][index + 1]));
            Tab.AssertShows(result!["finalWealth"], await tab.Chart("Wealth").Locator(".legend span").Nth(index).InnerTextAsync());
        }

        Assert.Equal(["2021 (44 weeks)", "2022", "2023", "2024", "2025 (1 week)"], years.Select(year => year[0]));
        Assert.Equal(
            ["Difference in Sharpe ratio", "Wealth", "Drawdown", "Three-year lead over equal weight", "Target weights of drmv", "Radius θ", "Turnover", "Costs", "Returns by year"],
            await tab.ChartTitlesAsync());
        var header = await tab.Page.InnerTextAsync("header");
        Assert.Contains("Synthetic prices", header, StringComparison.Ordinal);
        Assert.Contains("(Fill = close), in fractional shares, at 5 bps", header, StringComparison.Ordinal);
        await tab.AssertSoundAsync();
    }

    [Fact]
    public async Task The_settings_in_the_report_repeat_the_run()
    {
        var first = await workspace.JsonAsync(
            "backtest --from 2024-06-07 --preset steady --cost-bps 17 --set Strategy:MaxWeight=0.2 --report report.html");
        await using var tab = await chromium.OpenAsync(workspace, "report.html");

        workspace.Folder.Write("saved.json", (await tab.Page.TextContentAsync("details pre"))!);

        Assert.True(JsonNode.DeepEquals(first, await workspace.JsonAsync("backtest --from 2024-06-07 --config saved.json")));
        Assert.Contains("--from 2024-06-07", await tab.Page.InnerTextAsync(".facts code"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_ticker_that_looks_like_markup_shows_as_text()
    {
        OddPrices.Write(workspace, stocks: 4, weeks: 40, unpricedWeeks: 2);
        await workspace.JsonAsync("backtest --prices prices.csv --report report.html");
        await using var tab = await chromium.OpenAsync(workspace, "report.html");

        Assert.Contains(OddPrices.Markup, await tab.Chart("Target weights of drmv").InnerTextAsync(), StringComparison.Ordinal);
        Assert.Contains(
            await tab.RowsAsync("Skipped weeks and findings"), row => row[1].Contains("S1 has had no price", StringComparison.Ordinal));
        Assert.Equal("Too little to tell", await tab.Page.InnerTextAsync(".standing"));
        Assert.DoesNotContain("ynthetic", await tab.TextAsync(), StringComparison.Ordinal);
        await tab.AssertSoundAsync();
    }

    [Fact]
    public async Task Skipped_weeks_are_named_beside_the_verdict_and_listed_with_their_reason()
    {
        var run = await workspace.RunAsync("backtest --from 2024-11-01 --set Strategy:ReturnFloor=0.5 --report report.html");
        await using var tab = await chromium.OpenAsync(workspace, "report.html");

        run.Failed(4, "Every week of drmv was skipped");
        Assert.Contains("no proved answer in 10 of 10 weeks", await tab.Page.InnerTextAsync(".verdict"), StringComparison.Ordinal);
        var skipped = (await tab.RowsAsync("Skipped weeks and findings"))
            .Where(row => row[1].StartsWith("Skipped (drmv)", StringComparison.Ordinal));
        Assert.Contains("ReturnFloor", skipped.First()[1], StringComparison.Ordinal);
        await tab.AssertLegibleOnAPhoneAsync();
    }

    [Theory]
    [InlineData("--from 2025-01-03")]
    [InlineData("--from 2024-10-04 --model equal --cost-bps 0")]
    [InlineData("--from 2024-01-05 --compare all --set Strategy:RebalanceWeeks=13")]
    public async Task An_unusual_backtest_still_draws_its_charts(string flags)
    {
        await workspace.JsonAsync($"backtest {flags} --report report.html");
        await using var tab = await chromium.OpenAsync(workspace, "report.html");

        Assert.Contains("Wealth", await tab.ChartTitlesAsync());
        await tab.AssertLegibleOnAPhoneAsync();
    }

    [Fact]
    public async Task With_484_stocks_over_their_whole_history_it_stays_small_and_legible()
    {
        await workspace.JsonAsync("backtest --theta 0.001 --report report.html --prices", Repository.Shared("prices/sp500-weekly.csv"));
        await using var tab = await chromium.OpenAsync(workspace, "report.html");

        Assert.InRange(new FileInfo(workspace.Folder.PathOf("report.html")).Length, 50_000, 2_000_000);
        Assert.Contains("484 assets", await tab.Page.InnerTextAsync("header"), StringComparison.Ordinal);
        Assert.InRange(await tab.Chart("Target weights of drmv").Locator(".legend li").CountAsync(), 11, 13);
        Assert.Contains("log scale", await tab.Chart("Wealth").Locator("svg.wide").TextContentAsync(), StringComparison.Ordinal);
        await tab.AssertLegibleOnAPhoneAsync();
    }

    public void Dispose() => workspace.Dispose();
}
