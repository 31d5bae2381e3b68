using System.Text.Json.Nodes;

namespace Drmv.Worker.Tests.Commands;

public sealed class BacktestCommandTests : IDisposable
{
    private const string PaperWeeks = "backtest --from 2020-05-01 --to 2022-04-01 --cost-bps 0";

    private readonly Workspace workspace = new(new(2026, 12, 1, 0, 0, 0, TimeSpan.Zero));

    [Theory]
    [InlineData("prices/paper15-weekly.csv")]
    [InlineData("prices/paper15-daily")]
    public async Task The_papers_experiment_reproduces(string prices)
    {
        var bootstrapped = await workspace.JsonAsync(PaperWeeks, "--prices", Repository.Shared(prices));
        var fixedRadius = await workspace.JsonAsync($"{PaperWeeks} --theta 0.0084", "--prices", Repository.Shared(prices));

        Assert.Equal(("2020-05-01", "2022-04-01", 101), ((string)bootstrapped["from"]!, (string)bootstrapped["to"]!, (int)bootstrapped["weeks"]!));
        Assert.InRange(Figure(bootstrapped, "drmv", "finalWealth"), 1.65, 1.73);
        Assert.Equal(1.6069, Figure(bootstrapped, "equal", "finalWealth"), tolerance: 0.00005);

        // CVXOPT gives 1.608146 at a tolerance of 1e-12. At 1e-8 it gives 1.608154, which is quoted as 1.6082.
        Assert.Equal(1.608146, Figure(fixedRadius, "drmv", "finalWealth"), tolerance: 1e-6);
        Assert.Equal(4.9476e-3 / 2.1698e-2 * Math.Sqrt(101), Figure(fixedRadius, "drmv", "paperSharpe"), tolerance: 0.0005);
        Assert.InRange(Figure(bootstrapped, "drmv", "maxGap"), 0, 1e-8);
    }

    [Fact]
    public async Task The_compared_models_agree_with_independent_figures()
    {
        var result = await workspace.JsonAsync($"{PaperWeeks} --model mv --compare odm,two-stage,min-variance", "--prices", Repository.Shared("prices/paper15-weekly.csv"));

        Assert.Equal(["mv", "odm", "two-stage", "min-variance", "equal"], result["results"]!.AsArray().Select(run => (string)run!["model"]!));
        Assert.Equal(2.4650, Figure(result, "mv", "finalWealth"), tolerance: 0.005);
        Assert.Equal(1.5033, Figure(result, "min-variance", "finalWealth"), tolerance: 0.005);
        Assert.Equal(1.578, Figure(result, "odm", "finalWealth"), tolerance: 0.04);
        Assert.Equal(2.73, Figure(result, "two-stage", "finalWealth"), tolerance: 0.1);
    }

    [Fact]
    public async Task Steady_leads_equal_weight_on_the_early_industries()
    {
        var result = await workspace.JsonAsync(
            "backtest --preset steady --cost-bps 10 --from 1965-07-09 --to 1991-12-27", "--prices", Repository.Shared("prices/industries-weekly.csv"));

        var run = result["results"]![0]!;
        Assert.Equal(0.10, (double)run["versusEqual"]!["sharpeDifference"]!, tolerance: 0.02);
        Assert.InRange((double)run["versusEqual"]!["pValue"]!, 0, 0.05);
        Assert.StartsWith("After costs, drmv beat equal weight", (string)run["verdict"]!, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_table_states_the_source_the_fill_and_the_verdict()
    {
        var run = (await workspace.RunAsync("backtest --from 2025-01-01 --set Account:Fill=next-open")).Succeeded();

        Assert.All(["synthetic", "next session's open", "equal weight: its yearly Sharpe ratio differs by"], part => Assert.Contains(part, run.Out, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Weeks_whose_floor_is_out_of_reach_are_skipped_and_counted()
    {
        var some = (await workspace.RunAsync("backtest --from 2022-01-01 --set Strategy:ReturnFloor=-0.002 --json")).Succeeded();
        var all = await workspace.RunAsync("backtest --from 2026-01-01 --set Strategy:ReturnFloor=0.5 --json");

        Assert.InRange(Figure(some.Json, "drmv", "skippedWeeks"), 1, (int)some.Json["weeks"]! - 1);
        Assert.Contains("drmv skipped", some.Error, StringComparison.Ordinal);
        all.Failed(4, "Every week of drmv was skipped");
    }

    [Fact]
    public async Task Out_writes_files_that_agree_with_the_summary()
    {
        var result = await workspace.JsonAsync("backtest --from 2026-01-01 --out results");

        var equity = File.ReadAllLines(workspace.Folder.PathOf("results/drmv-equity.csv"));
        Assert.Equal(("week,equity,cash,status", "2025-12-26,100000,100000,decided"), (equity[0], equity[1]));
        Assert.Equal((int)result["weeks"]! + 2, equity.Length);
        Assert.Equal(Figure(result, "drmv", "finalWealth"), double.Parse(equity[^1].Split(',')[1], provider: null) / 100_000, tolerance: 1e-9);
        Assert.Equal(7, Directory.GetFiles(workspace.Folder.PathOf("results")).Length);
    }

    [Theory]
    [InlineData("--from 2005-02-01", 3, "Use --from 2005-06-24 or later")]
    [InlineData("--from 2030-01-01", 2, "in the future")]
    [InlineData("--from 2021-01-01 --to 2020-01-01", 2, "Swap them")]
    [InlineData("--from 01/02/2020", 2, "YYYY-MM-DD")]
    [InlineData("--compare best", 2, "two-stage")]
    [InlineData("--set Strategy:MaxWeight=0.05", 2, "60%")]
    public async Task Bad_requests_are_refused(string options, int exitCode, string message) =>
        (await workspace.RunAsync($"backtest {options}")).Failed(exitCode, message);

    public void Dispose() => workspace.Dispose();

    private static double Figure(JsonNode backtest, string model, string name) =>
        (double)backtest["results"]!.AsArray().Single(run => (string)run!["model"]! == model)![name]!;
}
