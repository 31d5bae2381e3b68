using static Drmv.Worker.Tests.Research.MadeUpMarket;

namespace Drmv.Worker.Tests.Research;

public sealed class WalkForwardTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public async Task Each_year_takes_the_best_cell_so_far_and_pays_for_the_switch(int costBps)
    {
        string[] windows = ["4", "12", "30"];
        var flags = $"--prices prices.csv --from {Friday(31):O} --cost-bps {costBps} --theta 0.00002 --set Strategy:RebalanceWeeks=4";
        workspace.WritePrices(Walk(360, seed: 3));

        var sweep = await workspace.JsonAsync($"sweep {flags} --vary Window={string.Join(',', windows)}");

        var returns = new Dictionary<string, double[]>();
        foreach (var (index, window) in windows.Append("23").Index())
        {
            var alone = (await workspace.JsonAsync($"backtest {flags} --window {window} --out {window}"))["results"]![0]!;
            Assert.Equal((double)alone["finalWealth"]!, (double)(sweep["results"]!.AsArray().ElementAtOrDefault(index) ?? sweep["baseline"])!["finalWealth"]!);
            returns[window] = workspace.Returns($"{window}/drmv-equity.csv");
        }

        IEnumerable<double> WeightsOf(string window, int week) =>
            workspace.Rows($"{window}/drmv-decisions.csv").Where(row => row[0] == $"{Friday(30 + week):O}").Select(row => Number(row[3]));
        var (picks, earned) = (new List<string>(), new List<double>());
        for (var week = 156; week < 329; week += 52)
        {
            var best = windows.MaxBy(window => Sharpe(returns[window][..week]))!;
            var traded = WeightsOf(picks.LastOrDefault() ?? best, week).Zip(WeightsOf(best, week), (from, to) => Math.Abs(to - from)).Sum();
            earned.Add(((1 + returns[best][week]) * (1 - (traded * costBps / 10_000))) - 1);
            earned.AddRange(returns[best].Skip(week + 1).Take(51));
            picks.Add(best);
        }

        var walk = sweep["walkForward"]!;
        Assert.True(picks.Distinct().Count() > 1, "The prices must lead to a switch.");
        Assert.Equal(picks, walk["picks"]!.AsArray().Select(pick => $"{pick!["settings"]!["Strategy:Window"]}"));
        Assert.Equal($"{Friday(187):O}", (string)walk["picks"]![0]!["from"]!);
        Assert.Equal(earned.Aggregate(1.0, (wealth, each) => wealth * (1 + each)), (double)walk["finalWealth"]!, tolerance: 1e-7);
        Assert.Equal(Sharpe(earned) - Sharpe(returns["23"][156..]), (double)walk["versusBaseline"]!["sharpeDifference"]!, tolerance: 1e-7);
    }

    [Fact]
    public async Task Cells_that_share_their_windows_give_what_each_gives_alone()
    {
        workspace.WritePrices(Walk(45));
        var gammas = Enumerable.Range(1, 4 * Environment.ProcessorCount).Select(step => step / 10.0).ToList();

        var sweep = await workspace.JsonAsync($"sweep --prices prices.csv --vary Gamma={string.Join(',', gammas)} --vary Scale=0.3,1 --vary Quantile=0.5,1");

        foreach (var cell in sweep["results"]!.AsArray().Take(4))
        {
            var settings = cell!["settings"]!.AsObject().Select(setting => $"--set {setting.Key}={setting.Value}");
            var alone = await workspace.JsonAsync($"backtest --prices prices.csv {string.Join(' ', settings)}");
            Assert.Equal((double)alone["results"]![0]!["finalWealth"]!, (double)cell["finalWealth"]!);
        }
    }

    [Theory]
    [InlineData(180, "needs more than three years")]
    [InlineData(181, "cannot be compared with the unvaried settings")]
    [InlineData(260, "After costs, the yearly pick")]
    public async Task The_sweep_ends_with_the_figure_or_says_why_it_has_none(int weeks, string ending)
    {
        workspace.WritePrices(Walk(weeks));

        var run = (await workspace.RunAsync("sweep --prices prices.csv --theta 0.0001 --vary Gamma=0.1,5")).Succeeded();

        Assert.Contains(ending, run.Out.Trim().Split('\n')[^1], StringComparison.Ordinal);
    }

    public void Dispose() => workspace.Dispose();
}
