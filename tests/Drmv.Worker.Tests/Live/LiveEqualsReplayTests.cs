using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Live;

public sealed class LiveEqualsReplayTests
{
    /// <summary>Each live week gets a new download, whose history the vendor has rescaled for the splits and dividends so far.</summary>
    [Theory]
    [InlineData("fractional", "close")]
    [InlineData("fractional", "next-open")]
    [InlineData("whole", "close")]
    [InlineData("whole", "next-open")]
    public async Task Across_splits_and_dividends(string shares, string fill)
    {
        var sessions = Sessions(16);
        var market = new TestMarket
        {
            ["A"] = TradedStock.Walk(1, sessions, new() { [Monday(10)] = 1.5, [Monday(12).AddDays(2)] = 0.4 }, new() { [Monday(11)] = 4 }),
            ["B"] = TradedStock.Walk(2, sessions, new() { [Friday(13)] = 2 }, new() { [Monday(14).AddDays(3)] = 1.5 }),
            ["C"] = TradedStock.Walk(3, sessions),
        };

        await AssertLiveEqualsReplayAsync(market, 16, $"--set Strategy:Bootstrap:Scale=9 --set Account:Shares={shares} --set Account:Fill={fill}");
    }

    [Theory]
    [InlineData(1, "--set Account:Fill=close")]
    [InlineData(2, "--set Account:Fill=next-open")]
    [InlineData(3, "--set Account:Fill=next-open --set Account:Contribution=700 --set Account:ContributionWeeks=3")]
    [InlineData(4, "--preset guarded --risk-free rates.csv --members members.csv")]
    [InlineData(5, "--preset guarded --set RiskFree:Ticker=D")]
    public Task Across_halts_gaps_and_bad_opens(int seed, string settings) =>
        AssertLiveEqualsReplayAsync(Messy(22, seed), 22, $"--set Strategy:Bootstrap:Scale=9 {settings}");

    [Theory]
    [InlineData(6, "fractional", "close", "Commission=5")]
    [InlineData(7, "whole", "next-open", "Commission=5")]
    [InlineData(8, "fractional", "next-open", "DriftBand=0.05")]
    [InlineData(9, "whole", "close", "DriftBand=0.05")]
    [InlineData(10, "fractional", "close", "BuyOnly=true")]
    [InlineData(11, "whole", "next-open", "BuyOnly=true")]
    [InlineData(12, "fractional", "next-open", "CashReserve=5000")]
    [InlineData(13, "whole", "close", "CashReserve=5000")]
    public Task With_contributions_and_each_trade_term(int seed, string shares, string fill, string term) => AssertLiveEqualsReplayAsync(
        Messy(16, seed),
        16,
        $"--set Strategy:Bootstrap:Scale=9 --set Account:Shares={shares} --set Account:Fill={fill} --set Account:{term} "
        + "--set Account:Contribution=700 --set Account:ContributionWeeks=2");

    [Fact]
    public async Task Holding_one_stock_with_dividends_reinvested_tracks_its_adjusted_close()
    {
        using var workspace = new Workspace();
        await using var server = await new TestMarket().ServeAsync(workspace);
        var recorded = VendorReply.Recorded("yahoo-msft-daily-dividends.json");
        server.Intercept = _ => recorded;
        const string Source = "--feed yahoo --tickers MSFT --to 2022-01-28";

        var backtest = await workspace.JsonAsync($"backtest {Source} --model equal --window 2 --cost-bps 0 --out replay");
        var weeks = (await workspace.RunAsync($"prices {Source} --csv")).Succeeded().Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        double Close(string row) => double.Parse(row.Split(',')[1], provider: null);
        Assert.Equal(1, (double)backtest["results"]![0]!["finalWealth"]! / (Close(weeks[^1]) / Close(weeks[3])), tolerance: 0.001);

        // The first purchase, and one for each dividend that came after it.
        Assert.Equal(1 + 3, File.ReadAllLines(workspace.Folder.PathOf("replay/equal-fills.csv")).Length - 1);
    }

    private static async Task AssertLiveEqualsReplayAsync(TestMarket market, int weeks, string moreSettings)
    {
        using var workspace = new Workspace(EveningOf(Friday(8)));
        await using var server = await market.ServeAsync(workspace);
        var settings = $"--feed tiingo --window 8 {moreSettings}";
        workspace.Folder.Write("rates.csv", $"observation_date,DTB3\n{Monday(0):O},5.2\n{Monday(9):O},19\n{Monday(15):O},4.1\n");
        workspace.Folder.Write("members.csv", $"ticker,start_date,end_date\nA,2020-01-02,{Monday(14):O}\nB,{Monday(12):O},\nC,2020-01-02,\nX,2020-01-02,\n");

        foreach (var session in Sessions(weeks).Where(day => day >= Friday(8) && day.DayOfWeek is DayOfWeek.Friday or DayOfWeek.Tuesday))
        {
            server.Today = session;

            // A ticker with no close for the week's last session holds a live run back for 48 hours.
            workspace.Clock.SetUtcNow(EveningOf(session).AddHours(session.DayOfWeek == DayOfWeek.Friday ? 48 : 0));
            await workspace.JsonAsync($"rebalance {settings}");
        }

        await workspace.JsonAsync($"backtest --from {Friday(9):O} --out replay {settings}");

        foreach (var table in (string[])["equity", "fills"])
        {
            Assert.Equal(File.ReadAllText(workspace.Folder.PathOf($"replay/drmv-{table}.csv")), (await workspace.RunAsync($"export {table}")).Succeeded().Out);
        }

        // A rescaled price rounds differently in its last bit, and so do the returns behind the weights.
        var replayed = File.ReadLines(workspace.Folder.PathOf("replay/drmv-decisions.csv")).Skip(1).Select(row => double.Parse(row.Split(',')[3], provider: null));
        var live = (await workspace.JsonAsync("export decisions"))["decisions"]!.AsArray().Select(row => (double)row!["weight"]!);
        Assert.Equal(replayed, live, (first, second) => Math.Abs(first - second) < 1e-12);
        (await workspace.RunAsync("verify")).Succeeded();
    }
}
