using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Commands;

/// <summary>Each mistake gets its exit code and a message, and the store stays as it was.</summary>
public sealed class BadInputTests : IDisposable
{
    private readonly Workspace workspace = new(EveningOf(Friday(29)));

    [Theory]
    [InlineData("rebalance --prices nowhere.csv", 3, "nowhere.csv")]
    [InlineData("rebalance --prices empty.csv", 3, "empty.csv")]
    [InlineData("rebalance --prices good.csv --tickers A,TYPO", 3, "no ticker TYPO")]
    [InlineData("rebalance --prices good.csv --window 100", 3, "Too little history")]
    [InlineData("rebalance --prices word.csv", 3, "twelve")]
    [InlineData("rebalance --prices negative.csv", 3, "2024-10-25")]
    [InlineData("rebalance --prices old.csv", 3, "stale")]
    [InlineData("rebalance --prices good.csv --set Strategy:Windw=5", 2, "Did you mean Strategy:Window?")]
    [InlineData("rebalance --prices good.csv --set Schedule:Cron=weekly", 2, "Schedule:Cron")]
    [InlineData("rebalance --prices good.csv --set Strategy:MaxWeight=0.25", 2, "75%")]
    [InlineData("rebalance --prices good.csv --set Account:Fill=next-open", 3, "no daily opens")]
    [InlineData("rebalance --prices good.csv --as-of 2024-10-11", 2, "The past is never traded")]
    [InlineData("rebalance", 2, "The two never mix")]
    [InlineData("rebalance --config nowhere.json", 2, "no settings file")]
    [InlineData("rebalance --portfolio other", 2, "takes one of: default")]
    [InlineData("rebalance --dry-rum", 2, "Did you mean --dry-run?")]
    [InlineData("rebalanse", 2, "Did you mean rebalance?")]
    [InlineData("rebalance --form 2024-01-05", 2, "no option --form. See")]
    [InlineData("backtest --form 2024-01-05", 2, "Did you mean --from?")]
    [InlineData("backtest --start 2024-01-05", 2, "no option --start. See")]
    [InlineData("allocate --from 2024-01-05", 2, "It belongs to: backtest, sweep, prices.")]
    [InlineData("allocate --max-weight 0.2", 2, "Did you mean --set Strategy:MaxWeight=VALUE?")]
    [InlineData("allocate --balanced", 2, "Did you mean --preset balanced?")]
    [InlineData("allocate —preset balanced", 2, "Did you mean --preset?")]
    [InlineData("allocate A,B", 2, "A value goes after its option")]
    [InlineData("allocate --set Strategy:Gamma 0.125", 2, "one KEY=VALUE")]
    [InlineData("help", 2, "Did you mean --help?")]
    [InlineData("version", 2, "Did you mean --version?")]
    [InlineData("buy", 2, "no command \"buy\". See")]
    [InlineData("backtest --compare paper,balanced", 2, "drmv sweep --vary Preset=paper,balanced")]
    [InlineData("backtest --risk-free 4%", 2, "--set RiskFreeRate=0.04")]
    [InlineData("rebalance good.csv", 2, "as in --prices FILE")]
    [InlineData("rebalance --tickers A BRK.B", 2, "as in --tickers A,B")]
    [InlineData("export", 2, "needs one of decisions, equity, fills")]
    [InlineData("deposit", 2, "drmv deposit needs <amount>")]
    [InlineData("deposit 1,000", 2, "no other marks")]
    [InlineData("deposit 0", 2, "above 0")]
    [InlineData("deposit -5", 2, "above 0")]
    [InlineData("withdraw 1000000", 2, "more than the account has")]
    [InlineData("export everything", 2, "decisions")]
    public async Task A_mistake_is_explained_and_stores_nothing(string command, int exitCode, string message)
    {
        var prices = Walks(3, 30).ToCsv();
        var lastRow = prices.LastIndexOf("2024-10-25", StringComparison.Ordinal);
        workspace.Folder.Write("good.csv", prices);
        workspace.Folder.Write("empty.csv", "");
        workspace.Folder.Write("old.csv", prices[..lastRow]);
        workspace.Folder.Write("word.csv", $"{prices[..lastRow]}2024-10-25,100,twelve,100\n");
        workspace.Folder.Write("negative.csv", $"{prices[..lastRow]}2024-10-25,100,-100,100\n");
        (await workspace.RunAsync($"rebalance --prices good.csv --as-of {Friday(28):O}")).Succeeded();
        var before = File.ReadAllBytes(workspace.Folder.PathOf("drmv.db"));

        var run = (await workspace.RunAsync(command)).Failed(exitCode, message);

        Assert.Empty(run.Out);
        Assert.Equal(before, File.ReadAllBytes(workspace.Folder.PathOf("drmv.db")));
    }

    [Theory]
    [InlineData(401, """{"detail":"Invalid token."}""", 2, "Feed:ApiKey")]
    [InlineData(404, """{"detail":"Error: Ticker 'A' not found"}""", 3, "Check the spelling")]
    [InlineData(429, "Too Many Requests", 5, "limit")]
    [InlineData(503, "Down", 5, "503")]
    public async Task Each_failure_of_a_feed_has_its_exit_code_and_shows_no_key(int status, string body, int exitCode, string message)
    {
        await using var server = await Walks(1, 30).ServeAsync(workspace);
        server.Intercept = _ => VendorReply.Text(status, status == 404 ? body : $"{body} {VendorServer.ApiKey}");

        // The built program, because retries wait on the clock.
        var run = (await workspace.RunProgramAsync($"rebalance --feed tiingo --as-of {Friday(29):O}")).Failed(exitCode, message);

        Assert.DoesNotContain(VendorServer.ApiKey, run.Error, StringComparison.Ordinal);
        Assert.False(File.Exists(workspace.Folder.PathOf("drmv.db")));
    }

    [Fact]
    public async Task A_week_that_the_demo_decided_is_no_answer_for_real_prices()
    {
        workspace.Folder.Write("good.csv", Walks(3, 30).ToCsv());
        (await workspace.RunAsync("rebalance")).Succeeded();

        Assert.Empty((await workspace.RunAsync("rebalance --prices good.csv")).Failed(2, "The two never mix", "another --store").Out);
    }

    [Fact]
    public async Task A_report_before_any_account_points_to_the_backtest() =>
        Assert.Contains("drmv backtest --report", (await workspace.RunAsync("report report.html")).Succeeded().Error, StringComparison.Ordinal);

    [Fact]
    public async Task An_empty_value_after_prices_does_not_select_the_demo() => (await workspace.RunAsync("allocate --prices", "")).Failed(2, "--prices is empty");

    [Fact]
    public async Task A_full_disk_under_an_output_file_is_explained()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "Needs Linux's /dev/full.");
        File.CreateSymbolicLink(workspace.Folder.PathOf("report.html"), "/dev/full");

        (await workspace.RunAsync("report report.html")).Failed(2, "cannot be written");
    }

    public void Dispose() => workspace.Dispose();
}
