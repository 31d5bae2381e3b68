using System.Text.Json.Nodes;
using Drmv.MarketData.Feeds.Services;

namespace Drmv.MarketData.Tests.Feeds.Services;

public sealed class YahooTests : FeedRig
{
    private const long ThursdayOpen = 1749735000;
    private const long FridayOpen = 1749821400;

    [Fact]
    public async Task Recorded_split_on_the_first_row_and_dividend_on_the_last()
    {
        var series = await RecordedAsync("yahoo-aapl-daily-dividend-split.json");

        Assert.Equal([new(Day("2020-08-31"), 0, 4), new(Day("2020-11-06"), 0.205, 1)], series.Actions);
        Assert.Equal((129.04, 128.02847290039062), (series.Bars[0].Close, series.Bars[0].AdjustedClose));
    }

    [Fact]
    public async Task Recorded_split_in_mid_range_is_undone_in_the_close_only()
    {
        var series = await RecordedAsync("yahoo-nvda-daily-split-midrange.json");

        var before = series.Bars.Single(bar => bar.Date == Day("2021-07-19"));
        var after = series.Bars.Single(bar => bar.Date == Day("2021-07-20"));
        Assert.Equal(4, before.Close / after.Close, 0.1);
        Assert.Equal(1, before.AdjustedClose / after.AdjustedClose, 0.025);
        Assert.Equal(4 * 13.237, series.Bars[0].Close);
    }

    [Fact]
    public async Task Recorded_dividends_reinvested_track_the_adjusted_close()
    {
        var series = await RecordedAsync("yahoo-msft-daily-dividends.json");

        var shares = series.Actions.Aggregate(
            1.0, (held, paid) => held * (1 + (paid.Dividend / series.Bars.Single(bar => bar.Date == paid.ExDate).Close)));
        Assert.Equal([0.56, 0.56, 0.56, 0.62], series.Actions.Select(action => action.Dividend));
        Assert.Equal(
            series.Bars[^1].AdjustedClose / series.Bars[0].AdjustedClose, shares * series.Bars[^1].Close / series.Bars[0].Close, 1e-3);
    }

    [Theory]
    [InlineData("yahoo-wsu-de-null-row.json", "EUR", "2023-08-04 2023-08-08")]
    [InlineData("yahoo-wsu-de-refetched.json", "EUR", "2023-08-04 2023-08-07 2023-08-08")]
    [InlineData("yahoo-fund-null-last-row.json", "USD", "2024-09-12")]
    [InlineData("yahoo-ocdo-london-gbp-pence.json", "GBp", "2020-01-02")]
    [InlineData("yahoo-eurusd-fx.json", "USD", "2020-01-01 2020-01-02 2020-01-03")]
    [InlineData("yahoo-no-timestamp.json", "USD", "")]
    [InlineData("yahoo-error-400-before-listing.json", null, "", 400)]
    public async Task Recorded_replies_have_these_days(string file, string? currency, string days, int status = 200)
    {
        var series = await RecordedAsync(file, status);

        Assert.Equal(days, string.Join(' ', series.Bars.Select(bar => VendorDates.Write(bar.Date))));
        Assert.Equal(currency, series.Currency);
    }

    [Theory]
    [InlineData("yahoo-error-404-unknown-symbol.json", 404)]
    [InlineData("yahoo-error-404-unknown-symbol.json", 200)]
    [InlineData("yahoo-adh-null-currency.json", 200)]
    public async Task Recorded_dead_symbols_are_unknown(string file, int status)
    {
        Server.Script(VendorReply.Recorded(file, status));

        Assert.Equal(["DEAD"], (await GetAsync(Vendor.Yahoo, Request("DEAD", "PLAIN"))).UnknownTickers);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_reported_split_counts_once_whether_or_not_Yahoo_applied_it(bool isOmitted)
    {
        var thursday = Friday.AddDays(-1);
        Server.Listings["TINY"] = new TradedStock([new(Friday.AddDays(-7), 0.02, 0.021), new(thursday, 0.02, 0.019), new(Friday, 3, 2.51)])
        {
            Splits = { [Friday] = 1.0 / 190 },
            YahooOmitsSplitsFromPrices = isOmitted,
        };

        var prices = await GetAsync(Vendor.Yahoo, Request("TINY"));

        Assert.Equal([0.021, 0.019, 2.51], prices.Series[0].Bars.Select(bar => bar.Close));
        var weeks = Weeks(prices).Assets[0];
        Assert.True(weeks.IsAsTraded);
        Assert.Equal(0.019, weeks.BarOn(thursday)!.Value.Close);
        Assert.Equal(0.019 * 190, weeks.BarOn(thursday)!.Value.AdjustedClose, 1e-5);
    }

    [Fact]
    public async Task Capital_gains_count_as_dividends()
    {
        var prices = await EditedAsync(result =>
        {
            result["indicators"]!["adjclose"]![0]!["adjclose"]![0] = 97;
            result["events"] = new JsonObject { ["dividends"] = Payment(1), ["capitalGains"] = Payment(2) };
        });

        Assert.Equal([new(Friday, 3, 1) { CapitalGain = 2 }], prices.Series[0].Actions);
        Assert.Contains("capitalGains", Server.Requests[0].Query["events"]);
    }

    [Theory]
    [InlineData("Infinity")]
    [InlineData("-Infinity")]
    [InlineData("NaN")]
    public async Task An_adjusted_close_that_is_not_a_number_is_one_missing_row(string text)
    {
        var prices = await EditedAsync(result => result["indicators"]!["adjclose"]![0]!["adjclose"]![0] = text);

        Assert.Equal(Friday, Assert.Single(prices.Series[0].Bars).Date);
    }

    [Fact]
    public async Task A_delisting_is_seen_as_one_after_all_history_was_cached()
    {
        await GetAsync(Vendor.Yahoo, Request("PLAIN") with { From = null });
        Server.Listings.TryRemove("PLAIN", out _);
        Clock.Advance(TimeSpan.FromDays(7));

        var prices = await GetAsync(Vendor.Yahoo, Request("PLAIN") with { LastSession = Friday.AddDays(7) });

        Assert.Equal(["PLAIN"], prices.UnknownTickers);
    }

    [Fact]
    public async Task An_agent_that_is_throttled_is_named_as_the_thing_to_change()
    {
        await GetAsync(Vendor.Yahoo, Request("SPLIT"));

        Assert.Matches(@"^Mozilla/5\.0 \(compatible; Drmv/\d+\.\d+\)$", Server.Requests[0].Headers["User-Agent"]);
        Assert.Contains("ServiceOptions.UserAgent", await FailsAsync(MarketDataFault.Throttled, Vendor.Yahoo, Options with { UserAgent = "Mine/2" }));
    }

    [Fact]
    public async Task A_dividend_in_another_currency_gives_adjusted_prices_only()
    {
        var payment = Payment(1);
        payment["0"]!["currency"] = "EUR";

        var prices = await EditedAsync(result => result["events"] = new JsonObject { ["dividends"] = payment });

        Assert.False(prices.Series[0].IsAsTraded);
        Assert.Empty(prices.Series[0].Actions);
        Assert.Contains("another currency", Assert.Single(prices.Warnings));
    }

    [Fact]
    public async Task Without_adjusted_closes_the_plain_ones_serve_with_a_warning_that_outlives_the_run()
    {
        await EditedAsync(result => result["indicators"]!.AsObject().Remove("adjclose"));

        var cached = await GetAsync(Vendor.Yahoo, Request("X"));

        Assert.Equal((false, "close", 1), (cached.Series[0].IsAsTraded, cached.Series[0].Column, Calls));
        Assert.StartsWith("X: Yahoo sent no adjusted closes", Assert.Single(cached.Warnings));
    }

    [Fact]
    public async Task Of_two_rows_for_the_last_day_the_later_one_stands()
    {
        var prices = await EditedAsync(result => result["timestamp"] = new JsonArray(FridayOpen, FridayOpen + 23_400));

        Assert.Equal(new Bar(Friday, 97, 97, double.NaN), Assert.Single(prices.Series[0].Bars));
    }

    [Fact]
    public async Task A_session_that_the_reply_shows_as_open_has_no_bar_whatever_the_calendar_says()
    {
        var session = new JsonObject { ["start"] = FridayOpen, ["end"] = Clock.GetUtcNow().ToUnixTimeSeconds() + 60 };

        var prices = await EditedAsync(result => result["meta"]!["currentTradingPeriod"] = new JsonObject { ["regular"] = session });

        Assert.Equal(Friday.AddDays(-1), Assert.Single(prices.Series[0].Bars).Date);
    }

    [Theory]
    [InlineData("Pacific/Auckland", 1749765600)] // 10:00, on Thursday in UTC
    [InlineData("Europe/London", 1749769200)] // midnight in summer time
    [InlineData("America/Sao_Paulo", 1749780000)] // 23:00 on Thursday
    public async Task A_stamp_is_read_in_the_zone_of_its_exchange(string zone, long stamp)
    {
        var prices = await EditedAsync(result =>
        {
            result["meta"]!["exchangeTimezoneName"] = zone;
            result["timestamp"] = new JsonArray(stamp - 86_400, stamp);
        });

        Assert.Equal([Friday.AddDays(-1), Friday], prices.Series[0].Bars.Select(bar => bar.Date));
    }

    [Theory]
    [InlineData("dataGranularity", "1wk", "not daily")]
    [InlineData("exchangeTimezoneName", "Mars/Olympus", "time zone")]
    public async Task Bars_that_cannot_be_dated_are_refused(string field, string value, string reason) =>
        Assert.Contains(reason, await FailsAsync(MarketDataFault.BadData, EditedAsync(result => result["meta"]![field] = value)));

    [Fact]
    public async Task Columns_of_different_lengths_are_refused() =>
        await FailsAsync(MarketDataFault.BadData, EditedAsync(result => result["timestamp"]!.AsArray().RemoveAt(0)));

    [Theory]
    [InlineData("BF.B", "BF-B")]
    [InlineData("OCDO.L", "OCDO.L")]
    [InlineData("WSU.DE", "WSU.DE")]
    [InlineData("7203.T", "7203.T")]
    [InlineData("BT-A.L", "BT-A.L")]
    public void An_exchange_suffix_is_not_a_share_class(string ticker, string symbol) =>
        Assert.Equal(symbol, new YahooService().Spell(ticker));

    private static JsonObject Payment(double amount) => new() { ["0"] = new JsonObject { ["amount"] = amount, ["date"] = FridayOpen } };

    private async Task<PriceSeries> RecordedAsync(string file, int status = 200)
    {
        Server.Script(VendorReply.Recorded(file, status));
        var prices = await GetAsync(Vendor.Yahoo, Request("X") with { From = null });
        Assert.Empty(prices.Warnings);
        return Assert.Single(prices.Series);
    }

    private Task<PriceSet> EditedAsync(Action<JsonNode> edit)
    {
        var result = JsonNode.Parse($$"""
            { "meta": { "currency": "USD", "exchangeTimezoneName": "America/New_York" },
              "timestamp": [{{ThursdayOpen}}, {{FridayOpen}}],
              "indicators": { "quote": [{ "close": [100, 97], "open": [99, 0] }], "adjclose": [{ "adjclose": [100, 97] }] } }
            """)!;
        edit(result);
        Server.Script(VendorReply.Json(200, new { chart = new { result = new[] { result } } }));
        return GetAsync(Vendor.Yahoo, Request("X"));
    }
}
