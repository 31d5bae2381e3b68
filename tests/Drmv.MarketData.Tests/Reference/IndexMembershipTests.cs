namespace Drmv.MarketData.Tests.Reference;

/// <summary>In the text of a file, | stands for a line end.</summary>
public sealed class IndexMembershipTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("ticker,start_date,end_date|NA,2020-01-15,2020-06-15|BRK.B,2020-03-16,|NA,2021-01-15,")]
    [InlineData("NA,2020-01-15,2020-06-15|BRK.B,2020-03-16,|NA,2021-01-15,")]
    [InlineData("Members|Saved,2024-02-01|Date removed;Name;Symbol;Date added|15.06.2020;Na Inc;NA;15.01.2020|present;B;BRK.B;16.03.2020|31.12.9999;Na;NA;15.01.2021")]
    [InlineData("Aktie,Von,Bis|NA,2020-01-15,2020-06-15|BRK.B,2020-03-16|NA,2021-01-15|Source: my notes")]
    public void A_spell_runs_from_its_start_to_the_day_before_its_end(string text)
    {
        var members = Read(text);

        Assert.Empty(members.On(new(2020, 1, 14)));
        Assert.Equal(["NA"], members.On(new(2020, 1, 15)));
        Assert.Equal(["NA", "BRK.B"], members.On(new(2020, 6, 14)));
        Assert.False(members.Contains("NA", new(2020, 6, 15)));
        Assert.True(members.Contains("na", new(2021, 1, 15)));
        Assert.All(["BRK-B", "brk/b", "BRKB"], spelling => Assert.True(members.Contains(spelling, new(2030, 1, 1))));
        Assert.False(members.Contains("BRK-A", new(2030, 1, 1)));
    }

    [Theory]
    [InlineData("ticker,start,end|AAA,2020-06-15,2020-01-15", "line 2: AAA leaves on 2020-01-15, before it joins")]
    [InlineData("ticker,start,end|AAA,,2020-01-15|BBB,2020-01-15,", "line 2, column 2 (start): '' is not a date")]
    [InlineData("ticker,start,end|AAA,,|BBB,2020-01-15,", "line 2, column 2 (start): '' is not a date")]
    [InlineData("ticker,start,end|AAA,2020-01-15,soon", "'soon' is not a date")]
    [InlineData("ticker,start,end|AAA,2020-01-15,|,2020-01-15,", "line 3, column 1 (ticker)")]
    [InlineData("ticker,start|AAA,2020-01-15", "one column of end dates among 'ticker', 'start'")]
    [InlineData("date,tickers|2020-01-15,\"AAA,BBB\"", "ticker,start_date,end_date")]
    [InlineData("ticker|AAA", "ticker,start_date,end_date")]
    public void A_doubtful_file_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<MarketDataException>(() => Read(text)).Message);

    [Fact]
    public void The_index_of_500_has_about_500_members()
    {
        var members = IndexMembership.Read(Repository.Shared("markets/sp500-members.csv"));

        Assert.InRange(members.On(new(2024, 1, 5)).Count, 500, 505);
        Assert.Equal((false, true), (members.Contains("BRK-B", new(2010, 2, 12)), members.Contains("BRK-B", new(2010, 2, 16))));
    }

    [Fact]
    public void Values_are_checked_too() =>
        Assert.Throws<ArgumentException>(() => new IndexMembership([("AAA", new(2020, 2, 1), new(2020, 1, 1))], "mine"));

    private IndexMembership Read(string text) => IndexMembership.Read(folder.Write("members.csv", text.Replace('|', '\n')));
}
