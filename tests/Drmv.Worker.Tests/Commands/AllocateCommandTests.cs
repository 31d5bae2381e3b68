using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Commands;

public sealed class AllocateCommandTests : IDisposable
{
    private const string Plain = "allocate --prices flat.csv --window 2 --model equal --cost-bps 0 --holdings held.csv";

    private readonly Workspace workspace = new();

    public AllocateCommandTests() =>
        workspace.Folder.Write("flat.csv", new TestMarket { ["A"] = Weekly(10, 11, 10), ["B"] = Weekly(50, 51, 50) }.ToCsv());

    [Fact]
    public async Task The_same_prices_through_each_feed_and_a_file_give_the_same_allocation()
    {
        var market = Walks(3, 30);
        market["BRK-B"] = TradedStock.Walk(7, Sessions(30), new() { [Monday(20)] = 1.25 }, new() { [Monday(24)] = 4 });
        await using var server = await market.ServeAsync(workspace);
        var command = $"allocate --as-of {Friday(29):O}";
        var expected = await workspace.JsonAsync(command, "--prices", workspace.Folder.Write("walks.csv", market.ToCsv()));

        foreach (var feed in (string[])["yahoo", "tiingo", "alpaca"])
        {
            var weights = (await workspace.JsonAsync($"{command} --feed {feed}"))["weights"]!.AsObject();
            Assert.Equal(4, weights.Count);
            Assert.All(weights, weight => Assert.Equal((double)expected["weights"]![weight.Key]!, (double)weight.Value!, tolerance: 1e-5));
        }
    }

    [Fact]
    public async Task Holdings_give_orders_and_other_positions_are_listed_and_left_alone()
    {
        workspace.Folder.Write("held.csv", "Symbol,Quantity\nA,150\nOTHER,7\n$CASH,500\n");

        var result = await workspace.JsonAsync(Plain);
        var csv = (await workspace.RunAsync($"{Plain} --csv")).Succeeded();

        Assert.Equal("ticker,side,quantity,price\nA,sell,50,10\nB,buy,20,50\n", csv.Out.ReplaceLineEndings("\n"));
        Assert.Equal("""{"ticker":"A","side":"sell","quantity":50,"price":10}""", result["orders"]![0]!.ToJsonString());
        Assert.Equal((0, "OTHER"), ((decimal)result["cashAfter"]!, (string)result["outside"]![0]!["ticker"]!));
        Assert.Contains("left alone: OTHER", csv.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Todays_holdings_and_their_orders_allow_for_a_split_since_the_weeks_close()
    {
        using var midweek = new Workspace(EveningOf(Monday(3).AddDays(1)));
        var market = new TestMarket
        {
            ["A"] = Weekly(100, 100, 100, 25) with { Splits = new() { [Monday(3)] = 4 } },
            ["B"] = Weekly(5, 5, 5, 50) with { Splits = new() { [Monday(3)] = 0.1 } },
        };
        await using var server = await market.ServeAsync(midweek);
        midweek.Folder.Write("held.csv", "Symbol,Quantity\nA,400\n");

        var run = (await midweek.RunAsync("allocate --feed tiingo --window 2 --model equal --cost-bps 0 --holdings held.csv --csv")).Succeeded();

        Assert.EndsWith("\nA,sell,200,25\nB,buy,100,50\n", run.Out.ReplaceLineEndings("\n"), StringComparison.Ordinal);
        Assert.Contains("A split on 2024-04-22", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Symbol,Quantity,Market Value\nA,400,1000\n", "", "400 shares come to 4,000.00")]
    [InlineData("Symbol,Quantity\nA,400\n", "--as-of 2024-04-19", "priced at adjusted closes")]
    public async Task Orders_at_doubtful_prices_come_with_a_warning(string holdings, string options, string warning)
    {
        workspace.Folder.Write("held.csv", holdings);

        Assert.Contains(warning, (await workspace.RunAsync($"{Plain} {options}")).Succeeded().Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("allocate --csv", "Left out (less history than the window): NEW.")]
    [InlineData("backtest --json", "Left out of every decision, for want of a full window: NEW.")]
    public async Task What_is_left_out_is_named_where_the_output_has_no_place_for_it(string command, string warning)
    {
        workspace.Folder.Write("young.csv", new TestMarket { ["A"] = Weekly(10, 11, 10, 12), ["NEW"] = Weekly(double.NaN, double.NaN, 5, 6) }.ToCsv());

        Assert.Contains(warning, (await workspace.RunAsync($"{command} --prices young.csv --window 2")).Succeeded().Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_turnover_cap_starts_from_the_holdings()
    {
        workspace.Folder.Write("held.csv", "Symbol,Quantity\nA,100\n");

        var result = await workspace.JsonAsync("allocate --prices flat.csv --window 2 --theta 1 --holdings held.csv --set Strategy:MaxTurnover=0.1");

        Assert.Equal(0.9, (double)result["weights"]!["A"]!, tolerance: 1e-8);
    }

    [Fact]
    public async Task With_several_accounts_in_a_file_the_user_picks_one()
    {
        workspace.Folder.Write("held.csv", "Account,Symbol,Quantity\nPension,A,100\nSavings,B,100\n");

        (await workspace.RunAsync(Plain)).Failed(2, "--account", "Pension", "Savings");
        Assert.Equal("B", (string)(await workspace.JsonAsync($"{Plain} --account sav"))["orders"]![0]!["ticker"]!);
    }

    [Fact]
    public async Task A_brokers_export_with_values_and_no_quantities_gives_orders()
    {
        var result = await workspace.JsonAsync(
            "allocate --tickers GLD,TLT --model equal --cost-bps 0 --account U22222222",
            "--prices", Repository.Shared("prices/etf-weekly.csv"), "--holdings", Repository.Shared("as-saved/positions-ibkr-flex-sample.csv"));

        // 1,000 of GLD and 500 in cash.
        var values = result["orders"]!.AsArray().Select(order => ((string)order!["side"]!, Math.Round((decimal)order["quantity"]! * (decimal)order["price"]!, 2)));
        Assert.Equal([("sell", 250), ("buy", 750)], values);
    }

    [Fact]
    public async Task The_floor_form_reports_its_gamma_or_the_best_reachable_floor()
    {
        var best = -(double)(await workspace.JsonAsync("allocate --gamma 0"))["objective"]!;

        var near = await workspace.JsonAsync($"allocate --set Strategy:ReturnFloor={best - 1e-4}");
        var penalised = await workspace.JsonAsync($"allocate --gamma {near["impliedGamma"]}");

        Assert.Equal(best - 1e-4, (double)near["worstCaseReturn"]!, tolerance: 1e-8);
        Assert.Equal((double)penalised["std"]!, (double)near["std"]!, tolerance: 1e-6);
        (await workspace.RunAsync($"allocate --set Strategy:ReturnFloor={best + 1e-4}")).Failed(4, "Strategy:ReturnFloor");
    }

    [Theory]
    [InlineData("min-variance", "ReturnFloor", true)]
    [InlineData("equal", "MaxWeight", true)]
    [InlineData("min-variance", "MaxWeight", false)]
    public async Task A_limit_that_the_model_does_not_take_is_pointed_out(string model, string limit, bool isUnused)
    {
        var run = (await workspace.RunAsync($"allocate --model {model} --set Strategy:{limit}=0.5")).Succeeded();

        Assert.Equal(isUnused ? $"warning: The model {model} does not use Strategy:{limit}." : "", run.Error.Trim());
    }

    [Fact]
    public async Task Old_prices_give_their_last_week_with_a_warning_and_nothing_is_stored()
    {
        var run = (await workspace.RunAsync("allocate --prices flat.csv --window 2 --json")).Succeeded();

        Assert.Equal("2024-04-19", (string)run.Json["asOf"]!);
        Assert.Contains("The latest closed week is 2025-01-03", run.Error, StringComparison.Ordinal);
        Assert.Equal(["flat.csv"], Directory.GetFileSystemEntries(workspace.Folder.Path).Select(Path.GetFileName));
    }

    [Theory]
    [InlineData("2020-04-09", "2020-04-10")]
    [InlineData("2020-04-08", "2020-04-03")]
    [InlineData("2020-04-19", "2020-04-17")]
    public async Task As_of_means_the_latest_week_whose_last_session_is_on_or_before_the_date(string date, string week) =>
        Assert.Equal(week, (string)(await workspace.JsonAsync($"allocate --as-of {date}"))["asOf"]!);

    [Fact]
    public async Task A_ticker_that_looks_like_markup_or_a_formula_stays_text()
    {
        workspace.Folder.Write("odd.csv", new TestMarket { ["=1+1"] = Weekly(10, 11, 10), ["[red]x"] = Weekly(50, 51, 50) }.ToCsv());
        const string Command = "allocate --prices odd.csv --window 2 --model equal";

        Assert.Contains("[red]x", (await workspace.RunAsync(Command)).Succeeded().Out, StringComparison.Ordinal);
        Assert.Contains("\n'=1+1,0.5", (await workspace.RunAsync($"{Command} --csv")).Succeeded().Out, StringComparison.Ordinal);
        Assert.StartsWith("Date,'=1+1,", (await workspace.RunAsync("prices --prices odd.csv --csv")).Succeeded().Out, StringComparison.Ordinal);
    }

    public void Dispose() => workspace.Dispose();
}
