using Drmv.MarketData.Files;

namespace Drmv.MarketData.Tests.Files;

public sealed class FileFeedTests : FileTest
{
    [Fact]
    public async Task Tickers_come_back_as_requested()
    {
        var set = await Read("Date,AAPL,BRK-B,SPY.US,VOD.L|2024-03-04,1,2,3,4", "spy", "brk.b", "VOD", "Aapl");
        Assert.Equal("spy 3; brk.b 2; Aapl 1", Closes(set));
        Assert.Equal(["VOD"], set.UnknownTickers);
    }

    [Theory]
    [InlineData("AAPL.csv", "AAPL")]
    [InlineData("VOD.L.CSV.gz", "VOD.L")]
    [InlineData("BRK-B.csv", "BRK-B")]
    [InlineData("BTC-USD (1).csv", "BTC-USD")]
    [InlineData("0700.HK.txt", "0700.HK")]
    [InlineData("vendor-BRK-B.csv", "BRK-B")]
    [InlineData("aapl_daily.csv", "aapl")]
    [InlineData("MSFT_2020-01-01_2024-01-01.csv", "MSFT")]
    [InlineData("TSLA Historical Data.csv", "TSLA")]
    [InlineData("spy_us_d.csv", "SPY")]
    [InlineData("brk-b_us_d.csv", "BRK-B")]
    [InlineData("Novo-B.csv", "Novo-B")]
    [InlineData("Siemens_AG.csv", "Siemens_AG")]
    [InlineData("prices.csv", "prices")]
    public void A_file_name_stands_for_one_ticker(string name, string ticker) => Assert.Equal(ticker, FileNames.Ticker(FileNames.Stem(name)));

    [Theory]
    [InlineData("prices.csv", "AAPL")]
    [InlineData("MSFT.csv", "AAPL")]
    [InlineData("BRK-B.csv", "B")]
    [InlineData("spy_us_d.csv", "D")]
    public async Task An_unnamed_series_is_not_guessed_to_be_the_requested_one(string name, string ticker)
    {
        var set = await Get(Write("Date,Adj Close|2024-03-04,1", name), ticker);
        Assert.Equal([ticker], set.UnknownTickers);
        Assert.Contains("rename the file", Assert.Single(set.Warnings));
    }

    [Fact]
    public async Task A_bad_cell_stops_only_those_who_ask_for_its_ticker()
    {
        var feed = new FileFeed(Write("Date,A,B|2024-03-04,1,oops|2024-03-05,2,3"));
        Assert.Equal("A 1 2", Closes(await Get(feed, "A")));
        Assert.Contains("'oops'", await Refusal(Get(feed, "B")));
        Assert.Contains("'oops'", await Refusal(Get(feed)));
    }

    [Fact]
    public async Task A_broken_file_stops_only_those_who_ask_for_its_ticker()
    {
        Write("Date,Close|2024-03-04,1", "A.csv");
        Write("<html>", "B.csv");
        Write("Date,C,D|2024-03-04,3,4", "others.tsv");
        Write("About these files", "README.txt");
        Write("lock", "~$A.xlsx");
        var feed = new FileFeed(Folder.Path);

        var set = await Get(feed, "A", "D", "Z");
        Assert.Equal("A 1; D 4", Closes(set));
        Assert.Equal(["Z"], set.UnknownTickers);
        Assert.Contains("B.csv", await Refusal(Get(feed, "A", "B")));
        Assert.Contains("B.csv", await Refusal(Get(feed)));

        File.Delete(Folder.PathOf("B.csv"));
        Assert.Equal("A 1; C 3; D 4", Closes(await Get(feed)));
    }

    [Fact]
    public async Task A_ticker_that_a_broken_file_may_hold_is_not_called_unknown()
    {
        Write("Date,Close|2024-03-04,1", "A.csv");
        Write("Date,B,C|2024-03-04,1,2|2024-03-05,1", "banks.csv");
        Assert.Equal("A 1", Closes(await Get(Folder.Path, "A")));
        Assert.Contains("It may hold B", await Refusal(Get(Folder.Path, "A", "B")));
    }

    [Fact]
    public async Task Two_downloads_of_one_ticker_are_never_spliced()
    {
        Write("Date,Close|2024-03-04,1", "A.csv");
        Write("Date,Close|2024-03-05,2", "A (1).csv");
        Assert.Contains("A has different prices in", await Refusal(Get(Folder.Path, "A")));
    }

    [Fact]
    public async Task Plain_closes_are_warned_of_once_in_each_reading()
    {
        Write("Date,Close|2024-03-04,1", "A.csv");
        Write("Date,Close|2024-03-04,1", "B.csv");
        Write("Date,Adj Close|2024-03-04,1", "C.csv");
        var feed = new FileFeed(Folder.Path);

        Assert.Contains("plain closes", Assert.Single((await Get(feed)).Warnings));
        Assert.Single((await Get(feed)).Warnings);
        Assert.Empty((await Get(feed, "C")).Warnings);
    }

    [Fact]
    public async Task A_file_is_read_again_only_when_its_size_or_time_changes()
    {
        var path = Write("Date,A|2024-03-04,1");
        var feed = new FileFeed(path);
        var written = File.GetLastWriteTimeUtc(path);
        var first = await Get(feed);
        Assert.Same(first.Series[0].Bars, (await Get(feed, "a")).Series[0].Bars);

        File.SetLastWriteTimeUtc(Write("Date,A|2024-03-04,2"), written.AddSeconds(5));
        Assert.Equal("A 2", Closes(await Get(feed)));

        File.SetLastWriteTimeUtc(Write("Date,A|2024-03-04,30"), written.AddSeconds(5));
        Assert.Equal("A 30", Closes(await Get(feed)));

        File.Delete(path);
        Assert.Contains("does not exist", await Refusal(Get(feed)));
    }

    [Fact]
    public async Task Many_threads_share_one_reading()
    {
        var feed = new FileFeed(Write(SmallTable.Bytes(SmallTable.Long())));
        var sets = await Task.WhenAll(Enumerable.Range(0, 32).Select(i => Task.Run(() => Get(feed, SmallTable.Tickers[i % 2]))));
        Assert.All(sets, (set, i) => Assert.Same(sets[i % 2].Series[0].Bars, set.Series[0].Bars));
        Assert.Equal(SmallTable.Bars(1), sets[1].Series[0].Bars);
    }

    [Fact]
    public Task Reading_can_be_cancelled() =>
        Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            new FileFeed(Write("Date,A|2024-03-04,1")).GetPricesAsync(new PriceRequest { LastSession = default },
                new CancellationToken(canceled: true)));
}
