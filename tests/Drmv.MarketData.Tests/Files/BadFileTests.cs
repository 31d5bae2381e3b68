namespace Drmv.MarketData.Tests.Files;

public sealed class BadFileTests : FileTest
{
    [Theory]
    [InlineData("Date,A,B|2024-03-04,1,2|2024-03-05,1,oops", "X.csv, line 3, column 3 (B): 'oops' is not a price")]
    [InlineData("Title||Date,Close,Note|2024-03-04,1,\"two|lines\"|2024-03-05,about 2,", "line 6, column 2 (Close): 'about 2'")]
    [InlineData("Date,Symbol,Close|2024-03-04,A,#DIV/0!|2024-03-05,A,1", "line 2, column 3 (Close of A): '#DIV/0!'")]
    [InlineData("Date,A|2024-03-04,1|2024-03-05,inf", "'inf' is not a price")]
    [InlineData("Date,A|2024-03-04,1|2024-03-05,1e999", "'1e999' is not a price")]
    [InlineData("Date,A|2024-03-04,1|2024-03-05,1.2K", "'1.2K' is not a price")]
    [InlineData("Date,A|2024-03-04,1|2024-03-05,2%", "'2%' is not a price")]
    [InlineData("Date,A|2024-03-04,1|2024-03-05,12 34", "'12 34' is not a price")]
    [InlineData("Date;A|2024-03-04;1.5|2024-03-05;1.6|2024-03-06;1,7", "line 4, column 2 (A): '1,7' does not fit the decimal point")]
    [InlineData("Date;A|2024-03-04;1.234|2024-03-05;1.236", "'1.234' is ambiguous")]
    [InlineData("Date,A|2024-03-04,998|2024-03-05,\"1,002\"", "'1,002' is ambiguous")]
    [InlineData("Date,A|2024-03-04,£1|2024-03-05,101p", "one currency")]
    public async Task A_bad_price_is_named(string text, string message) => Assert.Contains(message, await Refusal(Read(text)));

    [Theory]
    [InlineData("Date,A|01/02/2024,1|02/02/2024,2", "line 2: '01/02/2024' could have the day or the month first")]
    [InlineData("Date,A|13/02/2024,1|02/14/2024,2", "line 3: '02/14/2024' cannot have the day first")]
    [InlineData("Date,A|2024-02-30,1|2024-03-04,1|2024-03-05,1", "line 2, column 1: '2024-02-30' is not a date")]
    [InlineData("Date,A|soon,1|2024-03-04,1|2024-03-05,1", "line 2, column 1: 'soon' is not a date")]
    [InlineData("Date,A|soon,1|later,1.5|2024-03-04,1|2024-03-05,1|2024-03-06,1", "is not a date")]
    [InlineData("Date,A|2024-03-04,1|soon,1|2024-03-06,1", "line 3, column 1: 'soon' is not a date")]
    [InlineData("Date,A|2024-03-04,1|2024-03-05,1|2024-13-06,1", "line 4, column 1: '2024-13-06' is not a date")]
    [InlineData("Date,A|2024-03-04,1|2024-03-05,1|,1", "line 4, column 1: the row has no date")]
    [InlineData("Date,A|24-03-04,1|24-03-05,1|24-03-06,1|24-03-07,1|24-03-08,1", "year first")]
    [InlineData("Date,A|2024-11-03,1|2024-12-03,1|13/03/2024,1|14/03/2024,1", "swapped their days and months")]
    [InlineData("Date,A,Date,B|2024-03-04,1,2024-03-04,2|2024-03-05,1,2024-03-06,2", "line 3: the row has two dates")]
    [InlineData("Date,A,Date,B|2024-03-04,1,,|2024-03-05,1,2024-03-06,2", "line 3: the row has two dates")]
    public async Task A_bad_date_is_named(string text, string message) => Assert.Contains(message, await Refusal(Read(text)));

    [Theory]
    [InlineData("Date,A,B|2024-03-04,1,2|2024-03-05,2|2024-03-06,1,2", "line 3: the header has 3 columns, but the row has 2")]
    [InlineData("Date,A,B|2024-03-04,1,2|2024-03-05,1,234.5,2|2024-03-06,1,2", "line 3: the header has 3 columns, but the row has 4")]
    [InlineData("Date,A,B|2024-03-04,1,|2024-03-05,1,234.5,|2024-03-06,1,", "line 3: the header has 3 columns, but the row has 4")]
    [InlineData("Date,A|2024-03-04,1,5|2024-03-05,1,6", "line 2: the header has 2 columns")]
    [InlineData("Date,A,B|2024-03-04,1,2|2024-03-05,1,2|2024-03-1", "line 4: the header has 3 columns, but the row has 1")]
    [InlineData("Date,A|2024-03-04,1|2024-03-05,\"1|2024-03-06,1", "line 3: a quotation mark")]
    [InlineData("Date,Close,Note|2024-03-04,1,\"|2024-03-05,2,|2024-03-06,3,\"", "line 2: a quotation mark")]
    [InlineData("Date,A,B|2024-03-04,1,2|Date,B,A|2024-03-05,2,1", "line 3")]
    [InlineData("Date,Symbol,Close|2024-03-04,A,1|2024-03-05,,1", "line 3, column 2 (Symbol): the row has no ticker")]
    public async Task A_row_that_may_have_slipped_is_refused(string text, string message) =>
        Assert.Contains(message, await Refusal(Read(text)));

    [Theory]
    [InlineData(" ", "is empty")]
    [InlineData("Date,Close", "no rows with a date and a price")]
    [InlineData("<!DOCTYPE html>|<html>", "it starts '<!DOCTYPE html>'")]
    [InlineData("2024-03-04,1.5|2024-03-05,1.6", "no header")]
    [InlineData("A,B|45000,45001|45002,45003", "no rows with a date and a price")]
    [InlineData("Ticker,2024-03-04,2024-03-05,2024-03-06|A,1,2,3", "dates across the top")]
    [InlineData("Date,Open,High,Low,Volume|2024-03-04,1,2,1,900", "no column of closing prices")]
    [InlineData("Date,Symbol,Return|2024-03-04,A,0.01", "no column of closing prices")]
    [InlineData("Date,Close,Close|2024-03-04,1,2", "'Close' heads more than one column")]
    [InlineData("Date,Close,Close.1|2024-03-04,1,2", "'Close' heads more than one column")]
    [InlineData("Date,A,A|2024-03-04,1,2", "has A twice")]
    [InlineData("Date,A,,B|2024-03-04,1,2,3", "column 3: the column has numbers but no ticker")]
    public async Task A_file_that_is_no_price_table_is_explained(string text, string message) =>
        Assert.Contains(message, await Refusal(Read(text)));

    [Fact]
    public async Task A_missing_empty_or_binary_file_is_explained()
    {
        var noise = new byte[4000];
        new Random(1).NextBytes(noise);

        Assert.Contains("no.csv does not exist", await Refusal(Get(Folder.PathOf("no.csv"))));
        Assert.Contains("has no .csv", await Refusal(Get(Folder.Path)));
        Assert.Contains("is empty", await Refusal(Get(Write([]))));
        Assert.Contains("binary", await Refusal(Get(Write(noise))));
        Assert.Contains("Save it as xlsx", await Refusal(Get(Write([0xD0, 0xCF, 0x11, 0xE0, .. noise]))));
        Assert.Contains("damaged", await Refusal(Get(Write([0x50, 0x4B, 3, 4, .. noise]))));
    }

    [Theory]
    [InlineData(DateOrder.Dmy, "01/02/2024,1|02/03/2024,2", "2024-02-01 2024-03-02")]
    [InlineData(DateOrder.Mdy, "01/02/2024,1|02/03/2024,2", "2024-01-02 2024-02-03")]
    [InlineData(DateOrder.Mdy, "01/02/2024,1|13/02/2024,2", "2024-02-01 2024-02-13")]
    public async Task The_setting_decides_only_what_the_column_cannot(DateOrder order, string rows, string expected) =>
        Assert.Equal(expected, Dates(await Get(new FileFeed(Write("Date,A|" + rows), order))));

    [Fact]
    public async Task An_undecided_date_order_names_the_setting() =>
        Assert.Contains("PriceFileOptions.DateOrder", await Refusal(Read("Date,A|01.02.2024,1|02.02.2024,2")));

    [Fact]
    public async Task The_last_row_can_settle_the_dates_and_the_decimal_mark()
    {
        var years = Enumerable.Range(1900, 100).Select(year => FormattableString.Invariant($"01/02/{year};1.234|"));
        var bars = (await Read($"Date;A|{string.Concat(years)}02/13/2000;999,5")).Series[0].Bars;
        Assert.Equal(new Bar(new DateOnly(1900, 1, 2), 1234), bars[0]);
    }

    [Theory]
    [InlineData("Date,Price,Change %|2024-03-04,\"71,200\",-0.25%", "X 71200")]
    [InlineData("Date,Price,Change %|2024-03-04,\"9.250\",\"0,54%\"", "X 9250")]
    [InlineData("Date,A|2024-03-04,1.234", "A 1.234")]
    [InlineData("Date;A|2024-03-04;0,234|2024-03-05;1,234", "A 0.234 1.234")]
    [InlineData("Date,A|2024-03-04,\"1,23,456.5\"", "A 123456.5")]
    public async Task The_rest_of_the_file_settles_a_number(string text, string expected) => Assert.Equal(expected, Closes(await Read(text)));

    [Fact]
    public async Task A_file_cut_at_any_point_never_gives_a_wrong_price_silently()
    {
        var whole = SmallTable.Bytes(SmallTable.Wide());
        for (var length = whole.Length / 4; length < whole.Length; length++)
        {
            try
            {
                var set = await Get(Write(whole[..length]));
                var count = set.Series[0].Bars.Count;
                var isRight = set.Series.Index().All(series => series.Item.Bars.SequenceEqual(SmallTable.Bars(series.Index)[..count]));
                Assert.True(isRight || set.Warnings.Any(warning => warning.Contains("cut off")), $"Cut at {length}");
            }
            catch (MarketDataException error)
            {
                Assert.Contains("line", error.Message);
            }
        }
    }

    [Fact]
    public async Task A_price_cut_before_its_decimals_is_refused() =>
        Assert.Contains("line 3: the file ends", await Refusal(Get(Write("Date,A\n2024-03-04,259.54\n2024-03-05,25"u8.ToArray()))));

    [Fact]
    public async Task A_gzip_file_cut_at_any_point_is_refused()
    {
        var whole = SmallTable.Gzip(SmallTable.Bytes(SmallTable.Wide()));
        for (var length = 2; length < whole.Length; length++)
        {
            Assert.Contains("cut off", await Refusal(Get(Write(whole[..length]))));
        }
    }

    [Fact]
    public async Task A_last_row_of_prices_under_a_word_is_left_out_with_a_warning()
    {
        var set = await Read("Date,A|2024-03-04,1|2024-03-05,2|Today,3");
        Assert.Equal("A 1 2", Closes(set));
        Assert.Contains("line 4 has 'Today'", Assert.Single(set.Warnings));
    }
}
