namespace Drmv.MarketData.Tests.Reference;

/// <summary>In the text of a file, | stands for a line end.</summary>
public sealed class RateHistoryTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("observation_date,DTB3|2024-01-12,5.25|2024-01-15,|2024-01-16,5.125")]
    [InlineData("DATE,DTB3|2024-01-11,.|2024-01-12,5.25|2024-01-15,.|2024-01-16,5.125")]
    [InlineData("2024-01-16,5.125|2024-01-12,5.25")]
    [InlineData("Bills|Saved,2024-02-01||Datum;Zins|12.01.2024;5,25 %|16.01.2024;5,125 %|Source: a bank")]
    [InlineData("Series,3-month bill|Multiplier:,1|Time Period,RATE|1/12/2024,5.25|1/15/2024,ND|1/16/2024,5.125")]
    [InlineData(",realtime_start,date,value|0,2024-02-01,2024-01-12,5.25|1,2024-02-01,2024-01-16,5.125")]
    public void A_day_has_the_last_rate_dated_on_or_before_it(string text)
    {
        var rates = Read(text);

        Assert.Null(rates.LastOnOrBefore(new(2024, 1, 11)));
        Assert.Equal((new DateOnly(2024, 1, 12), 5.25), rates.LastOnOrBefore(new(2024, 1, 12)));
        Assert.Equal((new DateOnly(2024, 1, 12), 5.25), rates.LastOnOrBefore(new(2024, 1, 15)));
        Assert.Equal((new DateOnly(2024, 1, 16), 5.125), rates.LastOnOrBefore(new(2030, 1, 1)));
    }

    [Theory]
    [InlineData("Date,Rate|2013-01-04,0.07", 0.07)]
    [InlineData("Date,Rate|2024-01-05,0", 0)]
    [InlineData("Date,Rate (%)|2024-01-05,0.05", 0.05)]
    [InlineData("Date,Rate|2024-01-05,45%", 45)]
    [InlineData("Date,Rate|2020-01-03,-0.55", -0.55)]
    public void An_unusual_rate_is_read_where_its_date_or_a_percent_sign_bears_it_out(string text, double percent) =>
        Assert.Equal(percent, Read(text).LastOnOrBefore(DateOnly.MaxValue)!.Value.Percent);

    [Theory]
    [InlineData("Date,Rate|2024-01-05,0.0525", "look like fractions")]
    [InlineData("Date,Rate|2013-01-04,0.0007", "look like fractions")]
    [InlineData("Date,BIL|2024-01-05,91.4", "look like prices")]
    [InlineData("Date,Rate|2024-01-05,5|2024-01-12,525", "line 3, column 2 (Rate): '525' is not a yearly rate")]
    [InlineData("Date,Rate|2024-01-05,five|2024-01-12,5", "line 2, column 2 (Rate): 'five'")]
    [InlineData("Date,1 Mo,3 Mo|2024-01-05,5.5,5.4", "several columns of numbers: '1 Mo', '3 Mo'")]
    [InlineData("Date,Rate|2024-01-05,5,25", "the row has 3")]
    [InlineData("Date,Rate|2024-01-05,5|2024-01-05,4", "line 3: 2024-01-05 has a second")]
    [InlineData("Date,Rate|01/02/2024,5", "day or the month first")]
    [InlineData("Date,Rate|2024-01-05,5|2024-13-45,5|2024-01-19,5", "'2024-13-45' is not a date")]
    [InlineData("Date,Rate|2024-01-05,.", "no rows of dates and rates")]
    [InlineData("Date,Rate|45296,4.5", "Counts of days")]
    public void A_doubtful_file_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<MarketDataException>(() => Read(text)).Message);

    [Fact]
    public void A_century_of_bills_is_read() =>
        Assert.Equal((new DateOnly(1926, 7, 9), 2.781), RateHistory.Read(Repository.Shared("markets/tbill.csv")).LastOnOrBefore(new(1926, 7, 12)));

    [Fact]
    public void Values_are_checked_too()
    {
        Assert.Throws<ArgumentException>(() => new RateHistory([], "mine"));
        Assert.Throws<ArgumentException>(() => new RateHistory([(default, double.NaN)], "mine"));
        Assert.Throws<ArgumentException>(() => new RateHistory([(default, 1), (default, 2)], "mine"));
    }

    private RateHistory Read(string text) => RateHistory.Read(folder.Write("rates.csv", text.Replace('|', '\n')));
}
