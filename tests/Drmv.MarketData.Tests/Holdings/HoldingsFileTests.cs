using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Drmv.MarketData.Tests.Holdings;

/// <summary>In the text of a file, | stands for a line end. A position is shown as its symbol, then its quantity/value.</summary>
public sealed class HoldingsFileTests : IDisposable
{
    private const string Plain = "Symbol,Quantity|AAPL,10|BRK.B,2.5|$CASH,1500.25";

    private static readonly HoldingsOptions Portfolio = new() { Tickers = ["AAPL", "BRK-B", "NA"] };

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("schwab-all-accounts", "[Test Brokerage ...001] 10 SCHB 37.7573/1000 SPY 4.3751/3000; [Test IRA ...002] 0 VTI 5.9046/2000")]
    [InlineData("ibkr-flex", "[U11111111 Test Brokerage] 100; [U22222222 Test Trust] 500 GLD /1000 VOO /2000 VB /3000")]
    [InlineData("fidelity-footer", "[ACCT001 Individual - TOD] 500 FXAIX 100/25000; [ACCT002 Rollover IRA] 200 FXAIX 2000/500000; "
        + "[ACCT003 ROTH IRA] 0 FXAIX 200/50000; [ACCT004 Self-Employed 401K] 0 FXAIX 400/100000")]
    public void A_brokers_export_gives_every_account(string name, string expected)
    {
        var accounts = HoldingsFile.Read(Repository.Shared($"as-saved/positions-{name}-sample.csv"), Portfolio);
        Assert.Equal(expected, Show(accounts));
        Assert.All(accounts.SelectMany(account => account.Warnings), warning => Assert.StartsWith("No cash is listed", warning));
    }

    [Theory]
    [InlineData(Plain)]
    [InlineData("ticker;shares|aapl;10|brk/b;2,5|cash;1.500,25")]
    [InlineData("Qty\tSymbol|10\tAAPL|2.5\tBRK B|$1,500.25\t$cash")]
    [InlineData("Symbol Quantity|AAPL   10|BRK-B  2.5|$CASH  1500.25")]
    [InlineData("My holdings|Saved on 4 March, 2024||Symbol,Quantity|,shares|AAPL,10||BRK.B,2.5|USD,\"1,500.25\"|Total,1512.75|Delayed, see the terms")]
    [InlineData("Symbol,Quantity|AAPL,4|BRK.B,1|$CASH,1000|Symbol,Quantity|aapl,6|BRK-B,1.5|$CASH,500.25")]
    [InlineData("Symbol,Quantity,Note|AAPL,10,\"two|lines\"|BRK.B,2.5,a 5\" disk|$CASH,1500.25,")]
    [InlineData(Plain + "||Trade Date,Transaction Type,Symbol,Shares|2024-03-04,Buy,AAPL,3")]
    [InlineData("Level Of Detail,Symbol,Quantity|SUMMARY,AAPL,10|LOT,AAPL,4|LOT,AAPL,6|LOT,BRK.B,2.5|,$CASH,1500.25")]
    public void The_plain_form_may_be_saved_in_any_way(string text)
    {
        var accounts = Read(text);
        Assert.Equal("[] 1500.25 AAPL 10/ BRK-B 2.5/", Show(accounts));
        Assert.All(accounts[0].Warnings, warning => Assert.Contains(" is taken as BRK-B", warning));
    }

    [Fact]
    public void Encodings_and_compression_are_those_of_price_files()
    {
        var path = folder.PathOf("holdings.csv.gz");
        using (var gzip = new GZipStream(File.Create(path), CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.Unicode.GetBytes("\uFEFF" + Plain.Replace("|", "\r\n")));
        }

        Assert.Equal(Show(Read(Plain)), Show(HoldingsFile.Read(path, Portfolio)));
    }

    [Fact]
    public void A_ticker_of_the_portfolio_is_never_cash_or_a_total() =>
        Assert.Equal("[] 7 CASH 1/ USD 2/ SUM 3/ VMFXX 4/",
            Show(Read("Symbol,Quantity|CASH,1|USD,2|SUM,3|VMFXX,4|$CASH,7", "CASH", "USD", "SUM", "VMFXX")));

    [Theory]
    [InlineData("Symbol,Quantity|NA,1|ZZZ,2|SUM,3|NOK,4|$CASH,0", "[] 0 NA 1/ ZZZ 2/ SUM 3/ NOK 4/")]
    [InlineData("Joint ...123|Symbol,Quantity|$CASH,5|Equities|Symbol,Quantity|NA,1|IRA|Symbol,Quantity|$CASH,6",
        "[Joint ...123] 5 NA 1/; [IRA] 6")]
    [InlineData("Symbol,Quantity|**AAPL**,1|**ZZZ**,2|CORE**,5", "[] 5 AAPL 1/ **ZZZ** 2/")]
    [InlineData("Symbol,Value|AAPL,100|$CASH,5", "[] 5 AAPL /100")]
    [InlineData("Symbol,Quantity,Price,Value|CASH,2,50,100|$CASH,5,,", "[] 5 CASH 2/100")]
    [InlineData("Symbol,Quantity,Type|ZZZ,2,Cash|$CASH,-5,Margin", "[] -5 ZZZ 2/")]
    [InlineData("Symbol,Quantity,Side|YYY,2,Short|ZZZ,(3),|$CASH,5,", "[] 5 YYY -2/ ZZZ -3/")]
    [InlineData("Symbol,Quantity,Asset Class|AAPL,2,STK|AAPL,1,OPT|$CASH,5,", "[] 5 AAPL 2/ AAPL (OPT) 1/")]
    [InlineData("Symbol,Value (%),Value ($)|AAPL,50,5|$CASH,50,5", "[] 5 AAPL /5")]
    [InlineData("Account,Symbol,Quantity|One,AAPL,1|,$CASH,5|Two,AAPL,2|Two,$CASH,6", "[One] 5 AAPL 1/; [Two] 6 AAPL 2/")]
    [InlineData("Mine|Symbol,Quantity|$CASH,5|Yours|Symbol,Quantity|$CASH,6", "[Mine] 5; [Yours] 6")]
    [InlineData("Symbol,Quantity|Joint ...123|$CASH,5|IRA ...456|$CASH,6", "[Joint ...123] 5; [IRA ...456] 6")]
    [InlineData("Positions for account Joint ...123 as of 09:00 AM ET|Symbol,Quantity|$CASH,5", "[Joint ...123] 5")]
    [InlineData("Account,Currency,Ending Cash|U1,BASE_SUMMARY,4|U1,USD,4", "[U1] 4")]
    public void Rows_are_told_apart(string text, string expected)
    {
        var accounts = Read(text);
        Assert.Equal(expected, Show(accounts));
        Assert.Empty(accounts.SelectMany(account => account.Warnings));
    }

    [Theory]
    [InlineData("Symbol,Quantity|AAPL,1", "[] 0 AAPL 1/", "No cash is listed")]
    [InlineData("Symbol,Shares,Total Value|VMFXX,70,70|$CASH,,5", "[] 75", "'VMFXX' is counted as cash")]
    [InlineData("Symbol,Quantity,Change,Value|SPAXX**,,,$70.00|Pending Activity,,-$20.00", "[] 50", "Pending activity of -20.00")]
    [InlineData("Symbol,Value|AAPL,100|$CASH,5|Account Total,205", "[] 5 AAPL /100", "add up to 105.00, but the file's total is 205.00")]
    [InlineData("Symbol,Description,Value|,Town bond,100|$CASH,,5", "[] 5 Town bond /100", "line 2: 'Town bond' has no symbol")]
    [InlineData("Symbol,Value,Currency|AAPL,100,USD|$CASH,5,EUR", "[] 0 AAPL /100", "left alone: 5.00 EUR")]
    [InlineData("Account,Cash|U1,9|U1,4|U1,4", "[U1] 9", "several cash balances")]
    [InlineData("Symbol,Quantity|AAPL,1|msft|$CASH,5", "[] 5 AAPL 1/", "line 3: 'msft'")]
    [InlineData("Open Positions,Header,Symbol,Quantity|Open Positions,Data,AAPL,2|Open Positions,Total,,2|Trades,Header,Symbol,Quantity|Trades,Data,AAPL,9",
        "[] 0 AAPL 2/", "No cash is listed")]
    public void What_may_surprise_is_warned_of(string text, string expected, string warning)
    {
        var accounts = Read(text);
        Assert.Equal(expected, Show(accounts));
        Assert.Contains(warning, Assert.Single(accounts[0].Warnings));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("AAPL,10|MSFT,5", "Start it with the line Symbol,Quantity")]
    [InlineData("Symbol,Weight|AAPL,0.5", "no heading for the quantity or the market value (such as Quantity, Shares or Market Value). Line 1 has 'Symbol', 'Weight'")]
    [InlineData("My list|Thing,Shares|ZZZ,5", "no heading for the symbol (such as Symbol, Ticker or ISIN). Line 2 has 'Thing', 'Shares'")]
    [InlineData("Symbol,Quantity", "no holdings")]
    [InlineData("Symbol,Quantity|AAPL,ten", "line 2, column 2 (Quantity): 'ten' is not a quantity")]
    [InlineData("Symbol,Quantity|zzz,ten", "'ten' is not a quantity")]
    [InlineData("Symbol,Quantity|AAPL,50%", "'50%' is not a quantity")]
    [InlineData("Symbol,Quantity|AAPL,1e28|AAPL,7e28", "'1e28' is not a quantity")]
    [InlineData("Symbol,Quantity|AAPL,", "line 2: 'AAPL' has no quantity")]
    [InlineData("Symbol,Quantity,Value|$CASH,,", "line 2: '$CASH' has no quantity")]
    [InlineData("Symbol,Quantity|AAPL,1|MSF", "line 3: the header has 2 columns, but the row has 1")]
    [InlineData("Account,Symbol,Quantity|A1,AAPL,1|A1,", "line 3: the header has 3 columns")]
    [InlineData("Symbol,Quantity|$CASH,1,500", "line 2: the header has 2 columns, but the row has 3")]
    [InlineData("Symbol,Quantity,Note|AAPL,1,|$CASH,1,500,", "line 3: the header has 3 columns, but the row has 4")]
    [InlineData("Symbol,Quantity|$CASH,\"1,500\"", "'1,500' is ambiguous")]
    [InlineData("Symbol;Quantity;Price;Value|AAPL;2.000;$250.00;$500000.00", "line 2: the quantity '2.000' is out by a thousand times")]
    [InlineData("Symbol,Quantity|AAPL,1|,5", "line 3: the row has no symbol")]
    [InlineData("Symbol,Quantity,Value|AAPL,1,|AAPL,,5", "line 3: some lots of AAPL")]
    [InlineData("Symbol,Quantity|USD,1|EUR,5", "has cash in USD and EUR")]
    [InlineData("Report Date,Symbol,Quantity|2024-03-04,AAPL,1|2024-03-05,AAPL,1", "rows of one day")]
    [InlineData("Date,Symbol,Quantity|2024-03-04,AAPL,1|2024-03-05,AAPL,1", "line 3: AAPL")]
    [InlineData("Symbol,Quantity,Symbol,Quantity|AAPL,1,ZZZ,2", "'Symbol' heads more than one column")]
    [InlineData("Date,Action,Symbol,Quantity|2024-03-04,Buy,AAPL,1", "lists trades")]
    [InlineData("ticker,side,quantity,price|AAPL,sell,1,2", "lists trades, not holdings: the column 'side' holds 'sell'")]
    public void What_cannot_be_read_for_sure_is_refused(string text, string message)
    {
        var error = Assert.Throws<MarketDataException>(() => Read(text));
        Assert.Equal(MarketDataFault.BadData, error.Fault);
        Assert.Contains("holdings.csv", error.Message);
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void A_missing_or_oversized_file_is_refused()
    {
        string Refusal(string text) => Assert.Throws<MarketDataException>(() => Read(text)).Message;

        Assert.Contains("does not exist",
            Assert.Throws<MarketDataException>(() => HoldingsFile.Read(folder.PathOf("no.csv"), Portfolio)).Message);
        Assert.Contains("10,000 tickers", Refusal("Symbol,Quantity" + string.Concat(Enumerable.Range(0,
            10_001).Select(i => FormattableString.Invariant($"|T{i},1")))));
        Assert.Contains("200,000 rows", Refusal("Symbol,Quantity" + string.Concat(Enumerable.Repeat("|AAPL,1", 200_000))));
    }

    [Theory(Timeout = 120_000)]
    [InlineData(Plain)]
    [InlineData("Joint ...123|Symbol,Qty (Quantity),Price,Mkt Val (Market Value)|AAPL,2,5,\"$1,000.00\"|Cash,--,--,$5.00|Account Total,,,$1005")]
    [InlineData("Account;Cash|U1;9,5|Account;Symbol;Value;Currency|U1;SPAXX**;7;USD|U1;Pending Activity;-2;|U2;AAPL;1.000,5;EUR")]
    public async Task A_mutated_file_is_read_or_refused(string sample)
    {
        await Task.Yield();
        string[] splinters =
            [",", ";", "|", "\"", " ", ".", "-", "(", ")", "9999999999999", "e", "$", "*", "\0", "Total", "Cash", "Symbol", "Header"];
        var random = new Random(sample.Length);
        var refused = 0;
        for (var trial = 0; trial < 1500; trial++)
        {
            TestContext.Current.CancellationToken.ThrowIfCancellationRequested();
            var text = sample;
            for (var edits = random.Next(1, 5); edits > 0; edits--)
            {
                var at = random.Next(text.Length);
                text = text.Remove(at, Math.Min(random.Next(8), text.Length - at)).Insert(at, splinters[random.Next(splinters.Length)]);
            }

            try
            {
                Assert.All(Read(text).SelectMany(account => account.Positions),
                    position => Assert.NotNull(position.Quantity ?? position.Value));
            }
            catch (MarketDataException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 1, 1499);
    }

    private static string Show(IEnumerable<HoldingsAccount> accounts) =>
        string.Join("; ", accounts.Select(account =>
            $"[{account.Name}] {Show(account.Cash)}" + string.Concat(account.Positions.Select(held => $" {held.Symbol} {Show(held.Quantity)}/{Show(held.Value)}"))));

    private static string? Show(decimal? number) => number?.ToString("0.####", CultureInfo.InvariantCulture);

    private IReadOnlyList<HoldingsAccount> Read(string text, params string[] tickers) =>
        HoldingsFile.Read(folder.Write("holdings.csv", text.Replace('|', '\n')), tickers.Length > 0 ? new() { Tickers = tickers } : Portfolio);
}
