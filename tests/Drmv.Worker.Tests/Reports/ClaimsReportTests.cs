using Drmv.Worker.Output;
using Drmv.Worker.Tests.Research;

namespace Drmv.Worker.Tests.Reports;

/// <summary>The pages say what their figures rest on.</summary>
[Collection(nameof(Chromium))]
public sealed class ClaimsReportTests(Chromium chromium) : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task A_backtest_shows_its_benchmark_its_lead_its_cash_and_its_broken_worst_cases()
    {
        workspace.WritePrices(MadeUpMarket.Walk(260));
        var json = await workspace.JsonAsync("backtest --prices prices.csv --preset guarded --benchmark E --set Account:Contribution=900 --report report.html");
        await using var tab = await chromium.OpenAsync(workspace, "report.html");

        var own = json["results"]![0]!;
        var figures = (await tab.RowsAsync("Main figures")).ToDictionary(row => row[0]);
        Assert.All(StatisticRow.For(hasCashFlows: true), row => Tab.AssertShows(own[row.Key], figures[row.Label][1]));
        Tab.AssertShows(json["benchmark"]!["finalWealth"], figures["Final wealth, from 1"][3]);
        Assert.Contains((string)own["benchmarkVerdict"]!, await tab.Page.InnerTextAsync(".verdict"), StringComparison.Ordinal);
        Assert.Equal(2, await tab.Page.Locator(".standing").CountAsync());
        Assert.Contains($"broken after {100 * (double)own["worstMeanBroken"]!:0}% of", await tab.Page.InnerTextAsync(".worst-case"), StringComparison.Ordinal);
        Assert.StartsWith("E ", await tab.Chart("Wealth").Locator(".legend li").Last.InnerTextAsync(), StringComparison.Ordinal);
        Assert.StartsWith("Set aside", await tab.Chart("Target weights of drmv").Locator(".legend li").Last.InnerTextAsync(), StringComparison.Ordinal);
        await tab.AssertSoundAsync();
    }

    [Fact]
    public async Task The_pointer_reads_out_the_date_and_the_values()
    {
        workspace.WritePrices(MadeUpMarket.Walk(200));
        var json = await workspace.JsonAsync("backtest --prices prices.csv --report report.html --out out");
        await using var tab = await chromium.OpenAsync(workspace, "report.html");

        var wealth = await tab.ReadOutLastAsync("Wealth");
        var lead = await tab.ReadOutLastAsync("Three-year lead over equal weight");

        double LastYears(string model) => MadeUpMarket.Sharpe(workspace.Returns($"out/{model}-equity.csv")[^156..]);
        Assert.Equal([(string)json["to"]!, "drmv", "equal"], [wealth[0], wealth[1], wealth[3]]);
        Tab.AssertShows(json["results"]![0]!["finalWealth"], wealth[2]);
        Tab.AssertShows(json["results"]![1]!["finalWealth"], wealth[4]);
        Tab.AssertShows(LastYears("drmv") - LastYears("equal"), lead[2]);
        await tab.AssertLegibleOnAPhoneAsync();
    }

    [Fact]
    public async Task With_scripts_off_the_report_is_the_same()
    {
        await workspace.JsonAsync("backtest --from 2024-01-05 --report report.html");
        var address = new Uri(workspace.Folder.PathOf("report.html"));
        await using var scripted = await chromium.OpenAsync(address);
        await using var plain = await chromium.OpenAsync(address, withScripts: false);

        Assert.Equal(await scripted.TextAsync(), await plain.TextAsync());
        Assert.Equal(0, await plain.Page.Locator(".readout").CountAsync());
        Assert.True(await plain.Chart("Wealth").Locator("svg.wide").IsVisibleAsync());
    }

    [Fact]
    public async Task A_caveat_takes_the_headline()
    {
        workspace.WritePrices(MadeUpMarket.Walk(360));
        await workspace.JsonAsync("backtest --prices prices.csv --set RiskFreeRate=0.02 --cost-bps 300 --report report.html");
        await using var tab = await chromium.OpenAsync(workspace, "report.html");

        Assert.Equal("A shortfall that rests on trading costs", await tab.Page.InnerTextAsync(".standing"));
        Assert.Contains("High costs for drmv.", await tab.Page.Locator(".notice strong").AllInnerTextsAsync());
        await tab.AssertLegibleOnAPhoneAsync();
    }

    [Fact]
    public async Task A_sweep_shows_its_walk_forward_figure_and_picks()
    {
        workspace.WritePrices(MadeUpMarket.Walk(300));
        var walk = (await workspace.JsonAsync("sweep --prices prices.csv --theta 0.0001 --vary Gamma=0.1,5 --report sweep.html"))["walkForward"]!;
        await using var tab = await chromium.OpenAsync(workspace, "sweep.html");

        Assert.Contains((string)walk["verdict"]!, await tab.Page.InnerTextAsync(".verdict"), StringComparison.Ordinal);
        Assert.Equal(
            walk["picks"]!.AsArray().Select(pick => new[] { (string)pick!["from"]!, $"Gamma = {pick["settings"]!["Strategy:Gamma"]}" }),
            await tab.RowsAsync("Each year's pick"));
        await tab.AssertLegibleOnAPhoneAsync();
    }

    [Fact]
    public async Task An_account_shows_the_mean_bound_beside_the_worst_case_and_what_is_set_aside()
    {
        workspace.WritePrices(MadeUpMarket.Walk(80));
        var flags = $"--prices prices.csv --set Strategy:TrendCash=0.4 --as-of {MadeUpMarket.Friday(79):O}";
        var (target, printed) = (await workspace.JsonAsync($"allocate {flags}"), (await workspace.RunAsync($"rebalance {flags}")).Succeeded().Out);
        await workspace.JsonAsync("report account.html");
        await using var tab = await chromium.OpenAsync(workspace, "account.html");

        Assert.All([printed, await tab.TextAsync()], text =>
        {
            Assert.Contains($"mean is at least {DisplayText.Percent((double)target["meanBound"]!)}", text, StringComparison.Ordinal);
            Assert.Contains("sets 40% of the account aside in cash", text, StringComparison.Ordinal);
        });
        Assert.All(await tab.RowsAsync("Target and holdings"), row => Tab.AssertShows(0.6 * (double)target["weights"]![row[0]]!, row[1]));
    }

    public void Dispose() => workspace.Dispose();
}
