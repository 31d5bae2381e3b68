using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Live;

public sealed class RebalancerTests : IDisposable
{
    private readonly Workspace workspace = new(EveningOf(Friday(4)));

    [Fact]
    public async Task A_week_is_decided_once_and_running_it_again_changes_nothing()
    {
        var first = (await workspace.JsonAsync("rebalance"))["portfolios"]![0]!;
        var status = await workspace.JsonAsync("status");
        var second = (await workspace.JsonAsync("rebalance --gamma 5 --cash 1"))["portfolios"]![0]!;

        Assert.Equal(("decided", "already-decided", false), ((string)first["status"]!, (string)second["status"]!, (bool)first["late"]!));
        Assert.Equal(first["allocation"]!.ToJsonString(), second["allocation"]!.ToJsonString());
        Assert.Equal(first["orders"]!.ToJsonString(), second["orders"]!.ToJsonString());
        Assert.Equal(status.ToJsonString(), (await workspace.JsonAsync("status")).ToJsonString());
    }

    [Fact]
    public async Task A_dry_run_and_a_look_at_the_status_create_no_store()
    {
        Assert.Equal("decided", await StatusOfAsync("rebalance --dry-run"));
        Assert.Null((await workspace.JsonAsync("status"))["portfolios"]![0]!["asOf"]);
        Assert.Empty(Directory.GetFileSystemEntries(workspace.Folder.Path));
    }

    [Fact]
    public async Task Missed_weeks_are_valued_but_never_traded_and_the_latest_is_late()
    {
        await workspace.JsonAsync("rebalance");
        workspace.Clock.SetUtcNow(EveningOf(Monday(8).AddDays(1)));

        var latest = (await workspace.JsonAsync("rebalance"))["portfolios"]![0]!;

        Assert.True((bool)latest["late"]!);
        Assert.Equal(["decided", "missed", "missed", "decided"], await ColumnAsync("equity", "status"));
        Assert.Equal(4, (await ColumnAsync("equity", "equity")).Distinct().Count());
        Assert.Equal([$"{Friday(4):O}", $"{Friday(7):O}"], (await ColumnAsync("fills", "date")).Distinct());
        Assert.Equal("already-decided", await StatusOfAsync($"rebalance --as-of {Friday(4):O}"));
        (await workspace.RunAsync($"rebalance --as-of {Friday(5):O}")).Failed(2, "never traded");
    }

    [Fact]
    public async Task A_skipped_week_can_be_run_again_once_the_cause_is_mended()
    {
        var skipped = (await workspace.RunAsync("rebalance --set Strategy:ReturnFloor=0.5 --json")).Failed(4, "skipped", "ReturnFloor");
        (await workspace.RunAsync("rebalance --set Strategy:ReturnFloor=0.5")).Failed(4, "skipped");
        Assert.Equal(["skipped"], await ColumnAsync("equity", "status"));

        Assert.Equal("skipped", (string)skipped.Json["portfolios"]![0]!["status"]!);
        Assert.Equal("decided", await StatusOfAsync("rebalance"));
        Assert.Equal(["decided"], await ColumnAsync("equity", "status"));
    }

    [Fact]
    public async Task A_week_between_decisions_is_an_off_week()
    {
        await workspace.JsonAsync("rebalance");
        workspace.Clock.Advance(TimeSpan.FromDays(7));

        Assert.Equal("off-week", await StatusOfAsync("rebalance --set Strategy:RebalanceWeeks=2"));
    }

    [Fact]
    public async Task Waiting_orders_show_in_the_status_and_any_rebalance_settles_them_once()
    {
        workspace.Environment["Drmv__Account__Fill"] = "next-open";
        var orders = (await workspace.JsonAsync("rebalance"))["portfolios"]![0]!["orders"]!.AsArray();
        await workspace.JsonAsync("rebalance");
        var waiting = (await workspace.JsonAsync("status"))["portfolios"]![0]!;

        workspace.Clock.SetUtcNow(EveningOf(Monday(5)));
        await workspace.JsonAsync($"rebalance --as-of {Friday(4):O}");
        Assert.Empty(await ColumnAsync("fills", "date"));
        await workspace.JsonAsync("rebalance");
        await workspace.JsonAsync("rebalance");

        Assert.Equal((orders.ToJsonString(), 100_000), (waiting["waitingOrders"]!.ToJsonString(), (decimal)waiting["cash"]!));
        Assert.Equal(Enumerable.Repeat($"{Monday(5):O}", orders.Count), await ColumnAsync("fills", "date"));
    }

    [Fact]
    public async Task One_portfolio_that_fails_does_not_stop_the_others()
    {
        workspace.Folder.Write("appsettings.json", """{ "Drmv": { "Portfolios": { "broken": { "Tickers": ["NOPE"] }, "fine": {} } } }""");

        var run = (await workspace.RunAsync("rebalance --json")).Failed(3, "broken: ", "NOPE");

        Assert.Equal(("fine", "broken"), ((string)run.Json["portfolios"]![0]!["name"]!, (string)run.Json["failures"]![0]!["name"]!));
        Assert.Equal("already-decided", await StatusOfAsync("rebalance --portfolio fine"));
        (await workspace.RunAsync("export equity")).Failed(2, "--portfolio");
    }

    [Fact]
    public async Task Tickers_that_portfolios_share_are_fetched_once()
    {
        await using var server = await Walks(3, 5).ServeAsync(workspace);
        workspace.Folder.Write("appsettings.json", """{ "Drmv": { "Portfolios": { "a": { "Strategy": { "Window": 2 } }, "b": { "Strategy": { "Window": 4 } } } } }""");

        await workspace.JsonAsync("rebalance --feed yahoo");

        Assert.Equal(3, server.Requests.Count);
    }

    [Fact]
    public async Task A_held_stock_that_now_answers_404_is_frozen_and_then_cash()
    {
        await using var server = await Walks(2, 9).ServeAsync(workspace);
        const string Rebalance = "rebalance --feed yahoo --window 4 --model equal";
        server.Today = Friday(4);
        await workspace.JsonAsync(Rebalance);
        server.Listings.TryRemove("B", out _);

        var warnings = new List<string>();
        for (var week = 5; week <= 8; week++)
        {
            server.Today = Friday(week);
            workspace.Clock.SetUtcNow(EveningOf(Friday(week)));
            warnings.Add((await workspace.RunAsync(Rebalance)).Succeeded().Error);
        }

        Assert.All(warnings[..3], warning => Assert.Contains("B has had no price since 2024-05-03, so it is frozen", warning, StringComparison.Ordinal));
        Assert.Contains("became cash", warnings[3], StringComparison.Ordinal);
        Assert.Equal(["A"], (await workspace.JsonAsync("status"))["portfolios"]![0]!["positions"]!.AsObject().Select(position => position.Key));
    }

    [Fact]
    public async Task Prices_that_start_after_the_last_valuation_are_refused_and_nothing_is_cashed_out()
    {
        var rows = Walks(2, 15).ToCsv().Split('\n');
        workspace.Folder.Write("all.csv", string.Join('\n', rows));
        workspace.Folder.Write("recent.csv", string.Join('\n', [rows[0], .. rows[^25..]]));
        await workspace.JsonAsync("rebalance --window 2 --prices all.csv");
        workspace.Clock.SetUtcNow(EveningOf(Friday(14)));

        (await workspace.RunAsync("rebalance --window 2 --prices recent.csv")).Failed(3, "for 2024-05-03, when the account last valued it");
    }

    [Fact]
    public async Task An_empty_answer_for_a_holding_is_stale_before_it_is_a_halt()
    {
        await using var server = await Walks(2, 6).ServeAsync(workspace);
        const string Rebalance = "rebalance --feed tiingo --window 4 --model equal";
        await workspace.JsonAsync(Rebalance);
        server.Intercept = request => request.Path.Contains("/B/", StringComparison.OrdinalIgnoreCase) ? VendorReply.Text(200, "[]") : null;

        workspace.Clock.SetUtcNow(EveningOf(Friday(5)));
        (await workspace.RunAsync(Rebalance)).Failed(3, "no prices at all for B");
        workspace.Clock.Advance(TimeSpan.FromDays(2));

        Assert.Contains("frozen", (await workspace.RunAsync(Rebalance)).Succeeded().Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Limits_that_a_vanished_column_puts_out_of_reach_skip_the_week()
    {
        var market = Walks(3, 6);
        const string Rebalance = "rebalance --prices p.csv --window 4 --set Strategy:MaxWeight=0.4";
        workspace.Folder.Write("p.csv", market.ToCsv());
        await workspace.JsonAsync(Rebalance);
        market.Remove("C");
        workspace.Folder.Write("p.csv", market.ToCsv());
        workspace.Clock.SetUtcNow(EveningOf(Friday(5)));

        (await workspace.RunAsync(Rebalance)).Failed(4, "skipped");
    }

    [Fact]
    public async Task Deposits_and_withdrawals_reach_the_stored_account()
    {
        (await workspace.RunAsync("deposit 100")).Failed(2, "no account yet");
        await workspace.JsonAsync("rebalance --cost-bps 0");

        var afterDeposit = await workspace.JsonAsync("deposit 500.50");
        var afterWithdrawal = await workspace.JsonAsync("withdraw 20500.50");
        workspace.Clock.Advance(TimeSpan.FromDays(7));
        var equity = (double)(await workspace.JsonAsync("rebalance --cost-bps 0"))["portfolios"]![0]!["equity"]!;
        var status = (await workspace.JsonAsync("status"))["portfolios"]![0]!;

        Assert.Equal(100_500.50, (double)afterDeposit["equity"]!, tolerance: 0.005);
        Assert.Equal(20_000, (double)afterWithdrawal["owed"]!, tolerance: 0.05);
        Assert.Equal(equity - (double)afterWithdrawal["owed"]!, (double)status["equity"]!, tolerance: 0.005);
        Assert.Equal(0, (double)status["owed"]!);
    }

    public void Dispose() => workspace.Dispose();

    private async Task<string> StatusOfAsync(string command) => (string)(await workspace.JsonAsync(command))["portfolios"]![0]!["status"]!;

    private async Task<List<string>> ColumnAsync(string table, string column) =>
        [.. (await workspace.JsonAsync($"export {table}"))[table]!.AsArray().Select(row => row![column]!.ToString())];
}
