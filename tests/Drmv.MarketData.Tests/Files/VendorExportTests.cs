namespace Drmv.MarketData.Tests.Files;

/// <summary>The names, times and titles that vendors give their downloads.</summary>
public sealed class VendorExportTests : FileTest
{
    private const string Prices = "Date,Close|2024-03-04,1";

    [Theory]
    [InlineData("BBB - Sheet1", "BBB")]
    [InlineData("My prices - BBB", "BBB")]
    [InlineData("bbb - Sheet1", "BBB")]
    [InlineData("Download Data - STOCK_US_XNAS_AAA", "AAA")]
    [InlineData("Download Data - FUND_US_ARCX_AAA (1)", "AAA")]
    [InlineData("NASDAQ_CCC, 1D", "CCC")]
    [InlineData("BATS_CCC.B, 1W_3fa9c", "CCC-B")]
    [InlineData("LSE_DLY_CCC, 1D", "CCC")]
    [InlineData("aaa_price-history-03-04-2024", "AAA")]
    [InlineData("Quote-Equity-AAA-EQ-01-01-2024-to-04-03-2024", "AAA")]
    [InlineData("AAA US Equity", "AAA")]
    public async Task A_ticker_is_found_inside_a_file_s_name(string name, string ticker)
    {
        Write(Prices, $"{name}.csv");

        var set = await Get(Folder.Path, ticker, name, "B");

        Assert.Equal($"{ticker} 1; {name} 1", Closes(set));
        Assert.Equal(["B"], set.UnknownTickers);
    }

    [Fact]
    public async Task A_ticker_under_its_own_name_comes_before_one_inside_a_name()
    {
        Write(Prices, "TSX_T, 1D.csv");
        Write("Date,T|2024-03-04,2", "all.csv");

        Assert.Equal("T 2", Closes(await Get(Folder.Path, "T")));
    }

    [Theory]
    [InlineData("open_time,close,close_time|1709510400000,1,1709596799999|1709596800000,2,1709683199999", "2024-03-04 2024-03-05")]
    [InlineData("Open time,close|1709510400000000,1|1709596800000000,2", "2024-03-04 2024-03-05")]
    [InlineData("t,o,h,l,c,v|1709528400000,1,1,1,1,9|1709614800000,2,2,2,2,9", "2024-03-04 2024-03-05")]
    [InlineData("time,close|-34200,1|52200,2|138600,3", "1969-12-31 1970-01-01 1970-01-02")]
    [InlineData("time,close|-86400000,1|0,2|86400000,3", "1969-12-31 1970-01-01 1970-01-02")]
    [InlineData("time,close|63210600,1|63297000,2", "1972-01-02 1972-01-03")]
    public async Task Unix_times_are_read_in_any_unit_and_any_year(string text, string dates) => Assert.Equal(dates, Dates(await Read(text)));

    [Theory]
    [InlineData("permno,date,prc,cfacpr|1,2024-03-04,30,6|1,2024-03-05,,|1,2024-03-06,10,2|1,2024-03-07,10,2")]
    [InlineData("tic,datadate,prccd,ajexdi|A,2024-03-07,10,1|A,2024-03-06,10,1|A,2024-03-04,30,3")]
    public async Task A_step_in_a_cumulative_factor_is_a_split(string text) =>
        Assert.Equal([new CorporateAction(new(2024, 3, 6), 0, 3)], (await Read(text)).Series[0].Actions);

    [Theory]
    [InlineData("")]
    [InlineData(",,,")]
    public async Task A_table_copied_from_Yahoo_s_page_is_read_without_its_rows_of_events(string padding)
    {
        var set = await Read("Date,Open,Close Close price adjusted for splits.,"
            + "Adj Close Adjusted close price adjusted for splits and dividend and/or capital gain distributions.,Volume"
            + $"|2024-03-05,0.25 Dividend{padding}|2024-03-05,5,5,2,900|2024-03-04,4:1 Stock Splits{padding}|2024-03-04,5,5,1,900");

        Assert.Equal("X 1 2", Closes(set));
        Assert.Contains("were passed over", Assert.Single(set.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Currency in GBp|" + Prices, "GBp")]
    [InlineData("Example plc|Currency,EUR|" + Prices, "EUR")]
    [InlineData("Prices in CAD|Date,A,B|2024-03-04,1,2", "CAD")]
    [InlineData("Date,Close (pence)|2024-03-04,1", "GBp")]
    [InlineData("Date,Close,Currency|2024-03-04,1,ZAc", "ZAc")]
    [InlineData("Date,Close,Dividends|2024-03-04,1,$0.10", null)]
    [InlineData("Date,Close in EUR|2024-03-04,1", "EUR")]
    public async Task The_currency_is_that_which_the_file_states_for_its_prices(string text, string? currency) =>
        Assert.Equal(currency, (await Read(text)).Series[0].Currency);
}
