using Drmv.Worker.Settings;

namespace Drmv.Worker.Tests.Settings;

public sealed class SettingsLoaderTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public void Later_sources_win()
    {
        File("""{ "Strategy": { "Gamma": 1, "Window": 30, "MaxWeight": 0.5 } }""");
        workspace.Environment["Drmv__Strategy__Gamma"] = "2";
        workspace.Environment["DRMV__STRATEGY__WINDOW"] = "40";

        var rules = workspace.Settings("strategy:gamma=3").OnePortfolio().Rules;

        Assert.Equal((3, 40, 0.5), (rules.Strategy.Gamma, rules.Window, rules.Strategy.Limits.MaxWeight));
    }

    [Theory]
    [InlineData("""{ "Preset": "steady" }""", null, 52, 1, 10)]
    [InlineData("""{ "Preset": "steady", "Window": 30 }""", null, 30, 1, 10)]
    [InlineData("""{ "Window": 30 }""", "steady", 52, 1, 10)]
    [InlineData("""{ "Preset": "steady", "Gamma": 9 }""", "paper", 23, 0.15, 0)]
    public void A_preset_ranks_just_below_the_source_that_names_it(string strategy, string? flag, int window, double gamma, double penalty)
    {
        File($$"""{ "Strategy": {{strategy}} }""");

        var rules = workspace.Settings(flag is null ? [] : [$"Strategy:Preset={flag}"]).OnePortfolio().Rules;

        Assert.Equal((window, gamma, penalty), (rules.Window, rules.Strategy.Gamma, rules.Strategy.Limits.TradePenaltyBps));
    }

    [Theory]
    [InlineData("Tickers=X", "X")]
    [InlineData("Tickers:0=X", "X")]
    [InlineData("Drmv:Tickers=[\"X\",\"Y\"]", "X,Y")]
    [InlineData("Tickers=", "")]
    public void A_later_list_replaces_an_earlier_one_whole(string assignment, string expected)
    {
        File("""{ "Tickers": ["A", "B", "C"] }""");

        Assert.Equal(expected, string.Join(',', workspace.Settings(assignment).OnePortfolio().Rules.Tickers));
    }

    [Fact]
    public void A_later_source_can_unset_a_value()
    {
        File("""{ "Strategy": { "Theta": 0.01 } }""");

        Assert.Null(workspace.Settings("Strategy:Theta=null").OnePortfolio().Rules.Strategy.Theta);
    }

    [Fact]
    public void A_portfolio_overrides_the_shared_settings_and_a_flag_overrides_both()
    {
        File("""{ "Account": { "Cash": 7, "CostBps": 1 }, "Portfolios": { "a": { "Account": { "Cash": 8, "CostBps": 2 } }, "b": {} } }""");

        var portfolios = workspace.Settings("Account:CostBps=3").Portfolios;

        Assert.Equal([("a", 8, 3), ("b", 7, 3)], portfolios.Select(portfolio => (portfolio.Name, portfolio.Rules.OpeningCash, portfolio.Rules.Terms.CostBps)));
    }

    [Fact]
    public void A_path_is_relative_to_the_file_that_holds_it_and_on_the_command_line_to_the_caller()
    {
        workspace.Folder.Write("conf/my.json", """{ "Drmv": { "Feed": { "Path": "p.csv" }, "Store": "s.db" } }""");

        var settings = SettingsLoader.Load(new(workspace.Folder.Path) { File = "conf/my.json", Flags = [("Store", "mine.db")] });

        Assert.Equal((FeedKind.File, Path.Combine(workspace.Folder.Path, "conf", "p.csv")), (settings.OnePortfolio().Feed.Kind, settings.OnePortfolio().Feed.Path));
        Assert.Equal(workspace.Folder.PathOf("mine.db"), settings.Store);
    }

    [Theory]
    [InlineData("Strategy:Gama=1", "Did you mean Strategy:Gamma?")]
    [InlineData("Strategy:remarks=1", "The keys here are Preset, Model")]
    [InlineData("Strategy:Gamma=", "Leave the key out to get its default")]
    [InlineData("Gamma=1", "Did you mean Strategy:Gamma?")]
    [InlineData("Strategy:Gamma=high", "Strategy:Gamma is \"high\". It must be a number")]
    [InlineData("Strategy:Gamma=NaN", "It must be a number")]
    [InlineData("Strategy:Gamma=0,2", "with no commas")]
    [InlineData("Account:Cash=10,000", "with no commas")]
    [InlineData("Strategy:MaxWeight=20%", "20% is 0.2")]
    [InlineData("RiskFreeRate=4", "20% is 0.2")]
    [InlineData("Strategy.MaxWeight=0.2", "Did you mean Strategy:MaxWeight?")]
    [InlineData("Strategy:Model=balanced", "Did you mean to set Strategy:Preset?")]
    [InlineData("Strategy:Preset=hrp", "Did you mean to set Strategy:Model?")]
    [InlineData("Strategy:Window=2601", "from 2 to 2,600")]
    [InlineData("Strategy:Window=2.5", "a whole number")]
    [InlineData("Strategy:Bootstrap:Resamples=100001", "100,000")]
    [InlineData("Strategy=3", "Strategy is a section")]
    [InlineData("Strategy:Model=best", "one of drmv, mv")]
    [InlineData("Schedule:Cron=30 20 * *", "six fields")]
    [InlineData("Schedule:TimeZone=Mars/Olympus", "America/New_York")]
    [InlineData("Calendar:Holidays=4 July", "YYYY-MM-DD")]
    [InlineData("Calendar:Close=17:30", "set Calendar:Kind to weekdays")]
    [InlineData("Feed:Kind=file", "--prices")]
    [InlineData("Feed:Kind=yahoo", "needs Tickers")]
    [InlineData("Tickers=A,a", "more than once")]
    [InlineData("Tickers=BRK-B,BRK.B", "BRK-B = BRK.B more than once")]
    [InlineData("Notify:0:Kind=slack", "needs both a Kind and a Url")]
    [InlineData("Web:Url=http://0.0.0.0:5080", "Set Web:Token")]
    [InlineData("Portfolios:a:Store=other.db", "set it outside Portfolios")]
    [InlineData("Store=mysql://host/db", "postgresql://")]
    public void A_bad_setting_is_named_with_its_fix(string assignment, string expected) => Assert.Contains(expected, Refusal(assignment), StringComparison.Ordinal);

    [Theory]
    [InlineData("Strategy:MaxWeight=0.4", "80%")]
    [InlineData("Strategy:Bounds:AMZM:Max=0.1", "Did you mean AMZN?")]
    [InlineData("Strategy:Groups:oil:Max=0.1", "has no Tickers")]
    public void Limits_that_no_prices_could_satisfy_are_bad_settings(string assignment, string expected) =>
        Assert.Contains(expected, Refusal("Tickers=AMZN,CVX", assignment), StringComparison.Ordinal);

    [Fact]
    public void All_bad_settings_are_reported_together_each_with_its_source()
    {
        File("""{ "Acount": {}, "Strategy": { "Window": 1 } }""");
        workspace.Environment["Drmv__Account__Fill"] = "noon";

        var message = Refusal("Strategy:Gamma=-1");

        Assert.StartsWith("4 settings", message, StringComparison.Ordinal);
        Assert.All(["appsettings.json: Acount", "the environment: Account:Fill", "the command line: Strategy:Gamma"], part => Assert.Contains(part, message, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("[]", "one JSON object")]
    [InlineData("""{ "Drmv": { "Strategy:Gamma": 1 } }""", "each section is an object")]
    [InlineData("{\n\"Drmv\": { \"Store\" \"x\" } }", "line 2")]
    [InlineData("""{ "Strategy": {} }""", "Settings go inside")]
    [InlineData("""{ "Drmv": { "Store": "a", "store": "b" } }""", "set twice")]
    [InlineData("""{ "Drmv": { "Feed": { "Kind": "demo", "Path": "p.csv" } } }""", "Set Feed:Kind to file")]
    public void A_bad_file_is_named_with_its_fix(string text, string expected)
    {
        workspace.Folder.Write("appsettings.json", text);

        Assert.Contains(expected, Refusal(), StringComparison.Ordinal);
    }

    [Fact]
    public void Secrets_reach_neither_an_error_nor_the_effective_settings()
    {
        var effective = workspace.Settings("Feed:ApiKey=hush", "Notify:0:Kind=slack", "Notify:0:Url=http://127.0.0.1/hush").OnePortfolio().Effective;

        Assert.DoesNotContain("hush", effective.ToJsonString(), StringComparison.Ordinal);
        Assert.DoesNotContain("hush", Refusal("Notify:0:Url=hooks/hush", "Store=mysql://me:hush@host"), StringComparison.Ordinal);
    }

    public void Dispose() => workspace.Dispose();

    private void File(string settings) => workspace.Folder.Write("appsettings.json", $$"""{ "Drmv": {{settings}} }""");

    private string Refusal(params string[] assignments)
    {
        var error = Assert.Throws<DrmvException>(() => workspace.Settings(assignments));
        Assert.Equal(ExitCode.BadUsage, error.Code);
        return error.Message;
    }
}
