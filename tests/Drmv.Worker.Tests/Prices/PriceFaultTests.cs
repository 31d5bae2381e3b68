using System.Text.Json.Nodes;

namespace Drmv.Worker.Tests.Prices;

/// <summary>Made-up price files in the layouts of real services, and faulty feeds, through the program.</summary>
public sealed class PriceFaultTests : IDisposable
{
    private const string Plain = "--model equal --cost-bps 0";

    private readonly Workspace workspace = new(new DateTimeOffset(2026, 12, 19, 12, 0, 0, TimeSpan.Zero));

    [Theory]
    [InlineData("split-clean", false)]
    [InlineData("split-four-for-three", true)]
    [InlineData("split-one-for-ten", true)]
    public async Task A_file_s_own_split_is_applied_and_named(string folder, bool isRepaired)
    {
        var run = (await workspace.RunAsync($"backtest {Plain} --json --prices", PathOf(folder))).Succeeded();

        Assert.Equal(0.9851, (double)run.Json["results"]![0]!["finalWealth"]!, 5e-5);
        Assert.Equal(isRepaired, run.Error.Contains("on 2026-12-09, at a", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("crsp-one-stock.csv", "", "10001 100")]
    [InlineData("crsp-with-names.csv", "", "10001 100; 10002 50")]
    [InlineData("with-yields.csv", "", "AAA 100; BBB 50")]
    [InlineData("klines.csv", "", "klines 100")]
    [InlineData("tradingview-from-1969.csv", "", "tradingview-from 129")]
    [InlineData("bloomberg-two-fields.xlsx", "", "AAA US Equity 100; BBB US Equity 50")]
    [InlineData("bloomberg-two-fields.xlsx", "AAA,BBB", "AAA 100; BBB 50")]
    [InlineData("named-by-vendor", "AAA,BBB,CCC", "AAA 100; BBB 50; CCC 150")]
    [InlineData("named-by-vendor", "BBB - Sheet1", "BBB - Sheet1 50")]
    public async Task Only_the_prices_are_read(string file, string tickers, string lastCloses)
    {
        var read = await workspace.JsonAsync("prices --prices", [PathOf(file), .. tickers.Length > 0 ? (string[])["--tickers", tickers] : []]);

        Assert.Equal(lastCloses, string.Join("; ", read["tickers"]!.AsArray().Select(asset => $"{asset!["ticker"]} {asset["lastClose"]}")));
    }

    [Fact]
    public async Task Columns_that_are_left_out_are_named_with_the_setting_that_keeps_them()
    {
        var warning = (string)Assert.Single((await workspace.JsonAsync("prices --prices", PathOf("with-yields.csv")))["warnings"]!.AsArray())!;
        var kept = await workspace.JsonAsync("prices --set Feed:Layout=wide --prices", PathOf("with-yields.csv"));

        Assert.Matches("'AAA Dividend Yield', 'BBB Dividend Yield'.*Feed:Layout", warning);
        Assert.Equal(4, kept["tickers"]!.AsArray().Count);
    }

    [Fact]
    public async Task An_unknown_ticker_s_error_lists_what_there_is() =>
        (await workspace.RunAsync("prices --tickers DDD --prices", PathOf("named-by-vendor"))).Failed(3, "DDD", "BBB - Sheet1");

    [Fact]
    public async Task Returns_are_read_where_the_setting_says_so_and_give_the_prices_allocation()
    {
        (await workspace.RunAsync("allocate --prices", PathOf("returns.csv"))).Failed(3, "Feed:Returns");

        var fromReturns = await workspace.JsonAsync("allocate --set Feed:Returns=fractions --prices", PathOf("returns.csv"));
        var fromPrices = await workspace.JsonAsync("allocate --prices", PathOf("with-yields.csv"));

        Assert.Equal((double)fromPrices["weights"]!["AAA"]!, (double)fromReturns["weights"]!["AAA"]!, 1e-3);
    }

    [Fact]
    public async Task A_Friday_that_the_feed_drops_for_every_ticker_is_waited_for_and_then_warned_of()
    {
        var (market, friday) = (TestMarket.Walks(2, 31), TestMarket.Friday(30));
        foreach (var (ticker, stock) in market.ToList())
        {
            market[ticker] = stock with { Days = [.. stock.Days.Where(day => day.Date != friday)] };
        }

        using var live = new Workspace(TestMarket.EveningOf(friday));
        await using var server = await market.ServeAsync(live);

        (await live.RunAsync("rebalance --feed yahoo")).Failed(3, $"{friday:O}", "Try again later");
        live.Clock.Advance(TimeSpan.FromHours(44));
        var late = (await live.RunAsync("rebalance --feed yahoo --json")).Succeeded();

        Assert.Contains($"The calendar ends a week on {friday:O}", late.Error, StringComparison.Ordinal);
        Assert.Contains("\"decided\"", late.Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_replay_warns_of_such_a_Friday_and_no_ticker_gets_a_finding()
    {
        var friday = TestMarket.Friday(28);
        var rows = TestMarket.Walks(2, 31).ToCsv().Split('\n').Where(row => !row.StartsWith($"{friday:O}", StringComparison.Ordinal));
        workspace.Folder.Write("prices.csv", string.Join('\n', rows));

        var replay = (await workspace.RunAsync("backtest --prices prices.csv")).Succeeded();
        var read = await workspace.JsonAsync("prices --prices prices.csv");

        Assert.Contains($"The calendar ends a week on {friday:O}", replay.Error, StringComparison.Ordinal);
        Assert.All(read["tickers"]!.AsArray(), asset => Assert.Empty(asset!["findings"]!.AsArray()));
    }

    [Theory]
    [InlineData("Date,Close,Stock Splits", "{0:O},{1},{2}", 0)]
    [InlineData("date,close,adjClose,divCash,splitFactor", "{0:O},{1},{1},0,{2}", 1)]
    public async Task A_split_that_a_file_records_after_its_week_was_decided_puts_the_account_right(string header, string row, int noSplit)
    {
        var (jump, recorded) = (TestMarket.Friday(28).AddDays(-1), TestMarket.Monday(29));
        async Task<JsonNode> RebalanceAsync(int week)
        {
            var rows = TestMarket.Sessions(week + 1).Select(day => string.Format(
                System.Globalization.CultureInfo.InvariantCulture, row, day, (day < jump ? 5 : 1) * (100 + (day.DayOfWeek == DayOfWeek.Friday ? 0 : 1)), day == recorded ? 5 : noSplit));
            workspace.Folder.Write("A.csv", string.Join('\n', rows.Prepend(header)) + "\n");
            await workspace.JsonAsync($"rebalance {Plain} --set Feed:SteadyPrices=A --prices A.csv --as-of {TestMarket.Friday(week):O}");
            return (await workspace.JsonAsync("status --prices A.csv"))["portfolios"]![0]!["equity"]!;
        }

        Assert.Equal([100_000, 20_000, 100_000], [(decimal)await RebalanceAsync(27), (decimal)await RebalanceAsync(28), (decimal)await RebalanceAsync(29)]);
        (await workspace.RunAsync("verify --prices A.csv")).Succeeded();
    }

    public void Dispose() => workspace.Dispose();

    private static string PathOf(string file) => Path.Combine(Repository.Root, "tests", "Drmv.Worker.Tests", "Prices", "Cases", file);
}
