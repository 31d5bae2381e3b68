using Drmv.Strategy;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Tests.Settings;

public sealed class StrategySettingsTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Theory]
    [InlineData("balanced", 0)]
    [InlineData("guarded", 0.5)]
    public void A_preset_sets_its_keys(string preset, double trendCash)
    {
        var portfolio = Load("{}", $"Strategy:Preset={preset}");

        var (rules, strategy) = (portfolio.Rules, portfolio.Rules.Strategy);
        Assert.Equal((52, 0.5, 20, 0.25, 4), (rules.Window, strategy.Gamma, strategy.Limits.TradePenaltyBps, strategy.Bootstrap.Scale, strategy.SkipWeeks));
        Assert.Equal(trendCash, rules.TrendCash);
        Assert.True(portfolio.PresetWasChosen);
        Assert.Empty(portfolio.Warnings);
        Assert.False(Load("{}").PresetWasChosen);
    }

    [Fact]
    public void A_preset_that_loses_leaves_nothing_behind() => Assert.Equal(
        Load("{}", "Strategy:Preset=steady").Effective.ToJsonString(),
        Load("""{ "Preset": "guarded" }""", "Strategy:Preset=steady").Effective.ToJsonString());

    [Fact]
    public void The_mean_method_has_its_own_quantile() =>
        Assert.Equal(new() { Method = BootstrapMethod.Mean, Quantile = 0.95 }, Load("{}", "Strategy:Bootstrap:Method=mean").Rules.Strategy.Bootstrap);

    [Fact]
    public void Keys_in_the_file_win_with_a_warning()
    {
        var portfolio = Load("""{ "Preset": "balanced", "Bootstrap": { "Scale": 1, "Quantile": 1 } }""", "Strategy:Bootstrap:Method=mean");

        Assert.Equal((1, 1), (portfolio.Rules.Strategy.Bootstrap.Scale, portfolio.Rules.Strategy.Bootstrap.Quantile));
        Assert.Equal(["Strategy:Bootstrap:Scale", "Strategy:Bootstrap:Quantile"], portfolio.Warnings.Select(warning => warning.Split(' ')[0]));
    }

    [Theory]
    [InlineData("""{ "Preset": "balanced" }""", "Strategy:Bootstrap:Scale=2", 2)]
    [InlineData("""{ "Bootstrap": { "Scale": 1 } }""", "Strategy:Preset=balanced", 0.25)]
    public void A_flag_wins_without_one(string file, string flag, double scale)
    {
        var portfolio = Load(file, flag);

        Assert.Equal(scale, portfolio.Rules.Strategy.Bootstrap.Scale);
        Assert.Empty(portfolio.Warnings);
    }

    [Theory]
    [InlineData("""{ "Model": "fixed" }""", "needs Strategy:Weights")]
    [InlineData("""{ "Model": "fixed", "Weights": { "A": 0.6, "B": 0.3 } }""", "Strategy:Weights add up to 0.9")]
    [InlineData("""{ "Model": "fixed", "Weights": { "A": 60, "B": 40 } }""", "Strategy:Weights:A is \"60\"")]
    [InlineData("""{ "Model": "fixed", "Weights": { "A": 0.6, "BB": 0.4 } }""", "Strategy:Weights names BB")]
    [InlineData("""{ "Preset": "balanced", "Window": 4 }""", "Strategy:SkipWeeks is 4")]
    public void Settings_that_cannot_work_are_refused(string strategy, string cause) =>
        Assert.Contains(cause, Assert.Throws<DrmvException>(() => Load(strategy, "Tickers=A,B")).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("--preset balanced --set Strategy:Bootstrap:Method=mean")]
    [InlineData("--model hrp")]
    [InlineData("--model risk-parity")]
    [InlineData("--model fixed --set Strategy:Weights:A=0.6 --set Strategy:Weights:b=0.4")]
    public async Task A_decision_with_the_new_terms_is_stored_and_verifies(string flags)
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 60).Select(week =>
            $"{new DateOnly(2025, 1, 3).AddDays(7 * (week - 59)):O},{random.Next(95, 105)}.5,{random.Next(95, 105)}.1,{random.Next(95, 105)}.3");
        workspace.Folder.Write("prices.csv", string.Join('\n', rows.Prepend("Date,A,B,C")));

        (await workspace.RunAsync($"rebalance --prices prices.csv {flags}")).Succeeded();

        Assert.Equal(1, (int)(await workspace.JsonAsync("verify"))["portfolios"]![0]!["decisions"]!);
    }

    public void Dispose() => workspace.Dispose();

    private PortfolioSettings Load(string strategy, params string[] flags)
    {
        workspace.Folder.Write("appsettings.json", $$"""{ "Drmv": { "Strategy": {{strategy}} } }""");
        return workspace.Settings(flags).OnePortfolio();
    }
}
