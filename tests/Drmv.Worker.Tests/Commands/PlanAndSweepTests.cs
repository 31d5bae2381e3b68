using System.Text.Json.Nodes;

namespace Drmv.Worker.Tests.Commands;

public sealed class PlanAndSweepTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task A_plan_of_the_papers_periods_matches_the_joint_programme()
    {
        var expected = JsonNode.Parse(File.ReadAllText(Repository.Shared("reference/plans.json")))![0]!;

        var plan = await workspace.JsonAsync("plan --periods 34 --as-of 2020-04-24 --theta 0.0084", "--prices", Repository.Shared("prices/paper15-weekly.csv"));

        Assert.Equal((double)expected["objective"]!, (double)plan["objective"]!, tolerance: 1e-6);
        Assert.Equal((double)expected["finalWealth"]!, (double)plan["finalWealth"]!, tolerance: 1e-6);
        Assert.Equal(("2005-10-07", "2020-04-24"), ((string)plan["periods"]![0]!["asOf"]!, (string)plan["periods"]![33]!["asOf"]!));
    }

    [Fact]
    public async Task A_plans_last_period_is_this_weeks_allocation_and_each_period_has_its_own_radius()
    {
        var periods = (await workspace.JsonAsync("plan --periods 3"))["periods"]!.AsArray();
        var allocation = await workspace.JsonAsync("allocate");

        Assert.Equal(3, periods.DistinctBy(period => (double)period!["theta"]!).Count());
        Assert.All(allocation["weights"]!.AsObject(), weight => Assert.Equal((double)weight.Value!, (double)periods[^1]!["weights"]![weight.Key]!, tolerance: 1e-6));
        Assert.All(["worstCaseReturn", "meanBound"], field => Assert.Equal((double)allocation[field]!, (double)periods[^1]![field]!, tolerance: 1e-8));
    }

    [Fact]
    public async Task A_plan_under_a_preset_names_the_terms_that_it_leaves_out()
    {
        var run = (await workspace.RunAsync("plan --periods 2 --preset guarded --window 10")).Succeeded();

        Assert.All(["TradePenaltyBps", "SkipWeeks", "TrendCash"], key => Assert.Contains($"Strategy:{key} is left out", run.Error, StringComparison.Ordinal));
        Assert.Contains("The mean bound", run.Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_plan_says_that_it_leaves_out_limits_on_trading() =>
        Assert.Contains("MaxTurnover", (await workspace.RunAsync("plan --periods 2 --set Strategy:MaxTurnover=0.1")).Succeeded().Error, StringComparison.Ordinal);

    [Fact]
    public async Task Each_cell_of_a_sweep_is_the_backtest_of_its_settings()
    {
        var sweep = await workspace.JsonAsync("sweep --from 2024-01-01 --vary gamma=0.15,2 --vary cost-bps=5,50");
        var alone = await workspace.JsonAsync("backtest --from 2024-01-01 --gamma 2 --cost-bps 50");

        var (cells, wealth) = (sweep["results"]!.AsArray(), (double)alone["results"]![0]!["finalWealth"]!);
        Assert.Equal("""{"Strategy:Gamma":2,"Account:CostBps":50}""", cells[3]!["settings"]!.ToJsonString());
        Assert.Equal(wealth, (double)cells[3]!["finalWealth"]!);
        Assert.Equal((wealth / (double)sweep["baseline"]!["finalWealth"]!) - 1, (double)cells[3]!["relative"]!["finalWealth"]!, tolerance: 1e-12);
        Assert.Equal(0, (double)cells[0]!["relative"]!["sharpe"]!);
        Assert.Contains("hindsight", (string)sweep["warning"]!, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--theta 0.001", """{"Strategy:Theta":0.0007}""")]
    [InlineData("", """{"Strategy:Bootstrap:Scale":0.7}""")]
    public async Task A_percentage_changes_the_unvaried_setting(string options, string expected)
    {
        var sweep = await workspace.JsonAsync($"sweep --periods 4 --vary Theta=-30%,+30% {options}");

        Assert.Equal(expected, sweep["results"]![0]!["settings"]!.ToJsonString());
        Assert.NotEqual(0, (double)sweep["results"]![0]!["relative"]!["finalWealth"]!);
    }

    [Fact]
    public async Task Cells_with_different_windows_cover_the_same_weeks()
    {
        var sweep = await workspace.JsonAsync("sweep --to 2007-01-01 --vary Window=10,60");
        var shortWindow = await workspace.JsonAsync($"backtest --from {sweep["from"]} --to 2007-01-01 --window 10");

        Assert.Equal((double)shortWindow["results"]![0]!["finalWealth"]!, (double)sweep["results"]![0]!["finalWealth"]!);
    }

    [Fact]
    public async Task A_plan_with_no_answer_is_an_empty_cell_and_not_the_end_of_the_sweep()
    {
        var cells = (await workspace.JsonAsync("sweep --periods 2 --vary ReturnFloor=-0.5,0.5"))["results"]!;

        Assert.Null(cells[0]!["error"]);
        Assert.Null(cells[1]!["finalWealth"]);
        Assert.Contains("ReturnFloor", (string)cells[1]!["error"]!, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("plan", 2, "--periods")]
    [InlineData("plan --periods 0", 2, "from 1 to")]
    [InlineData("plan --periods 100", 3, "Lower --periods")]
    [InlineData("plan --periods 2 --model equal", 2, "no multi-period form")]
    [InlineData("sweep --vary Gama=1,2", 2, "Did you mean Gamma?")]
    [InlineData("sweep --vary Gamma", 2, "NAME=V1,V2")]
    [InlineData("sweep --vary Gamma=1,-2", 2, "--vary: Strategy:Gamma")]
    [InlineData("sweep --vary Gamma=1 --vary Strategy:Gamma=2", 2, "twice")]
    [InlineData("sweep --vary Model=-5%", 2, "a number")]
    [InlineData("sweep --vary Gamma=1 --periods 2 --from 2020-01-01", 2, "Choose one")]
    public async Task Bad_requests_are_refused(string command, int exitCode, string message) => (await workspace.RunAsync(command)).Failed(exitCode, message);

    public void Dispose() => workspace.Dispose();
}
