using Drmv.Worker.Output;
using Drmv.Worker.Sweeps;

namespace Drmv.Worker.Tests.Reports;

[Collection(nameof(Chromium))]
public sealed class PlanAndSweepReportTests(Chromium chromium) : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task A_plan_shows_each_period_of_the_json()
    {
        OddPrices.Write(workspace, stocks: 5, weeks: 140);
        var json = await workspace.JsonAsync("plan --periods 6 --prices prices.csv --report plan.html");
        await using var tab = await chromium.OpenAsync(workspace, "plan.html");

        Tab.AssertShows(json["finalWealth"], await tab.TileAsync("Final wealth"));
        Tab.AssertShows(json["objective"], await tab.TileAsync("Objective"));
        var (periods, rows) = (json["periods"]!.AsArray(), await tab.RowsAsync("Every period"));
        Assert.Equal(periods.Select(period => (string)period!["asOf"]!), rows.Select(row => row[0]));
        foreach (var (period, row) in periods.Zip(rows))
        {
            Tab.AssertShows(period!["theta"], row[1]);
            Tab.AssertShows(period["wealth"], row[2]);
        }

        var weights = await tab.RowsAsync("The last period's weights");
        Assert.Contains(OddPrices.Markup, weights.Select(row => row[0]));
        Assert.All(weights, row => Tab.AssertShows(periods[^1]!["weights"]![row[0]], row[1]));
        Assert.Equal(["Weights by period", "Radius θ", "Wealth"], await tab.ChartTitlesAsync());
        Assert.Contains("In sample", await tab.TextAsync(), StringComparison.Ordinal);
        await tab.AssertSoundAsync();
    }

    [Theory]
    [InlineData("--periods 4 --vary Gamma=-20%,0%,+20% --vary Theta=-30%,+30%", "The last period's weights against θ")]
    [InlineData("--from 2024-09-06 --vary Window=10,23 --vary CostBps=0,50 --vary Gamma=0.1,1,3", "The last target against Window")]
    public async Task A_sweep_has_a_heat_map_of_each_figure_in_the_json(string flags, string firstChart)
    {
        var json = await workspace.JsonAsync($"sweep {flags} --report sweep.html");
        var cells = json["results"]!.AsArray();
        await using var tab = await chromium.OpenAsync(workspace, "sweep.html");

        foreach (var figure in SweepMetric.All)
        {
            var shown = (await tab.RowsAsync(figure.Label)).SelectMany(row => row.Skip(1)).ToList();
            Assert.Equal(cells.Count, shown.Count);
            foreach (var (cell, text) in cells.Zip(shown).Where(pair => pair.First!["relative"]![figure.Key] is not null))
            {
                Tab.AssertShows(cell!["relative"]![figure.Key], text);
                Tab.AssertShows(cell[figure.Key], text.Split('\n')[1]);
            }
        }

        var charts = await tab.ChartTitlesAsync();
        Assert.Equal((firstChart, cells[0]!["settings"]!.AsObject().Count), (charts[0], charts.Length));
        Assert.Contains(VerdictText.Hindsight, await tab.TextAsync(), StringComparison.Ordinal);
        await tab.AssertSoundAsync();
    }

    [Fact]
    public async Task A_sweep_of_one_setting_shades_higher_costs_as_worse()
    {
        var json = await workspace.JsonAsync("sweep --from 2024-09-06 --vary CostBps=0,100 --report sweep.html");
        await using var tab = await chromium.OpenAsync(workspace, "sweep.html");

        var rows = await tab.RowsAsync("Against CostBps");
        Assert.Equal(["0", "100"], rows.Select(row => row[0]));
        Tab.AssertShows(json["results"]![1]!["relative"]!["finalWealth"], rows[1][1]);

        // Wealth falls and the drawdown grows: opposite signs, and both worse.
        var dear = tab.Page.Locator(".heat tbody tr").Nth(1).Locator("td");
        Assert.StartsWith("--worse", await dear.First.GetAttributeAsync("style"), StringComparison.Ordinal);
        Assert.StartsWith("--worse", await dear.Last.GetAttributeAsync("style"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_cell_without_an_answer_says_why()
    {
        var json = await workspace.JsonAsync("sweep --periods 2 --vary ReturnFloor=-0.5,0.5 --report sweep.html");
        await using var tab = await chromium.OpenAsync(workspace, "sweep.html");

        Assert.Equal("no answer", (await tab.RowsAsync("Against ReturnFloor"))[1][1]);
        Assert.Equal(["(ReturnFloor = 0.5)", (string)json["results"]![1]!["error"]!], Assert.Single(await tab.RowsAsync("Cells with problems")));
        await tab.AssertLegibleOnAPhoneAsync();
    }

    public void Dispose() => workspace.Dispose();
}
