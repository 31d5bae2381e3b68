namespace Drmv.MarketData.Tests.Files;

public sealed class ShapeTests : FileTest
{
    [Theory]
    [InlineData("Date,NA,NAN,OPEN,LOW,DATE,TRUE,CASH|2024-03-04,1,2,3,4,5,6,7", "NA 1; NAN 2; OPEN 3; LOW 4; DATE 5; TRUE 6; CASH 7")]
    [InlineData("DATE,OPEN,LOW|2024-03-04,1,2", "OPEN 1; LOW 2")]
    [InlineData("Date,LOW|2024-03-04,1", "LOW 1")]
    [InlineData("Date,NAV,PX,AAPL|2024-03-04,1,2,3", "NAV 1; PX 2; AAPL 3")]
    [InlineData("Date,NAV,PX|2024-03-04,1,2", "NAV 1; PX 2")]
    [InlineData("Date,SYM,TIC,NAME,DAY|2024-03-04,1,2,3,45000", "SYM 1; TIC 2; NAME 3; DAY 45000")]
    [InlineData("Date,A,SYM|2024-03-04,1,", "A 1; SYM")]
    [InlineData("X,Date|40,2024-03-04|42,2024-03-05|41,2024-03-06", "X 40 42 41")]
    [InlineData("Date,USD,EUR|2024-03-04,1,2", "USD 1; EUR 2")]
    [InlineData("Date,7203,600519|2024-03-04,1,2", "7203 1; 600519 2")]
    [InlineData("Date,T. Rowe Price,Apple|2024-03-04,1,2", "T. Rowe Price 1; Apple 2")]
    [InlineData(",A,B|2024-03-04,1,2", "A 1; B 2")]
    [InlineData("A,B|2024-03-04,1,2", "A 1; B 2")]
    [InlineData(",Date,A|0,2024-03-04,1|1,2024-03-05,2", "A 1 2")]
    [InlineData("Date,A|1,2024-03-04,5|2,2024-03-05,6", "A 5 6")]
    [InlineData("Date,Apple,Microsoft|,AAPL,MSFT|,USD,USD|2024-03-04,1,2", "AAPL 1; MSFT 2")]
    [InlineData("Date,A,Date,B|2024-03-04,1,2024-03-04,2", "A 1; B 2")]
    [InlineData("Date,A,A|2024-03-04,1,1", "A 1")]
    [InlineData("Date,A,B|2024-03-04,,|2024-03-05,null,NaN|2024-03-06,N/A,-|2024-03-07,#N/A,2|2024-03-08,1,.", "A 1; B 2")]
    public async Task A_wide_header_is_tickers(string text, string expected) => Assert.Equal(expected, Closes(await Read(text)));

    [Theory]
    [InlineData("Date,Open,Close,Adj. Close|2024-03-04,1,2,3", "X 3")]
    [InlineData("Date,Last,Close,Prev Close|2024-03-04,1,2,3", "X 2")]
    [InlineData("date,1. open,4. close,5. adjusted close|2024-03-04,1,2,3", "X 3")]
    [InlineData("Date,Close,B Adj Close|2024-03-04,1,2", "X 1")]
    [InlineData("Index,COP.Close,COP.Adjusted|2024-03-04,1,2", "COP 2")]
    [InlineData("Price,Close,Open|Ticker,NOK,NOK|Date,,|2024-03-04,1,2", "NOK 1")]
    [InlineData("Date,NAV|2024-03-04,1", "X 1")]
    [InlineData("Date,Open,High,Low,Last|2024-03-04,1,4,1,2", "X 2")]
    [InlineData("t,o,h,l,c,v|2024-03-04,1,4,1,2,900", "X 2")]
    [InlineData("Date,Close EUR,Volume|2024-03-04,1,900", "X 1")]
    [InlineData("Date,Close,Adj Close|2024-03-04,1,|2024-03-05,2,", "X 1 2")]
    [InlineData("Date,Close,Adj Close|2024-03-04,8,|2024-03-05,8,2", "X 2")]
    [InlineData("Date,Close,Volume|20240304,1,20240101|20240305,2,45000", "X 1 2")]
    [InlineData("Ex-dividend date,Date,Close|2024-01-01,2024-03-04,1|2024-01-01,2024-03-05,2", "X 1 2")]
    [InlineData("Details,Values,|Date,Open,Close|,USD,USD|2024-03-04,1,2", "X 2")]
    [InlineData("Date,Close,Note|2024-03-04,1,a 5\" disk|2024-03-05,2,|2024-03-06,3,a 3\" disk", "X 1 2 3")]
    [InlineData("Price,Close,Open|Ticker,A,A|Date,,|2024-03-04,1,2", "A 1")]
    [InlineData("Date,Name,Close|2024-03-04,Example Corp,1", "X 1")]
    public async Task A_header_of_fields_is_one_series(string text, string expected) => Assert.Equal(expected, Closes(await Read(text)));

    [Theory]
    [InlineData("Date,A.Close,A.Adjusted,LOW.Close,LOW.Adjusted|2024-03-04,9,1,9,2")]
    [InlineData("Date,Close_A,Close_LOW,Open_A,Open_LOW|2024-03-04,1,2,9,9")]
    [InlineData("Date,A Adj Close,LOW Adj Close|2024-03-04,1,2")]
    [InlineData("Date,A Price,LOW Price|2024-03-04,1,2")]
    [InlineData("Date,\"('Close', 'A')\",\"('Close', 'LOW')\"|2024-03-04,1,2")]
    [InlineData("Ticker,A,A,LOW,LOW|Price,Open,Close,Open,Close|Date,,,,|2024-03-04,9,1,9,2")]
    [InlineData(",A,,LOW,|Date,Open,Close,Open,Close|2024-03-04,9,1,9,2")]
    [InlineData(",Open,,Close,|Date,A,LOW,A,LOW|2024-03-04,9,9,1,2")]
    [InlineData(",A,LOW|Dates,PX_LAST,PX_LAST|2024-03-04,1,2")]
    [InlineData("A,,LOW,|Date,PX_LAST,Date,PX_LAST|2024-03-04,1,2024-03-04,2")]
    [InlineData("Price,Close,Close.1|Ticker,A,LOW|Date,,|2024-03-04,1,2")]
    [InlineData("Field,Close,|Date,A,LOW|2024-03-04,1,2")]
    [InlineData("date,ticker,value|2024-03-04,A,1|2024-03-04,LOW,2")]
    [InlineData("date,ticker,quote|2024-03-04,A,1|2024-03-04,LOW,2")]
    [InlineData("Name,Symbol,Date,Close|Ay Inc,A,2024-03-04,1|Low Inc,LOW,2024-03-04,2")]
    [InlineData("Papier,Date,Close|A,2024-03-04,1|LOW,2024-03-04,2")]
    [InlineData("level_1,Date,Close|A,2024-03-04,1|LOW,2024-03-04,2")]
    public async Task Tickers_and_fields_may_be_combined_in_any_way(string text) => Assert.Equal("A 1; LOW 2", Closes(await Read(text)));

    [Fact]
    public async Task A_ticker_that_looks_like_a_gap_is_kept_in_a_long_table() =>
        Assert.Equal("NA 1; NULL 2", Closes(await Read("Date,Symbol,Close|2024-03-04,NA,1|2024-03-04,NULL,2")));

    [Fact]
    public async Task Tickers_under_an_unknown_heading_are_not_spliced_when_their_dates_barely_overlap() =>
        Assert.Equal("A 1 2 3; B 7 8",
            Closes(await Read("Papier,Date,Close|A,2024-03-04,1|A,2024-03-05,2|A,2024-03-06,3|B,2024-03-06,7|B,2024-03-07,8")));

    [Fact]
    public async Task A_column_of_remarks_is_left_out_with_a_warning()
    {
        var set = await Read("Date,A,Remarks|2024-03-04,1,up 3 today|2024-03-05,2,");
        Assert.Equal("A 1 2", Closes(set));
        Assert.Contains("'Remarks'", Assert.Single(set.Warnings));
    }

    [Fact]
    public async Task Tickers_that_differ_only_in_punctuation_are_warned_of()
    {
        var set = await Read("Date,Symbol,Adj Close|2024-03-04,BRK.B,1|2024-03-05,BRK-B,2|2024-03-06,brk-b,3", "BRK-B");
        Assert.Equal("BRK-B 2 3", Closes(set));
        Assert.Contains("'BRK.B', 'BRK-B'", Assert.Single(set.Warnings));
    }

    [Fact]
    public async Task Names_in_an_unknown_code_page_are_warned_of()
    {
        var set = await Get(Write(System.Text.Encoding.Latin1.GetBytes("Date,Nestlé\n2024-03-04,1\n")));
        Assert.Equal("Nestlé 1", Closes(set));
        Assert.Contains("save it as UTF-8", Assert.Single(set.Warnings));
    }

    [Fact]
    public async Task Impossible_prices_are_passed_on_to_be_judged() =>
        Assert.Equal("A 0 -1 2 3", Closes(await Read("Date,A|2024-03-04,0|2024-03-05,(1)|2024-03-06,2|2024-03-06,2|2024-03-06,3")));

    [Theory]
    [InlineData("Date,A (EUR)|2024-03-04,1", "EUR")]
    [InlineData("Date,A|,GBX|2024-03-04,1", "GBp")]
    [InlineData("Date,Close,Currency|2024-03-04,$1,CAD", "CAD")]
    [InlineData("Date,BTC-USD|2024-03-04,1", null)]
    public async Task The_currency_is_set_where_the_file_shows_it(string text, string? currency) =>
        Assert.Equal(currency, (await Read(text)).Series[0].Currency);

    [Fact]
    public async Task The_open_is_scaled_onto_the_adjusted_close()
    {
        var bars = (await Read("Date,Open,Close,Adj Close|2024-03-04,90,100,50|2024-03-05,0,100,50")).Series[0].Bars;
        Assert.Equal([new Bar(new DateOnly(2024, 3, 4), 50, 50, 45), new Bar(new DateOnly(2024, 3, 5), 50)], bars);
    }

    [Fact]
    public async Task Closes_are_as_traded_where_the_actions_explain_the_adjustment()
    {
        var set = await Read("date,close,adjClose,divCash,splitFactor|2024-03-04,100,49,0,1|2024-03-05,50,49,0,2|2024-03-06,49,49,1,1");
        var series = set.Series[0];
        Assert.True(series.IsAsTraded);
        Assert.Equal([100, 50, 49], series.Bars.Select(bar => bar.Close));
        Assert.Equal([new CorporateAction(new DateOnly(2024, 3, 5), 0, 2), new CorporateAction(new DateOnly(2024, 3, 6), 1, 1)],
            series.Actions);
    }

    [Theory]
    [InlineData("Date,Close,Dividends,Stock Splits|2024-03-04,49,0,0|2024-03-05,49,1,0")]
    [InlineData("Date,Close,Adj Close,Dividends,Stock Splits|2024-03-04,50,49,0,0|2024-03-05,49,49,1,0")]
    [InlineData("date,close,adjClose,divCash,splitFactor|2024-03-04,49,49,0,1|2024-03-05,49,49,1,1")]
    [InlineData("date,close,adjClose,divCash,splitFactor|2024-03-04,50,49,0,1|2024-03-05,49,49,0,1")]
    public async Task A_dividend_is_never_paid_twice_or_lost(string text)
    {
        var set = await Read(text);
        Assert.False(set.Series[0].IsAsTraded);
        Assert.Empty(set.Series[0].Actions);
        Assert.Equal([49, 49], set.Series[0].Bars.Select(bar => bar.Close));
        Assert.Empty(set.Warnings);
    }
}
