namespace Drmv.Worker.Tests.Research;

/// <summary>A quick share of what <c>bench/run evidence</c> checks against an independent simulation.</summary>
public sealed class EvidenceTests : IDisposable
{
    private readonly Workspace workspace = new(new(2026, 12, 1, 0, 0, 0, TimeSpan.Zero));

    [Theory]
    [InlineData("paper", -0.13, 0.04)]
    [InlineData("steady", 0.121, 0.02)]
    [InlineData("balanced", 0.142, 0.02)]
    [InlineData("guarded", 0.157, 0.02)]
    public async Task Each_presets_lead_on_the_funds_is_the_simulations(string preset, double lead, double tolerance)
    {
        var result = await workspace.JsonAsync(
            $"backtest --preset {preset} --cost-bps 10 --from 2006-11-24 --to 2026-07-10",
            "--prices", Repository.Shared("prices/etf-weekly.csv"), "--risk-free", Repository.Shared("markets/tbill.csv"));

        Assert.Equal(lead, (double)result["results"]![0]!["versusEqual"]!["sharpeDifference"]!, tolerance);
    }

    [Theory]
    [InlineData("paper", 0.205, 0.285)]
    [InlineData("mean", 0, 0.11)]
    public async Task The_worst_mean_on_the_papers_stocks_is_broken_as_often_as_in_the_simulation(string method, double least, double most)
    {
        var result = await workspace.JsonAsync(
            $"backtest --from 2004-12-10 --set Strategy:Bootstrap:Method={method}", "--prices", Repository.Shared("prices/paper15-weekly.csv"));

        Assert.InRange((double)result["results"]![0]!["worstMeanBroken"]!, least, most);
    }

    [Fact]
    public async Task Odm_on_the_funds_does_not_beat_equal_weight_for_want_of_a_cash_rate()
    {
        var own = (await workspace.JsonAsync("backtest --model odm", "--prices", Repository.Shared("prices/etf-weekly.csv")))["results"]![0]!;

        Assert.Equal("rate", (string)Assert.Single(own["caveats"]!.AsArray())!);
        Assert.DoesNotContain("beat", (string)own["verdict"]!, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true, 0.129)]
    [InlineData(false, 0.156)]
    public async Task Equal_weight_grows_more_slowly_on_the_members_of_the_day(bool withMembers, double growth)
    {
        string[] members = withMembers ? ["--members", Repository.Shared("markets/sp500-members.csv")] : [];

        var result = await workspace.JsonAsync(
            "backtest --model equal --from 2007-01-05 --cost-bps 0", ["--prices", Repository.Shared("prices/sp500-weekly.csv"), .. members]);

        Assert.Equal(growth, (double)result["results"]![0]!["cagr"]!, tolerance: 0.0005);
    }

    public void Dispose() => workspace.Dispose();
}
