using System.Text.Json.Nodes;
using static Drmv.Worker.Tests.Research.MadeUpMarket;

namespace Drmv.Worker.Tests.Research;

public sealed class VerdictTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task Sharpe_ratios_and_the_verdict_take_each_weeks_cash_rate()
    {
        static double Percent(int week) => week % 30 / 3.0;
        workspace.WritePrices(Walk(150));
        workspace.WriteRates(150, Percent);

        var result = await workspace.JsonAsync("backtest --prices prices.csv --risk-free rates.csv --out out");

        // The first return is that of week 24, and its rate is the one dated at the close before.
        double SharpeOf(string model) =>
            Sharpe(workspace.Returns($"out/{model}-equity.csv").Select((earned, week) => earned - (Math.Pow(1 + (Percent(23 + week) / 100), 1.0 / 52) - 1)));
        Assert.EndsWith("rates.csv", (string)result["riskFree"]!, StringComparison.Ordinal);
        Assert.Equal(SharpeOf("drmv"), (double)Own(result)["sharpe"]!, tolerance: 1e-9);
        Assert.Equal(SharpeOf("drmv") - SharpeOf("equal"), (double)Own(result)["versusEqual"]!["sharpeDifference"]!, tolerance: 1e-9);
    }

    [Fact]
    public async Task A_bill_fund_gives_the_rate_holds_what_is_set_aside_and_is_no_asset()
    {
        var prices = Walk(150);
        workspace.WritePrices([.. prices.Select((row, week) => (double[])[.. row[..4], 100 * Math.Pow(1.001, week)])]);

        var result = await workspace.JsonAsync("backtest --prices prices.csv --set RiskFree:Ticker=E --set Strategy:TrendCash=0.5 --out out");

        Assert.Equal("E", (string)result["riskFree"]!);
        Assert.Equal(Sharpe(workspace.Returns("out/drmv-equity.csv").Select(earned => earned - 0.001)), (double)Own(result)["sharpe"]!, tolerance: 1e-9);
        Assert.DoesNotContain(workspace.Rows("out/drmv-decisions.csv"), row => row[2] == "E");
        Assert.Contains(workspace.Rows("out/drmv-fills.csv"), row => row[2] == "E");
        Assert.DoesNotContain(workspace.Rows("out/equal-fills.csv"), row => row[2] == "E");
    }

    [Theory]
    [InlineData("backtest")]
    [InlineData("sweep --vary Gamma=0.1,0.2")]
    [InlineData("plan --periods 3")]
    public async Task A_stale_rate_is_warned_of_once(string command)
    {
        workspace.WritePrices(Walk(100));
        workspace.WriteRates(100, _ => 3);
        var fresh = (await workspace.RunAsync($"{command} --prices prices.csv --risk-free rates.csv")).Succeeded();
        workspace.WriteRates(60, _ => 3);
        var stale = (await workspace.RunAsync($"{command} --prices prices.csv --risk-free rates.csv")).Succeeded();

        Assert.DoesNotContain("rate is stale", fresh.Error, StringComparison.Ordinal);
        Assert.Contains($"{Friday(59):O}", Assert.Single(stale.Error.Split('\n'), line => line.Contains("rate is stale", StringComparison.Ordinal)), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_lead_that_needs_cash_to_earn_nothing_is_not_called_a_win()
    {
        // A bill-like fund has a huge Sharpe ratio over zero, and a negative one over 4%.
        workspace.WritePrices([.. Walk(200).Select((row, week) => (double[])[.. row[..4], 100 * Math.Pow(1.0004, week) * (1 + (row[4] / 20_000))])]);
        const string Command = "backtest --prices prices.csv --model fixed --set Strategy:Weights:E=1";

        var unstated = await workspace.JsonAsync(Command);
        var stated = await workspace.JsonAsync($"{Command} --set RiskFreeRate=0.001");

        Assert.Null(unstated["riskFree"]);
        Assert.Equal(["rate"], Caveats(unstated));
        Assert.StartsWith("After costs, fixed has a lead over equal weight that rests on a cash rate of zero", (string)Own(unstated)["verdict"]!, StringComparison.Ordinal);
        Assert.Equal("RiskFreeRate", (string)stated["riskFree"]!);
        Assert.Empty(Caveats(stated));
        Assert.Contains("beat", (string)Own(stated)["verdict"]!, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--cost-bps 300", "drmv has a shortfall against equal weight that rests on trading costs", "drmv: Trading costs take")]
    [InlineData("--cost-bps 3000 --model fixed --set Strategy:Weights:A=1", "fixed has a lead over equal weight that rests on trading costs", "equal: Trading costs take")]
    public async Task A_difference_that_only_costs_make_says_so(string flags, string verdict, string warning)
    {
        workspace.WritePrices(Walk(360));

        var run = (await workspace.RunAsync($"backtest --prices prices.csv --set RiskFreeRate=0.02 --json {flags}")).Succeeded();

        Assert.Equal(["costs"], Caveats(run.Json));
        Assert.Contains(verdict, (string)Own(run.Json)["verdict"]!, StringComparison.Ordinal);
        Assert.Contains(warning, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_loss_that_stands_without_costs_has_no_caveat()
    {
        workspace.WritePrices([.. Walk(200).Select((row, week) => (double[])[row[0] * Math.Pow(0.985, week), row[1] * Math.Pow(0.985, week), .. row[2..]])]);

        var result = await workspace.JsonAsync("backtest --prices prices.csv --cost-bps 500 --model fixed --set Strategy:Weights:A=0.5 --set Strategy:Weights:B=0.5");

        Assert.InRange((double)Own(result)["costRate"]!, 0.02, 1);
        Assert.Contains("did worse than equal weight", (string)Own(result)["verdict"]!, StringComparison.Ordinal);
        Assert.Empty(Caveats(result));
    }

    [Fact]
    public async Task The_trend_rule_is_only_for_the_portfolios_own_model()
    {
        workspace.WritePrices(Walk(150));

        var trend = await workspace.JsonAsync("backtest --prices prices.csv --model equal --compare equal,hrp,risk-parity --set Strategy:TrendCash=0.5");
        var plain = await workspace.JsonAsync("backtest --prices prices.csv --model hrp --compare risk-parity");

        static IEnumerable<(string, double)> Wealth(JsonNode result) => result["results"]!.AsArray().Select(run => ((string)run!["model"]!, (double)run["finalWealth"]!));
        Assert.Equal(Wealth(plain), Wealth(trend).Skip(1));
        Assert.Equal("equal-trend", (string)Own(trend)["model"]!);
        Assert.NotEqual(0, (double)Own(trend)["versusEqual"]!["sharpeDifference"]!);
    }

    [Fact]
    public async Task The_worst_case_is_checked_against_the_next_window()
    {
        var prices = Walk(120);
        workspace.WritePrices(prices);

        var result = await workspace.JsonAsync("backtest --prices prices.csv --window 10 --theta 0.00002 --out out");

        var broken = workspace.Rows("out/drmv-decisions.csv").Chunk(Tickers.Length).SkipLast(10).Select((rows, decision) =>
        {
            var weights = Array.ConvertAll(rows, row => Number(row[3]));
            (double Mean, double Std) Over(int first)
            {
                var earned = Enumerable.Range(first, 10).Select(week => weights.Select((weight, asset) => weight * ((prices[week][asset] / prices[week - 1][asset]) - 1)).Sum());
                return (earned.Average(), Math.Sqrt(earned.Average(each => each * each) - Math.Pow(earned.Average(), 2)));
            }

            var (fitted, next, margin) = (Over(decision + 1), Over(decision + 11), Math.Sqrt(0.00002 * weights.Sum(weight => weight * weight)));
            return (Mean: next.Mean < fitted.Mean - margin ? 1 : 0, Std: next.Std > fitted.Std + margin ? 1 : 0);
        }).ToList();
        Assert.Equal(100, broken.Count);
        Assert.All([broken.Sum(each => each.Mean), broken.Sum(each => each.Std)], count => Assert.InRange(count, 5, 95));
        Assert.Equal(broken.Average(each => each.Mean), (double)Own(result)["worstMeanBroken"]!);
        Assert.Equal(broken.Average(each => each.Std), (double)Own(result)["worstStdBroken"]!);
    }

    public void Dispose() => workspace.Dispose();

    private static JsonNode Own(JsonNode backtest) => backtest["results"]![0]!;

    private static IEnumerable<string> Caveats(JsonNode backtest) => Own(backtest)["caveats"]!.AsArray().Select(caveat => (string)caveat!);
}
