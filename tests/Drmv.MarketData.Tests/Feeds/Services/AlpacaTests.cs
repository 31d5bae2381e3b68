namespace Drmv.MarketData.Tests.Feeds.Services;

public sealed class AlpacaTests : FeedRig
{
    [Fact]
    public async Task Recorded_pages_are_followed_and_joined()
    {
        var first = VendorReply.Recorded("alpaca-bars-next-page-token.json");
        var last = VendorReply.Recorded("alpaca-bars-multi-last-page.json");
        Server.Script(first, last, first, last);

        var prices = await GetAsync(Vendor.Alpaca, Request("AAPL", "TSLA") with { From = null });

        Assert.Equal([174.61, 175.84, 162.95], prices.Series[0].Bars.Select(bar => bar.Close));
        Assert.Equal([new(Day("2022-03-09"), 858.97, 858.97, 839)], prices.Series[1].Bars);
        Assert.EndsWith("Wg==", Server.Requests[1].Query["page_token"]);
    }

    [Fact]
    public async Task Recorded_empty_reply_means_unknown_and_recorded_refusal_a_bad_key()
    {
        Server.Script(VendorReply.Recorded("alpaca-bars-empty.json"), VendorReply.Recorded("alpaca-error-401.json", 401));

        Assert.Equal(["PLAIN"], (await GetAsync(Vendor.Alpaca, Request("PLAIN"))).UnknownTickers);
        Assert.Contains("ServiceOptions.ApiKey and ServiceOptions.ApiSecret", await FailsAsync(MarketDataFault.BadKey, Vendor.Alpaca));
    }

    [Fact]
    public async Task Many_symbols_go_in_batches_of_small_pages_that_the_free_plan_allows()
    {
        var tickers = Enumerable.Range(0, 60).Select(number => $"T{number}").ToArray();
        foreach (var ticker in tickers)
        {
            Server.Listings[ticker] = TradedStock.Walk(1, Sessions(Friday.AddDays(-2), Friday), dividends: new() { [Friday] = 1 });
        }

        Server.PageSize = 7;

        var prices = await GetAsync(Vendor.Alpaca, Request(tickers));

        Assert.Equal(
            tickers.Select(ticker => (ticker, 3, 1)), prices.Series.Select(series => (series.Ticker, series.Bars.Count, series.Actions.Count)));
        var barCalls = Server.Requests.Where(request => request.Path == "/v2/stocks/bars").ToList();
        Assert.Equal(2, barCalls.DistinctBy(request => request.Query["symbols"]).Count());
        Assert.All(barCalls, request => Assert.Equal(("sip", false), (request.Query["feed"], request.Query.ContainsKey("end"))));
    }

    [Theory]
    [InlineData(403, """{"message":"forbidden."}""", "refused to list")]
    [InlineData(400, """{"message":"invalid end"}""", "HTTP 400")]
    [InlineData(200, """{"corporate_actions":{},"next_page_token":null}""", "2024-02-09")]
    public async Task Without_the_corporate_actions_prices_are_adjusted_only(int status, string body, string warning)
    {
        Server.Intercept = request => request.Path == "/v1/corporate-actions" ? VendorReply.Text(status, body) : null;

        var prices = Weeks(await GetAsync(Vendor.Alpaca, Request("SPLIT")));

        var truth = Server.Listings["SPLIT"].AsOf(Friday).Single(day => day.Date == Start);
        Assert.False(prices.Assets[0].IsAsTraded);
        Assert.Equal(truth.Adjust(truth.Close), prices.Assets[0].BarOn(Start)!.Value.Close);
        Assert.Equal(truth.Adjust(truth.Open), prices.Assets[0].BarOn(Start)!.Value.Open, 1e-9);
        Assert.Contains(warning, Assert.Single(prices.Warnings));
    }

    [Theory]
    [InlineData("types", 503, "", MarketDataFault.Unavailable)]
    [InlineData("page_token", 400, """{"message":"invalid symbol: PLAIN"}""", MarketDataFault.Unavailable)]
    [InlineData("symbols", 400, """{"message":"invalid symbol: OTHER"}""", MarketDataFault.Unavailable)]
    [InlineData("symbols", 200, """{"message":"try later"}""", MarketDataFault.BadData)]
    [InlineData("symbols", 200, """{"bars":null,"next_page_token":"again"}""", MarketDataFault.BadData)]
    public async Task A_failure_in_any_call_fails_the_batch_and_caches_nothing(
        string parameter, int status, string body, MarketDataFault fault)
    {
        Server.PageSize = 400;
        Server.Intercept = request => request.Query.ContainsKey(parameter) ? VendorReply.Text(status, body) : null;

        await FailsAsync(fault, Vendor.Alpaca);

        Assert.Empty(Directory.GetFileSystemEntries(Cache.Path));
    }

    [Fact]
    public async Task Lists_that_disagree_on_the_days_are_refused()
    {
        Server.Intercept = request =>
            request.Query.GetValueOrDefault("adjustment") == "all" ? VendorReply.Text(200, """{"bars":{}}""") : null;

        Assert.Contains("only one", await FailsAsync(MarketDataFault.BadData, Vendor.Alpaca));
    }
}
