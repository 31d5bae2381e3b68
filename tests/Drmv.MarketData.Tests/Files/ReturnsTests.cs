namespace Drmv.MarketData.Tests.Files;

public sealed class ReturnsTests : FileTest
{
    /// <summary>In the layout of Kenneth French's daily files.</summary>
    private const string TwoTables = "A made-up file of two portfolios, by day.|Gaps are marked -99.99, or -999.||  Weighted by value -- Daily|,Food ,Toys"
        + "|20240304,  25.00, -99.99|20240305, -20.00,  50.00|20240306,  -50.00, -50.00|||  Weighted alike -- Daily|,Food ,Toys"
        + "|20240304,   1.00,   1.00|20240305,   1.00,   1.00|20240306,   1.00,   1.00||Made up in 2024";

    [Theory]
    [InlineData("Date,X|2024-03-04,0.25|2024-03-05,-0.5|2024-03-06,-0.5", ReturnUnit.Fractions)]
    [InlineData("Date,X|2024-03-06,-50|2024-03-05,-50|2024-03-04,25", ReturnUnit.Percent)]
    [InlineData("Date;X|2024-03-04;25,0%|2024-03-05;-50,0 %|2024-03-06;-50,0%", ReturnUnit.Fractions)]
    [InlineData("Date,Return|2024-03-01,|2024-03-04,0.25|2024-03-05,-0.5|2024-03-06,-0.5", ReturnUnit.Fractions)]
    [InlineData("Date,X Return|2024-03-04,0.25|2024-03-05,-0.5|2024-03-06,-0.5", ReturnUnit.Fractions)]
    [InlineData("date,ticker,ret|2024-03-04,X,0.25|2024-03-05,X,-0.5|2024-03-06,X,-0.5", ReturnUnit.Fractions)]
    public async Task Returns_are_compounded_from_the_session_before_only_where_the_setting_says_so(string text, ReturnUnit unit)
    {
        var set = await Read(text, unit);

        Assert.Equal("X 100 125 62.5 31.25", Closes(set));
        Assert.Equal("2024-03-01 2024-03-04 2024-03-05 2024-03-06", Dates(set));
        Assert.Contains("share counts", Assert.Single(set.Warnings), StringComparison.Ordinal);
        Assert.Contains("PriceFileOptions.Returns", await Refusal(Read(text)), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_returns_are_preferred_to_the_prices_beside_them() =>
        Assert.Equal("7 100 150", Closes(await Read("PERMNO,date,PRC,RET|7,20240304,10,C|7,20240305,5,0.5", ReturnUnit.Fractions)));

    [Fact]
    public async Task Weekly_returns_start_a_week_before() =>
        Assert.Equal("2024-03-01 2024-03-08 2024-03-15", Dates(await Read("Date,X|2024-03-08,0.1|2024-03-15,-0.1", ReturnUnit.Fractions)));

    [Fact]
    public async Task Only_the_first_of_several_tables_is_read()
    {
        var set = await Read(TwoTables, ReturnUnit.Percent);

        Assert.Equal("Food 100 125 100 50; Toys 100 150 75", Closes(set));
        Assert.Contains(set.Warnings, warning => warning.Contains("line 13: another table", StringComparison.Ordinal));
        Assert.Contains("PriceFileOptions.Returns", await Refusal(Read(TwoTables)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Date,X|2024-03-04,1|2024-03-05,|2024-03-06,-1", "X (first on 2024-03-05)")]
    [InlineData("Date,X|2024-03-04,0.01|2024-03-05,-0.02", "to fractions")]
    public async Task Doubtful_returns_are_warned_of(string text, string expected) =>
        Assert.Contains((await Read(text, ReturnUnit.Percent)).Warnings, warning => warning.Contains(expected, StringComparison.Ordinal));

    [Theory]
    [InlineData("Date,X|2024-03-04,0.5|2024-03-05,-1.2", "to percent")]
    [InlineData("Date,X|2024-03-04,0.1|2024-03-04,0.2", "two returns for 2024-03-04")]
    [InlineData("Date,Close|2024-03-04,100", "no column of returns")]
    [InlineData("Date,X|2024-03-04,1|2024-03-05,1|2024-03-06,1|2024-03-07,1|2024-03-08,1|2024-03-11,1|2024-03-12,1|2024-03-13,1", "gains in every row")]
    public async Task What_cannot_be_returns_is_refused(string text, string expected) =>
        Assert.Contains(expected, await Refusal(Read(text, ReturnUnit.Fractions)), StringComparison.Ordinal);

    private Task<PriceSet> Read(string text, ReturnUnit unit) => Get(new FileFeed(Write(text)) { Options = new() { Returns = unit } });
}
