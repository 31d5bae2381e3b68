using static Drmv.Worker.Tests.Research.MadeUpMarket;

namespace Drmv.Worker.Tests.Research;

public sealed class BenchmarkTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Theory]
    [InlineData("", false)]
    [InlineData("--tickers A,B,C", false)]
    [InlineData("--tickers A,B,E", true)]
    public async Task It_is_bought_and_held_and_is_an_asset_only_if_the_tickers_name_it(string flags, bool isAsset)
    {
        var prices = Walk(100);
        workspace.WritePrices(prices);

        var result = await workspace.JsonAsync($"backtest --prices prices.csv --benchmark e --cost-bps 0 --out out {flags}");

        var (benchmark, own) = (result["benchmark"]!, result["results"]![0]!);
        var sharpe = Sharpe(Enumerable.Range(24, 76).Select(week => (prices[week][4] / prices[week - 1][4]) - 1));
        Assert.Equal("E", (string)benchmark["ticker"]!, ignoreCase: true);
        Assert.Equal(prices[99][4] / prices[23][4], (double)benchmark["finalWealth"]!, tolerance: 1e-12);
        Assert.Equal((double)own["sharpe"]! - sharpe, (double)own["versusBenchmark"]!["sharpeDifference"]!, tolerance: 1e-9);
        Assert.Equal(isAsset, workspace.Rows("out/equal-decisions.csv").Any(row => row[2] is "E" or "e"));
    }

    [Fact]
    public async Task It_pays_the_same_costs_and_gets_the_same_contributions_as_a_model()
    {
        workspace.WritePrices(Walk(100));

        var result = await workspace.JsonAsync("backtest --prices prices.csv --tickers E --benchmark E --model equal --cost-bps 30 --set Account:Contribution=5000");

        Assert.All(
            ["finalWealth", "moneyWeightedReturn", "costs"],
            figure => Assert.Equal((double)result["results"]![0]![figure]!, (double)result["benchmark"]![figure]!, tolerance: 1e-5));
    }

    [Theory]
    [InlineData("SPY", 0, 0, "no ticker SPY")]
    [InlineData("E", 0, 40, "Use --from 2018-10-19 or later")]
    [InlineData("E", 70, 100, "in the week of 2019-05-10")]
    public async Task One_without_prices_for_the_period_is_refused(string ticker, int missingFrom, int missingTo, string message)
    {
        var prices = Walk(100);
        Array.ForEach(prices[missingFrom..missingTo], row => row[4] = double.NaN);
        workspace.WritePrices(prices);

        (await workspace.RunAsync($"backtest --prices prices.csv --benchmark {ticker}")).Failed(3, message);
    }

    [Fact]
    public async Task Member_coverage_is_the_share_of_members_with_a_price()
    {
        var prices = Walk(60);
        workspace.WritePrices(prices);
        workspace.Folder.Write("members.csv", "ticker,start_date,end_date\nA,2000-01-03,\nB,2000-01-03,\nC,2000-01-03,\nGONE,2000-01-03,\nOLD,2000-01-03,2001-01-03\n");

        var run = (await workspace.RunAsync("backtest --prices prices.csv --members members.csv")).Succeeded();

        Assert.Contains("75% of the index's members had a price", run.Out, StringComparison.Ordinal);
        Assert.Equal(0.75, (double)(await workspace.JsonAsync("backtest --prices prices.csv --members members.csv"))["memberCoverage"]!);
    }

    public void Dispose() => workspace.Dispose();
}
