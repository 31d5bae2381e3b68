namespace Drmv.MarketData.Tests.Feeds.Services;

public sealed class TiingoTests : FeedRig
{
    [Theory]
    [InlineData("tiingo-daily.json", "2015-01-05", 519.46, 527.15)]
    [InlineData("tiingo-latest.json", "2018-04-12", 1037.29, 1031.47)]
    public async Task Recorded_dates_are_labels_in_either_spelling(string file, string lastDay, double close, double open)
    {
        Server.Script(VendorReply.Recorded(file));

        var prices = await GetAsync(Vendor.Tiingo, Request("GOOGL") with { From = null });

        Assert.Equal(new Bar(Day(lastDay), close, close, open), prices.Series[0].Bars[^1]);
    }

    [Fact]
    public async Task Recorded_refusal_is_a_bad_key()
    {
        Server.Script(VendorReply.Recorded("tiingo-error-403-permission.json", 403));

        Assert.Contains("ServiceOptions.ApiKey", await FailsAsync(MarketDataFault.BadKey, Vendor.Tiingo));
    }

    [Theory]
    [InlineData(200, "You have run over your 500 symbol look up for this month.", MarketDataFault.Throttled)]
    [InlineData(429, """{"detail":"Error: You have run over your hourly request allocation."}""", MarketDataFault.Throttled)]
    [InlineData(200, """{"detail":"Invalid token."}""", MarketDataFault.BadKey)]
    [InlineData(200, """{"detail":"Something went wrong."}""", MarketDataFault.Unavailable)]
    [InlineData(200, """{"prices":[]}""", MarketDataFault.BadData)]
    [InlineData(200, """[{"date":"2025-06-13","close":10}]""", MarketDataFault.BadData)]
    [InlineData(200, """[{"date":"2025-06-13","close":10,"adjClose":10,"splitFactor":0}]""", MarketDataFault.BadData)]
    public async Task An_error_is_recognised_whatever_its_status_and_not_retried(int status, string body, MarketDataFault fault)
    {
        Server.Script(VendorReply.Text(status, body));

        await FailsAsync(fault, Vendor.Tiingo);

        Assert.Equal(1, Calls);
    }

    [Theory]
    [InlineData("PLAIN", "FUND")]
    [InlineData("FUND")]
    public async Task A_fund_s_price_is_not_late_until_the_next_morning(params string[] tickers)
    {
        Server.Listings["FUND"] = TradedStock.Walk(5, Sessions(Start, Friday.AddDays(-1)));
        var prices = await GetAsync(Vendor.Tiingo, Request(tickers));
        MarketDataException StaleAt(DateTimeOffset now) => Assert.Throws<MarketDataException>(
            () => WeeklyPrices.Build(prices, new() { Calendar = TradingCalendar.Nyse(), Now = now, To = Friday, IsLive = true }));

        var morning = VendorDates.InNewYork(Friday.AddDays(1), 8);
        Assert.Equal(morning, StaleAt(Clock.GetUtcNow()).ExpectedBy);
        Assert.Null(StaleAt(morning).ExpectedBy);
    }

    [Fact]
    public async Task Rows_are_sorted_a_null_one_is_skipped_and_a_repeated_one_pays_once()
    {
        var paying = new { date = "2025-06-13", close = (int?)99, adjClose = (int?)99, divCash = 1 };
        var empty = paying with { date = "2025-06-12", close = null, adjClose = null, divCash = 0 };
        Server.Script(VendorReply.Json(200, new[] { paying, paying, empty, paying with { date = "2025-06-11", close = 100, divCash = 0 } }));

        var series = await SeriesAsync(Vendor.Tiingo, "X");

        Assert.Equal([100, 99], series.Bars.Select(bar => bar.Close));
        Assert.Equal([new(Friday, 1, 1)], series.Actions);
    }
}
