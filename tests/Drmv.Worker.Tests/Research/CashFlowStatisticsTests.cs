using static Drmv.Worker.Tests.Research.MadeUpMarket;

namespace Drmv.Worker.Tests.Research;

public sealed class CashFlowStatisticsTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task The_money_weighted_return_equals_an_independent_root()
    {
        workspace.WritePrices([[96], [98], [100], [110], [88], [99], [120], [108], [135]]);
        const string Command = "backtest --prices prices.csv --model equal --window 2 --cost-bps 0 --set Account:Cash=1000";

        var paidInto = (await workspace.JsonAsync($"{Command} --set Account:Contribution=500 --set Account:ContributionWeeks=2"))["results"]![0]!;
        var leftAlone = (await workspace.JsonAsync(Command))["results"]![0]!;

        // SciPy's brentq, for 1,000 at week 0 and 500 at weeks 2, 4 and 6 growing to 3,179.545.
        Assert.Equal(26.5655833594, (double)paidInto["moneyWeightedReturn"]!, tolerance: 1e-7);
        Assert.Equal(Math.Pow(1.35, 52.0 / 6) - 1, (double)paidInto["cagr"]!, tolerance: 1e-7);
        Assert.Equal((double)leftAlone["cagr"]!, (double)leftAlone["moneyWeightedReturn"]!);
    }

    [Fact]
    public async Task A_live_accounts_money_weighted_return_explains_its_deposits_and_withdrawals()
    {
        workspace.WritePrices(Walk(40));
        for (var week = 30; week <= 36; week++)
        {
            await workspace.JsonAsync($"rebalance --prices prices.csv --as-of {Friday(week):O}");
            if (week is 31 or 33)
            {
                await workspace.JsonAsync(week == 31 ? "deposit 80000" : "withdraw 50000");
            }
        }

        var figures = await workspace.JsonAsync("report account.html");
        var equity = Number((await workspace.RunAsync("export equity")).Succeeded().Out.Trim().Split('\n')[^1].Split(',')[1]);

        // The withdrawal is raised by the sales at the close of week 34.
        double Grown(double amount, int week) => amount * Math.Pow(1 + (double)figures["moneyWeightedReturn"]!, (36 - week) / 52.0);
        Assert.Equal(equity, Grown(100_000, 30) + Grown(80_000, 32) - Grown(50_000, 34), tolerance: 0.01);
        Assert.Contains("Money-weighted return a year", await File.ReadAllTextAsync(workspace.Folder.PathOf("account.html"), TestContext.Current.CancellationToken), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(5, false)]
    [InlineData(200, true)]
    public async Task Costs_over_two_percent_a_year_are_warned_of_live_and_replayed(int costBps, bool isWarned)
    {
        workspace.WritePrices(Walk(37));
        var warnings = new List<string>();
        for (var week = 30; week <= 36; week++)
        {
            warnings.Add((await workspace.RunAsync($"rebalance --prices prices.csv --cost-bps {costBps} --as-of {Friday(week):O}")).Succeeded().Error);
        }

        var replay = (await workspace.RunAsync($"backtest --prices prices.csv --cost-bps {costBps} --from {Friday(31):O} --out out --json")).Succeeded();

        var equity = workspace.Rows("out/drmv-equity.csv").ToDictionary(row => row[0], row => Number(row[1]));
        var shares = workspace.Rows("out/drmv-fills.csv").Where(row => row[0] != $"{Friday(30):O}" && row[0] != $"{Friday(36):O}").Sum(row => Number(row[6]) / equity[row[0]]);
        var warning = $"Trading costs take {100 * shares * 52 / 6:0.0}% of the equity a year";
        Assert.Equal(shares * 52 / 6, (double)replay.Json["results"]![0]!["costRate"]!, tolerance: 1e-9);
        Assert.All([warnings[^1], replay.Error], said => Assert.Equal(isWarned, said.Contains(warning, StringComparison.Ordinal)));
        Assert.DoesNotContain("Trading costs", warnings[1], StringComparison.Ordinal);
    }

    public void Dispose() => workspace.Dispose();
}
