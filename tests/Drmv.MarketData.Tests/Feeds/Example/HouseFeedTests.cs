namespace Drmv.MarketData.Tests.Feeds.Example;

public sealed class HouseFeedTests : FeedRig
{
    [Fact]
    public async Task The_example_gives_weeks_and_lists_unknown_tickers()
    {
        var rows = new[] { -7, 0, 3 }.Select(days => new { date = Friday.AddDays(days), adjustedClose = 100 + days });
        Server.Script(VendorReply.Json(200, rows), VendorReply.Text(404, "no such ticker"));

        var prices = await AskAsync("A", "GONE");

        Assert.Equal(["GONE"], prices.UnknownTickers);
        Assert.Equal(Friday, prices.Series[0].Bars[^1].Date);
        Assert.Equal([93, 100], Weeks(prices with { UnknownTickers = [] }).Assets[0].AdjustedCloses.ToArray());
    }

    [Theory]
    [InlineData(404, "Not Found", MarketDataFault.Unavailable)]
    [InlineData(200, """[{"date":"2025-06-13"}]""", MarketDataFault.BadData)]
    public async Task The_example_never_reports_a_failure_as_a_missing_price(int status, string body, MarketDataFault fault)
    {
        Server.Script(VendorReply.Text(status, body));

        await FailsAsync(fault, AskAsync("A"));
    }

    private async Task<PriceSet> AskAsync(params string[] tickers)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Server.Url };
        return await new HouseFeed(http, TradingCalendar.Nyse(), Clock).GetPricesAsync(Request(tickers), Cancellation);
    }
}
