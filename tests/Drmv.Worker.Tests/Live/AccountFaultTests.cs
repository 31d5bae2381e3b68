namespace Drmv.Worker.Tests.Live;

/// <summary>Made-up prices with a fault in them, from the command line to the store and <c>verify</c>.</summary>
public sealed class AccountFaultTests : IDisposable
{
    private const string Plain = "--model equal --cost-bps 0";

    private readonly Workspace workspace = new(new(2026, 12, 26, 12, 0, 0, TimeSpan.Zero));

    [Fact]
    public async Task A_corrected_close_mints_no_shares()
    {
        await RebalanceAsync("bad-close.csv", "2024-08-02");
        await RebalanceAsync("bad-close.csv", "2024-08-09");

        var corrected = await RebalanceAsync("corrected.csv", "2024-08-16");

        Assert.Equal(101_851, Math.Round((double)corrected.Json["portfolios"]![0]!["equity"]!));
        Assert.Contains("AAA on 2024-08-09 has been corrected from 138.97 to 106.9", corrected.Error, StringComparison.Ordinal);
        (await workspace.RunAsync("verify")).Succeeded();
    }

    [Fact]
    public async Task A_halted_asset_is_not_traded_at_an_old_price()
    {
        await RebalanceAsync("halted-midweek.csv", "2024-09-13");

        var week = (await RebalanceAsync("halted-midweek.csv", "2024-09-20")).Json["portfolios"]![0]!;

        Assert.Equal(["BBB", "CCC"], week["orders"]!.AsArray().Select(order => (string)order!["ticker"]!).Order());
    }

    [Theory]
    [InlineData("halt-3-weeks.csv")]
    [InlineData("halt-4-weeks.csv")]
    public async Task A_long_halt_erases_no_loss_live_or_replayed(string file)
    {
        var replayed = await workspace.JsonAsync($"backtest {Plain} --out replay --prices", PathOf(file));
        for (var week = new DateOnly(2024, 6, 14); week <= new DateOnly(2024, 11, 8); week = week.AddDays(7))
        {
            await RebalanceAsync(file, $"{week:O}");
        }

        Assert.InRange((double)replayed["results"]![0]!["finalWealth"]!, 0.73, 0.75);
        Assert.Equal(File.ReadAllText(workspace.Folder.PathOf("replay/equal-equity.csv")), (await workspace.RunAsync("export equity")).Out);
        (await workspace.RunAsync("verify")).Succeeded();
    }

    [Fact]
    public async Task An_order_is_not_filled_at_an_impossible_open_live_or_replayed()
    {
        const string NextOpen = "--set Account:Fill=next-open";
        await workspace.JsonAsync($"backtest {Plain} {NextOpen} --from 2024-09-13 --to 2024-09-27 --out replay --prices", PathOf("bad-open.csv"));
        var said = "";
        foreach (var day in (string[])["2024-09-06", "2024-09-13", "2024-09-16", "2024-09-17", "2024-09-20", "2024-09-27"])
        {
            said += (await RebalanceAsync("bad-open.csv", day, NextOpen)).Error;
        }

        var fills = (await workspace.RunAsync("export fills")).Out;
        Assert.Equal(File.ReadAllText(workspace.Folder.PathOf("replay/equal-fills.csv")), fills);
        Assert.Contains("2024-09-16,BBB", fills, StringComparison.Ordinal);
        Assert.DoesNotContain("2024-09-16,AAA", fills, StringComparison.Ordinal);
        Assert.Contains("AAA has an impossible open on 2024-09-16", said, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_impossible_open_does_not_stop_orders_from_holdings()
    {
        workspace.Folder.Write("held.csv", "Symbol,Quantity\nAAA,10\n$CASH,5000\n");

        var allocation = await workspace.JsonAsync($"allocate {Plain} --as-of 2024-09-20 --holdings held.csv --prices", PathOf("bad-open.csv"));

        Assert.Equal(3, allocation["orders"]!.AsArray().Count);
    }

    [Fact]
    public async Task A_dead_stock_with_a_padded_price_is_not_bought_unless_it_is_listed_as_steady()
    {
        var left = await workspace.JsonAsync("allocate --prices", PathOf("padded.csv"));
        var listed = await workspace.JsonAsync("allocate --set Feed:SteadyPrices=DEAD --prices", PathOf("padded.csv"));
        var closes = await workspace.RunAsync("prices --csv --prices", PathOf("padded.csv"));

        Assert.Null(left["weights"]!["DEAD"]);
        Assert.Contains("has not moved for eight weeks", (string)left["excluded"]![0]!["reason"]!, StringComparison.Ordinal);
        Assert.InRange((double)listed["weights"]!["DEAD"]!, 0.5, 0.6);
        Assert.Contains("2026-12-18,100,50,50", closes.Out, StringComparison.Ordinal);
    }

    public void Dispose() => workspace.Dispose();

    private static string PathOf(string file) => Path.Combine(Repository.Root, "tests", "Drmv.Worker.Tests", "Live", "Cases", file);

    private async Task<RunResult> RebalanceAsync(string file, string asOf, string more = "") =>
        (await workspace.RunAsync($"rebalance {Plain} {more} --as-of {asOf} --json --prices", PathOf(file))).Succeeded();
}
