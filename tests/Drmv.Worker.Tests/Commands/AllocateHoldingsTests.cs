using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Commands;

/// <summary>Orders from brokers' files, under equal weights, with closes of 100 and 50. In the text of a file, | stands for a line end.</summary>
public sealed class AllocateHoldingsTests : IDisposable
{
    private const string Command = "allocate --prices prices.csv --window 2 --model equal --cost-bps 0 --holdings held.csv";
    private const string Directed = "Account Name,Account Number,Symbol,Security Type,Quantity,Position Direction,Market Price,Market Price Currency,"
        + "Market Value,Market Value Currency|Plan,X1,BBB,EQUITY,80,LONG,50,USD,4000,USD|";

    private readonly Workspace workspace = new(EveningOf(Monday(3)));

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("AAA,BBB", "symbol,secType,right,strike,position|AAA,STK,,0,40|AAA,OPT,C,110,-10|BBB,STK,,0,80|USD,CASH,,0,0", "", "left alone: AAA (OPT)")]
    [InlineData("BRK-B,BBB", "Account Number,Symbol,Quantity,Last Price,Current Value|X1,BRKB,40,$100.00,$4000.00|X1,BBB,80,$50.00,$4000.00|X1,SPAXX**,,,$0.00",
        "", "warning: BRKB is taken as BRK-B. If that is wrong, say what is right in Holdings:Symbols.")]
    [InlineData("AAA.TO,BBB.TO", "Symbol,Quantity|AAA,70|BBB,20|$CASH,1000", "AAA.TO,sell,25,100|BBB.TO,buy,70,50", "AAA is taken as AAA.TO, BBB is taken as BBB.TO")]
    [InlineData("AAA,BBB", Directed + "Plan,X1,AAA,EQUITY,40,LONG,100,USD,4000,USD|Plan,X1,CAD,CURRENCY,1000,LONG,1,CAD,1000,CAD", "", "not spent: 1,000.00 CAD")]
    [InlineData("AAA,BBB", "Statement,Header,Field Name,Field Value|Statement,Data,Title,Activity Statement|Cash Report,Header,Currency Summary,Currency,Total,Securities,"
        + "|Cash Report,Data,Starting Cash,Base Currency Summary,500,500,|Cash Report,Data,Ending Cash,Base Currency Summary,2000,2000,"
        + "|Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Quantity,Mult,Close Price,Value"
        + "|Open Positions,Data,Summary,Stocks,USD,AAA,40,1,100,4000|Open Positions,Data,Summary,Stocks,USD,BBB,80,1,50,4000|Open Positions,Total,,Stocks,USD,,,,,8000",
        "AAA,buy,10,100|BBB,buy,20,50", "own total is 8,000.00 USD")]
    [InlineData("AAA,BBB", "Share account, , ,|Stock value:,\"8,000.00\", ,|Total cash:,\"2,000.00\", ,||Code,Stock,Units held,Value (£)"
        + "|AAA,Aaa plc,40,\"4,000.00\"|BBB,Bbb plc,80,\"4,000.00\"", "AAA,buy,10,100|BBB,buy,20,50", "Cash: 2,000.00 GBP")]
    [InlineData("AAA,BBB", "Account Summary|Account,Net Account Value|\"Plan -0001\",9000.00|||View Summary - All Positions|Symbol,Last Price $,Quantity,Price Paid $,Value $"
        + "|AAA,100,40,80,4000|     03/16/2020,100,30,80,3000|     --,100,10,0.00,1000|BBB,50,80,40,4000|     05/17/2021,50,80,40,4000|CASH,,,,1000.00,|TOTAL,,,,9000.00,",
        "AAA,buy,5,100|BBB,buy,10,50", "The file's own total is $9,000.00")]
    [InlineData("AAA,BBB", "Slice,Name,Invested value,Value,Result,Owned quantity|AAA,Aaa,3000,4000,1000,40|BBB,Bbb,3000,4000,1000,80", "", "read: 40 AAA, 80 BBB.")]
    [InlineData("AAA,BBB", "Symbol,Current Price,Date,Time,Trade Date,Purchase Price,Quantity,Comment|AAA,100,2026/12/18,16:00 EST,20250110,80,40,"
        + "|BBB,50,2026/12/18,16:00 EST,20250110,40,80,|ZZZ,7,2026/12/18,16:00 EST,,,,", "", "read: 40 AAA, 80 BBB.")]
    [InlineData("NL0000000001,NL0000000002", "Product,Symbool/ISIN,Aantal,Slotkoers,Lokale waarde,,Waarde in EUR|CASH & CASH FUND & FTX CASH (EUR),,,,EUR,\"1000,00\",\"1000,00\""
        + "|AAA NV,NL0000000001,40,\"100,00\",EUR,\"4000,00\",\"4000,00\"|BBB NV,NL0000000002,80,\"50,00\",EUR,\"4000,00\",\"4000,00\"",
        "NL0000000001,buy,5,100|NL0000000002,buy,10,50", "Cash: 1,000.00 EUR")]
    public async Task An_export_gives_the_right_orders_and_says_what_was_read(string tickers, string file, string orders, string said)
    {
        var run = (await RunAsync(tickers, file, "--csv")).Succeeded();

        Assert.Equal(orders, RowsOf(run));
        Assert.Contains(said, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("AAA,BBB", "Trade Date,Symbol,Type,Quantity,Price|2026-01-05,AAA,BUY,100,80|2026-03-16,AAA,SELL,60,90", "lists trades, not holdings: the column 'Type'")]
    [InlineData("AAA,BBB", Directed + "Plan,X1,AAA,EQUITY,40,SHORT,100,USD,4000,USD", "Only long positions")]
    [InlineData("T.TO,RY.TO", "Symbol,Quantity|T,40|RY.TO,80", "Set Holdings:Symbols:T to T.TO if it is that, or to outside")]
    [InlineData("AAA,BBB", "Symbol,Weight|AAA,0.5", "Line 1 has 'Symbol', 'Weight'")]
    public async Task A_doubtful_file_is_refused(string tickers, string file, string message) => (await RunAsync(tickers, file, "")).Failed(3, message);

    [Theory]
    [InlineData("p", "")]
    [InlineData("", "--set Holdings:Currency=GBp")]
    public async Task Pounds_buy_shares_that_are_priced_in_pence(string sign, string options)
    {
        var run = await RunAsync("AAA.L,BBB.L", "Symbol,Quantity,Currency|AAA.L,4000,GBP|BBB.L,8000,GBP|CASH,2000,GBP", $"--csv {options}", sign);

        Assert.Equal("AAA.L,buy,1000,100|BBB.L,buy,2000,50", RowsOf(run.Succeeded()));
    }

    [Theory]
    [InlineData("--set Holdings:Symbols:T=T.TO", "")]
    [InlineData("--set Holdings:Symbols:T=outside", "RY.TO,sell,40,50|T.TO,buy,20,100")]
    public async Task A_setting_maps_a_symbol_or_marks_it_as_outside(string options, string orders) =>
        Assert.Equal(orders, RowsOf((await RunAsync("T.TO,RY.TO", "Symbol,Quantity|T,40|RY.TO,80", $"--csv {options}")).Succeeded()));

    [Fact]
    public async Task What_was_read_comes_before_the_orders_and_in_the_json()
    {
        const string File = "Symbol,Quantity,Value|AAA,30,3030|AAA,10,1010|ZZZ,1,7|Cash,,500|Total,,4547";
        var text = (await RunAsync("AAA,BBB", File, "")).Succeeded().Out;
        var json = (await RunAsync("AAA,BBB", File, "--json")).Succeeded().Json["holdings"]!;

        Assert.Matches(@"(?s)AAA \(2 rows\)\W+40\W+100.00\W+4,000.00\W+4,040.00.*Cash: 500.00.*4,500.00.*4,547.00.*own total is 4,547.00.*Orders", text);
        Assert.Equal((40, 500, 4547), ((decimal)json["positions"]![0]!["quantity"]!, (decimal)json["cash"]!, (decimal)json["statedTotal"]!["amount"]!));
    }

    [Theory]
    [InlineData("DriftBand=0.3", "", "The drift band holds the orders back: the holdings are 25.00% from the target")]
    [InlineData("DriftBand=0.2", "AAA,sell,15,100|BBB,buy,40,50", "")]
    [InlineData("BuyOnly=true", "BBB,buy,10,50", "Account:BuyOnly is set")]
    [InlineData("CashReserve=1000", "AAA,sell,20,100|BBB,buy,30,50", "keeps 1,000.00 out of the market")]
    [InlineData("Commission=30", "", "Orders under 3,000.00 are left out")]
    [InlineData("Contribution=5000", "AAA,sell,15,100|BBB,buy,40,50", "")]
    public async Task The_accounts_terms_shape_the_orders(string setting, string orders, string said)
    {
        var run = (await RunAsync("AAA,BBB", "Symbol,Quantity|AAA,55|BBB,40|$CASH,500", $"--csv --set Account:{setting}")).Succeeded();

        Assert.Equal(orders, RowsOf(run));
        Assert.Contains(said, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_basket_has_whole_shares_with_sales_first_and_spends_no_fraction_that_it_cannot_sell()
    {
        workspace.Folder.Write("members.csv", "ticker,start,end\nBRK-B,2020-01-02,\nZZZ,2020-01-02,2021-01-04\n");

        var run = (await RunAsync("BRK-B,ZZZ", "Symbol,Quantity|ZZZ,9.9|$CASH,10", "--basket ibkr --members members.csv")).Succeeded();

        Assert.Equal(
            "Action,Quantity,Symbol,SecType,Exchange,Currency,TimeInForce,OrderType\nSELL,9,ZZZ,STK,SMART,USD,DAY,MKT\nBUY,4,BRK B,STK,SMART,USD,DAY,MKT\n",
            run.Out.ReplaceLineEndings("\n"));
        Assert.Contains("0.9 of a share of ZZZ is left", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_basket_names_the_currency_in_place_of_the_suffix() => Assert.Equal(
        "BUY,5,AAA,STK,SMART,GBP,DAY,MKT|BUY,10,BT.A,STK,SMART,GBP,DAY,MKT",
        RowsOf((await RunAsync("AAA.L,BT-A.L", "Symbol,Quantity|GBP,10", "--basket ibkr", "p")).Succeeded()));

    [Theory]
    [InlineData("allocate --basket ibkr", "Add --holdings")]
    [InlineData("allocate --basket other --holdings held.csv", "It must be ibkr")]
    [InlineData("allocate --basket ibkr --holdings held.csv --csv", "Choose one")]
    public async Task A_basket_needs_holdings_and_standard_output(string command, string message) => (await workspace.RunAsync(command)).Failed(2, message);

    [Theory]
    [InlineData("--benchmark BBB", "AAA,buy,10,100", "left alone: BBB")]
    [InlineData("--set RiskFree:Ticker=BBB", "BBB,sell,80,50|AAA,buy,50,100", "40 AAA, 80 BBB")]
    public async Task A_held_benchmark_is_outside_and_the_cash_fund_is_inside(string options, string orders, string said)
    {
        var run = (await RunAsync("AAA,BBB", "Symbol,Quantity|AAA,40|BBB,80|$CASH,1000", $"--csv {options}")).Succeeded();

        Assert.Equal(orders, RowsOf(run));
        Assert.Contains(said, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Cash_that_the_trend_rule_sets_aside_is_shown_with_its_stale_rate()
    {
        const string Trend = "--csv --risk-free rates.csv --set Strategy:TrendCash=0.5";
        workspace.Folder.Write("rates.csv", "Date,Rate\n2023-01-03,5.25\n");

        var orders = (await RunAsync("AAA,BBB", "Symbol,Quantity|$CASH,1000", Trend)).Succeeded();
        var weights = (await workspace.RunAsync($"allocate --prices prices.csv --window 2 --model equal {Trend}")).Succeeded();

        Assert.Equal("AAA,buy,2.5,100|BBB,buy,5,50", RowsOf(orders));
        Assert.Matches("(?s)The cash rate is stale.*sets 50% of the account aside", orders.Error);
        Assert.Equal("ticker,weight,cashWeight\nAAA,0.5,0.5\nBBB,0.5,0.5\n", weights.Out.ReplaceLineEndings("\n"));
    }

    [Fact]
    public async Task A_holding_that_was_halted_in_midweek_is_named_and_not_traded()
    {
        var days = Sessions(3).Select(day => $"{day:O},{(day > Monday(2) ? "" : 100 + day.Day)},{50 + (Friday(2).DayNumber - day.DayNumber)},{20 + day.Day}\n");
        workspace.Folder.Write("prices.csv", "Date,AAA,BBB,CCC\n" + string.Concat(days));
        workspace.Folder.Write("held.csv", "Symbol,Quantity\nAAA,40\n$CASH,1000\n");

        var run = (await workspace.RunAsync($"{Command} --csv")).Succeeded();

        Assert.Matches(@"^BBB,buy,10,50\|CCC,buy,[^|]+$", RowsOf(run));
        Assert.Contains("AAA has no price in the last session of the week of 2024-04-19, so that position is left as it is", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task One_account_in_any_layout_gives_its_orders_and_a_trap_gives_them_or_is_refused()
    {
        var layouts = int.Parse(Environment.GetEnvironmentVariable("DRMV_HOLDINGS_LAYOUTS") ?? "300", provider: null);
        var (read, refused) = (0, 0);
        for (var seed = 0; seed < layouts; seed++)
        {
            var export = new RandomExport(seed);
            var run = await RunAsync(string.Join(',', export.Tickers), export.Text, "--csv", export.PriceSign);
            var isRight = run.ExitCode == 0 && RowsOf(run) == $"{export.Tickers[0]},sell,25,100|{export.Tickers[1]},buy,70,50";
            Assert.True(isRight || (export.HasTrap && run.ExitCode == 3), $"Seed {seed}:\n{export.Text.Replace('|', '\n')}\n{run.Out}{run.Error}");
            (read, refused) = isRight ? (read + 1, refused) : (read, refused + 1);
        }

        Assert.True(read > layouts / 2 && refused > layouts / 10, $"{read} were read and {refused} refused.");
    }

    private static string RowsOf(RunResult run) => string.Join('|', run.Out.ReplaceLineEndings("\n").TrimEnd().Split('\n').Skip(1));

    private Task<RunResult> RunAsync(string tickers, string file, string options, string sign = "")
    {
        workspace.Folder.Write("prices.csv", $"Date,{tickers}\n2024-04-05,102{sign},52{sign}\n2024-04-12,101{sign},51{sign}\n2024-04-19,100{sign},50{sign}\n");
        workspace.Folder.Write("held.csv", file.Replace('|', '\n'));
        return workspace.RunAsync($"{Command} {options}".Trim());
    }
}
