namespace Drmv.MarketData.Tests.Files;

/// <summary>Identifiers, volumes and statistics, which must never become assets.</summary>
public sealed class NotAPriceTests : FileTest
{
    private static readonly string Volumes = string.Concat(
        ((int[])[900, 400, 1300, 800, 820, 300, 1500, 700, 1100, 500]).Select((volume, i) => $"|2024-03-{10 + i},{100 + i},{volume}"));

    [Theory]
    [InlineData("Date,AA,AA Volume,BB,BB Volume|2024-03-04,1,9,2,9")]
    [InlineData("Date,AA,AA.Volume,BB,BB.VOL|2024-03-04,1,9,2,9")]
    [InlineData("Date,AA,BB,PE_AA,PE_BB|2024-03-04,1,2,9,9")]
    [InlineData("Date,AA,BB,AA (Dividend Yield),BB Market Cap|2024-03-04,1,2,9,9")]
    [InlineData("Date,AA,BB,AA Dividend Yield (%),AA P/E|2024-03-04,1,2,9,9")]
    [InlineData("Date,AA,BB,AA Analyst Score,BB Analyst Score|2024-03-04,1,2,9,9")]
    [InlineData("Date,AA,BB,AA_KGV,BB_KGV|2024-03-04,1,2,9,9")]
    [InlineData("Date,AA,BB,AA Return,CC Shares Outstanding|2024-03-04,1,2,-9,9")]
    [InlineData("Date,AA,BB,AAYield,BBYield|2024-03-04,1,2,9,9")]
    [InlineData("Date,AA,BB,AA.1,BB.1|2024-03-04,1,2,9,9")]
    [InlineData("Date,AA,BB,AA(MV),BB mcap|2024-03-04,1,2,9,9")]
    public async Task A_ticker_s_other_figures_are_left_out_and_named(string text)
    {
        var set = await Read(text);

        Assert.Equal("AA 1; BB 2", Closes(set));
        var others = text.Split('|')[0].Split(',').Except(["Date", "AA", "BB"]);
        Assert.All(others, heading => Assert.Contains($"'{heading}'", Assert.Single(set.Warnings), StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("BRK,BRK.B,BF,BF.B")]
    [InlineData("T,T.TO,RY,RY.TO")]
    [InlineData("BTC,BTC-USD,ETH,ETH-USD")]
    [InlineData("T,T. Rowe Price,A,Class A")]
    [InlineData("Gold,Gold Miners,Silver,Silver Miners")]
    [InlineData("SPY,High Yield,Low Volatility,SP500 Total Return")]
    [InlineData("SPY,PE,YEAR,DIV")]
    [InlineData("SPY,TER,SUM,MA")]
    [InlineData("Total,Sanofi,Mean Reversion,Floating Rate")]
    [InlineData("Mkt-RF,SMB,HML,RF")]
    public async Task Assets_with_like_names_stay_assets(string headings)
    {
        var set = await Read($"Date,{headings}|2024-03-04,1.5,2.5,3.5,4.5");

        Assert.Equal(headings.Split(','), set.Series.Select(series => series.Ticker));
        Assert.Empty(set.Warnings);
    }

    [Theory]
    [InlineData("Date,AA,BB,AA Score|2024-03-04,1,2,9")]
    [InlineData("Date,AA,BB,Vol|2024-03-04,1,2,9")]
    [InlineData("Date,AA,BB,Yield|2024-03-04,1,2,9")]
    [InlineData("Date,AA,BB,YEAR|2024-03-04,1,2,2024")]
    [InlineData("Date,AA,BB,Week|2024-03-04,1,2,10")]
    [InlineData("DATE,PRC,VOL,NUMTRD|2024-03-04,1,2,9")]
    [InlineData("Date,AA,BB,Total|2024-03-04,1,2,9")]
    [InlineData("Date,AA,BB,Risk Free Rate|2024-03-04,1,2,9")]
    [InlineData("Date,AA,BB,Inflation (%)|2024-03-04,1,2,9")]
    [InlineData("Date,AA,BB,SMA_20|2024-03-04,1,2,9")]
    [InlineData("Date,AA,BB Bid,BB Ask|2024-03-04,1,2,9")]
    [InlineData("Date,aa,bb,aa_score|2024-03-04,1,2,9")]
    public async Task A_column_that_may_be_either_is_asked_about(string text)
    {
        Assert.Contains("PriceFileOptions.Layout", await Refusal(Read(text)), StringComparison.Ordinal);
        Assert.Equal(3, (await Read(text, TableLayout.Wide)).Series.Count);
    }

    [Fact]
    public async Task Volumes_are_known_by_their_numbers_under_any_heading()
    {
        var text = "Date,AA,QTY" + Volumes;

        Assert.Matches("'QTY'.*PriceFileOptions.Layout", await Refusal(Read(text)));
        Assert.Equal("AA", Assert.Single((await Read(text, "AA")).Series).Ticker);
        Assert.Equal(2, (await Read(text, TableLayout.Wide)).Series.Count);
    }

    [Theory]
    [InlineData(1, 1, 0, "count the rows")]
    [InlineData(1_709_251_200, 86_400, 0, "count the rows or the seconds")]
    [InlineData(0.99, 0, 0.02, "returns with 1 added")]
    public async Task Counters_and_gross_returns_are_known_by_their_numbers(double first, double step, double swing, string message)
    {
        var rows = Enumerable.Range(0, 30).Select(i => FormattableString.Invariant($"|2024-03-{1 + i:00},{100 + i},{first + (i * step) + (i % 2 * swing)}"));
        var text = "Date,AA,ZZ" + string.Concat(rows);

        Assert.Matches($"'ZZ'.*{message}.*PriceFileOptions.Layout", await Refusal(Read(text)));
        Assert.Equal(2, (await Read(text, TableLayout.Wide)).Series.Count);
    }

    [Theory]
    [InlineData("DATE,PRC,VOL,NUMTRD|2024-03-04,1,2,9")]
    [InlineData("Date,Závěr,Volume|2024-03-04,1,")]
    public async Task The_setting_makes_a_table_one_ticker_s_fields(string text) => Assert.Equal("X 1", Closes(await Read(text, TableLayout.Fields)));

    [Theory]
    [InlineData("PERMNO,date,PRC,VOL,SHROUT|10001,20240304,1,900,50|10001,20240305,-2,900,50", "10001 1 2")]
    [InlineData("permno,dlycaldt,dlyprc,dlyret|10001,2024-03-04,1,0.01|10002,2024-03-04,2,0.01", "10001 1; 10002 2")]
    [InlineData("PERMNO,date,TICKER,COMNAM,PRC|10001,20240304,AA,AA CORP,1", "AA 1")]
    [InlineData("gvkey,datadate,prccd,cshtrd|1690,20240304,1,900", "1690 1")]
    [InlineData("DATE,PRC,VOL,SHROUT|2024-03-04,1,900,50", "X 1")]
    [InlineData(",AA US Equity,,BB LN Equity,|,Last Price,Dividend Yield,Last Price,Dividend Yield|Dates,PX_LAST,EQY_DVD_YLD_IND,PX_LAST,EQY_DVD_YLD_IND"
        + "|2024-03-04,1,9,2,9", "AA US Equity 1; BB LN Equity 2")]
    [InlineData("Date,Bid,Ask,Mid|2024-03-04,1,3,2", "X 2")]
    [InlineData("Date,NAV,AUM,TER|2024-03-04,1,900,0.2", "X 1")]
    [InlineData("SecurityID,Date,PX,MCAP|4711,2024-03-04,1,900", "4711 1")]
    public async Task A_research_database_s_export_is_its_prices(string text, string expected) => Assert.Equal(expected, Closes(await Read(text)));

    private Task<PriceSet> Read(string text, TableLayout layout) => Get(new FileFeed(Write(text)) { Options = new() { Layout = layout } });
}
