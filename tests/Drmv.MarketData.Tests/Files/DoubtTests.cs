namespace Drmv.MarketData.Tests.Files;

/// <summary>Headers that could be taken the wrong way.</summary>
public sealed class DoubtTests : FileTest
{
    private const string Bars = "|2024-03-04,50,52,49,51|2024-03-05,51,53,50,50|2024-03-06,50,51,48,49"
        + "|2024-03-07,49,52,49,52|2024-03-08,52,54,51,53|2024-03-11,53,53,51,52";

    [Theory]
    [InlineData("Date,Last,Volume,Trades|2024-03-04,2,900,9")]
    [InlineData("DATE,LAST,VOLUME,TRADES|2024-03-04,2,900,9")]
    [InlineData("Date,Open,Last,Volume|2024-03-04,1,2,900")]
    [InlineData("Date,Open,Hoog,Laag,Slot,Volume|2024-03-04,1,4,1,2,900")]
    [InlineData("Date,NAV,Shares Outstanding,Total Net Assets|2024-03-04,2,900,1800")]
    [InlineData("Date,Settle,Volume,Open Interest|2024-03-04,2,900,80")]
    [InlineData("Datum,Kurs,Umsatz,Stück|2024-03-04,2,900,450")]
    public async Task A_price_beside_a_volume_is_one_series(string text) => Assert.Equal("X 2", Closes(await Read(text)));

    [Theory]
    [InlineData("Date,Bid,Ask|2024-03-04,1,2", "Head it Close")]
    [InlineData("Date,High,Low|2024-03-04,2,1", "Head it Close")]
    [InlineData("Date,AAPL,MSFT,Volume|2024-03-04,1,2,900", "column 4 (Volume): that is not a ticker")]
    [InlineData("Datum,Otevření,Maximum,Minimum,Závěr" + Bars, "look like an open, a high, a low and a close")]
    [InlineData("Date,A,B|19360,1,2|19361,1,2", "counts of days")]
    public async Task What_is_not_an_asset_is_never_taken_for_one(string text, string expected) =>
        Assert.Contains(expected, await Refusal(Read(text)), StringComparison.Ordinal);

    [Fact]
    public async Task Listing_the_tickers_passes_over_a_volume() =>
        Assert.Equal("AAPL 1; MSFT 2", Closes(await Read("Date,AAPL,MSFT,Volume|2024-03-04,1,2,900", "AAPL", "MSFT")));

    [Fact]
    public async Task Tickers_that_trade_alike_stay_tickers() => Assert.Equal(4, (await Read("Date,SPY,IVV,VOO,SPLG" + Bars)).Series.Count);

    [Theory]
    [InlineData("Date,AMZN Adj Close,IBM Adj Close,PEP|2024-03-04,1,2,3", "under 'PEP' were not read")]
    [InlineData("Date,Gold Price,Oil Price,SPY|2024-03-04,1,2,3", "under 'SPY' were not read")]
    [InlineData("Date,Adj Close,IBM,PEP|2024-03-04,1,2,3", "under 'IBM', 'PEP' were not read")]
    [InlineData("Date,Close_x,Close_y,Close|2024-03-04,1,2,3", "under 'Close_x', 'Close_y' were not read")]
    [InlineData("Date,BRK.B,BRK-B|2024-03-04,1,2", "'BRK.B', 'BRK-B', which were kept apart")]
    public async Task A_column_that_may_be_misplaced_is_named(string text, string expected) =>
        Assert.Contains((await Read(text)).Warnings, warning => warning.Contains(expected, StringComparison.Ordinal));

    [Theory]
    [InlineData("DATE,ADJCLOSE,TOTTRDQTY|2024-03-04,1,900")]
    [InlineData("Date,Close,Adj Close,Volume,VWAP|2024-03-04,1,1,900,1")]
    public async Task Ordinary_fields_raise_no_doubt(string text) => Assert.Empty((await Read(text)).Warnings);
}
