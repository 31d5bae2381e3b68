namespace Drmv.Worker.Tests.Reports;

[Collection(nameof(Chromium))]
public sealed class AccountReportTests(Chromium chromium) : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task An_empty_account_says_so()
    {
        (await workspace.RunAsync("report account.html")).Succeeded();
        await using var tab = await chromium.OpenAsync(workspace, "account.html");

        Assert.Contains("No week has been decided yet", await tab.TextAsync(), StringComparison.Ordinal);
        Assert.Empty(await tab.ChartTitlesAsync());
        await tab.AssertSoundAsync();
    }

    [Fact]
    public async Task The_command_that_it_names_replays_the_same_weeks_to_the_same_wealth()
    {
        foreach (var week in new[] { "2024-12-13", "2024-12-20", "2024-12-27", "2025-01-03" })
        {
            await workspace.JsonAsync($"rebalance --as-of {week}");
        }

        (await workspace.RunAsync("report account.html")).Succeeded();
        await using var tab = await chromium.OpenAsync(workspace, "account.html");

        Assert.Contains("no equal-weight twin", await tab.Page.InnerTextAsync(".verdict"), StringComparison.Ordinal);
        var command = await tab.Page.InnerTextAsync(".verdict pre");
        Assert.Equal("drmv backtest --from 2024-12-20 --to 2025-01-03", command);
        var replayed = (await workspace.JsonAsync(command["drmv".Length..]))["results"]![0]!;
        Tab.AssertShows(replayed["finalWealth"], (await tab.RowsAsync("Main figures"))[0][1]);
        Assert.Contains("Synthetic prices", await tab.Page.InnerTextAsync("header"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Missed_weeks_a_frozen_holding_and_money_owed_are_all_told()
    {
        OddPrices.Write(workspace, stocks: 4, weeks: 40, unpricedWeeks: 2);
        workspace.Clock.Advance(TimeSpan.FromDays(4));
        await workspace.JsonAsync("rebalance --prices prices.csv --as-of 2024-12-13 --model equal");
        await workspace.JsonAsync("rebalance --prices prices.csv --model equal");
        await workspace.JsonAsync("withdraw 1000");
        (await workspace.RunAsync("report account.html")).Succeeded();
        await using var tab = await chromium.OpenAsync(workspace, "account.html");

        Assert.Equal(["Missed.", "Late.", "Frozen.", "Money owed."], await tab.Page.Locator(".notice strong").AllInnerTextsAsync());
        Assert.Contains("--prices ", await tab.Page.InnerTextAsync(".verdict pre"), StringComparison.Ordinal);
        Assert.Contains("2 weeks from 2024-12-20", await tab.TextAsync(), StringComparison.Ordinal);
        var holdings = (await tab.RowsAsync("Target and holdings")).Select(row => row[0]).ToList();
        Assert.Contains("S1\nfrozen", holdings);
        Assert.Contains(OddPrices.Markup, holdings);
        Assert.Equal(["decided, late", "missed", "missed"], (await tab.RowsAsync("Every week, newest first")).Take(3).Select(row => row[1]));
        await tab.AssertSoundAsync();
    }

    public void Dispose() => workspace.Dispose();
}
