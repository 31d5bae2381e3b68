using Drmv.MarketData.Feeds;
using Drmv.MarketData.Feeds.Caching;

namespace Drmv.MarketData.Tests.Feeds.Caching;

public sealed class CacheTests : FeedRig
{
    [Theory]
    [MemberData(nameof(Vendors))]
    public async Task A_repeated_run_makes_no_calls_even_for_tickers_that_stopped_long_ago(Vendor vendor)
    {
        Server.Listings["OLD"] = TradedStock.Walk(4, Sessions(Start, Day("2024-09-30")));
        var first = await GetAsync(vendor, Request("SPLIT", "OLD"));
        var calls = Calls;
        Clock.Advance(TimeSpan.FromDays(100));

        var second = await GetAsync(vendor, Request("SPLIT", "OLD"));

        Assert.Equal(calls, Calls);
        Assert.Equal(first.Series.SelectMany(series => series.Bars), second.Series.SelectMany(series => series.Bars));
        Assert.Equal(first.Series[0].Actions, second.Series[0].Actions);
        Assert.Equal(first.Series[0] with { Bars = second.Series[0].Bars, Actions = second.Series[0].Actions }, second.Series[0]);
    }

    [Theory]
    [MemberData(nameof(Vendors))]
    public async Task A_download_that_lags_is_fetched_again(Vendor vendor)
    {
        var feed = Feed(vendor);
        Server.Today = Friday.AddDays(-1);
        await feed.GetPricesAsync(Request("PLAIN"), Cancellation);
        Server.Today = Friday;
        Clock.Advance(TimeSpan.FromMinutes(1));

        Assert.Equal(Friday, (await feed.GetPricesAsync(Request("PLAIN"), Cancellation)).Series[0].Bars[^1].Date);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(70)]
    public async Task A_short_download_does_not_stand_in_for_a_later_week_however_long_ago_that_was(int days)
    {
        Clock.Advance(TimeSpan.FromDays(100));
        Server.Today = Friday.AddDays(-days);
        await GetAsync(Vendor.Tiingo, Request("PLAIN") with { LastSession = Server.Today });
        Server.Today = Friday;

        Assert.Equal(Friday, (await GetAsync(Vendor.Tiingo, Request("PLAIN"))).Series[0].Bars[^1].Date);
    }

    [Fact]
    public async Task A_bad_row_after_the_last_session_needed_changes_nothing_before_it()
    {
        object Row(DateOnly date, double adjClose) => new { date, open = 100, close = 100, adjClose, divCash = 0, splitFactor = 1 };
        Server.Script(VendorReply.Json(200, new[] { Row(Friday.AddDays(-8), 100), Row(Friday.AddDays(-7), 100), Row(Friday, 90) }));

        var prices = await GetAsync(Vendor.Tiingo, Request("PLAIN"));

        var options = new WeekOptions { Calendar = TradingCalendar.Nyse(), Now = Clock.GetUtcNow() };
        Assert.True(WeeklyPrices.Build(prices, options with { To = Friday.AddDays(-7) }).Assets[0].IsAsTraded);
        Assert.False(WeeklyPrices.Build(prices, options).Assets[0].IsAsTraded);
    }

    [Theory]
    [InlineData(Vendor.Yahoo, true, 2)]
    [InlineData(Vendor.Yahoo, false, 2)]
    [InlineData(Vendor.Tiingo, true, 1)]
    public async Task A_file_without_capital_gains_is_fetched_again_from_Yahoo_and_serves_a_delisted_symbol(Vendor vendor, bool isListed, int calls)
    {
        var first = await SeriesAsync(vendor, "BRK-B");
        var path = Directory.GetFiles(Cache.Path, "*.prices", SearchOption.AllDirectories).Single();

        // The one dividend's gain is the last number before the hash.
        var bytes = File.ReadAllBytes(path)[..^40];
        bytes["drmv prices ".Length] = (byte)'1';
        File.WriteAllBytes(path, [.. bytes, .. System.Security.Cryptography.SHA256.HashData(bytes)]);
        if (!isListed)
        {
            Server.Listings.Clear();
        }

        var again = await SeriesAsync(vendor, "BRK-B");

        Assert.Equal(first.Bars, again.Bars);
        Assert.Equal(first.Actions, again.Actions);
        Assert.Equal(calls, Calls);
    }

    [Fact]
    public async Task An_answer_with_no_prices_is_not_remembered()
    {
        Server.Script(VendorReply.Text(200, "[]"));
        Assert.Empty((await GetAsync(Vendor.Tiingo, Request("PLAIN"))).Series[0].Bars);

        Assert.Equal(Friday, (await GetAsync(Vendor.Tiingo, Request("PLAIN"))).Series[0].Bars[^1].Date);
    }

    [Fact]
    public async Task A_ticker_that_had_stopped_is_asked_for_again_in_a_later_week()
    {
        Server.Listings["HALT"] = TradedStock.Walk(4, [Start, Friday.AddDays(7)]);
        await SeriesAsync(Vendor.Yahoo, "HALT");
        Server.Today = Friday.AddDays(7);
        Clock.Advance(TimeSpan.FromDays(7));

        Assert.Equal(2, (await GetAsync(Vendor.Yahoo, Request("HALT") with { LastSession = Server.Today })).Series[0].Bars.Count);
    }

    [Fact]
    public async Task A_new_week_replaces_the_whole_download_and_keeps_its_reach()
    {
        var backtest = Request("SPLIT") with { From = Day("2021-01-04") };
        var before = await GetAsync(Vendor.Tiingo, backtest);
        Server.Today = Friday.AddDays(7);
        Clock.Advance(TimeSpan.FromDays(7));
        await GetAsync(Vendor.Tiingo, Request("SPLIT") with { LastSession = Server.Today });

        var after = await GetAsync(Vendor.Tiingo, backtest);

        var truth = Server.Listings["SPLIT"].AsOf(Server.Today);
        Assert.Equal(2, Calls);
        Assert.Equal(truth.Select(day => day.Adjust(day.Close)), after.Series[0].Bars.Select(bar => bar.AdjustedClose));
        Assert.NotEqual(before.Series[0].Bars[0], after.Series[0].Bars[0]);
    }

    [Fact]
    public async Task A_download_that_starts_too_late_is_not_reused()
    {
        var feed = Feed(Vendor.Yahoo);
        await feed.GetPricesAsync(Request("PLAIN"), Cancellation);

        var longer = await feed.GetPricesAsync(Request("PLAIN") with { From = Day("2021-03-01") }, Cancellation);

        Assert.Equal(Day("2021-03-01"), longer.Series[0].Bars[0].Date);
    }

    [Fact]
    public async Task An_empty_reply_does_not_replace_a_download_with_prices()
    {
        await SeriesAsync(Vendor.Tiingo, "PLAIN");
        Server.Today = Friday.AddDays(7);
        Clock.Advance(TimeSpan.FromDays(7));
        Server.Script(VendorReply.Text(200, "[]"));
        var nextWeek = Request("PLAIN") with { LastSession = Server.Today };

        Assert.Empty((await GetAsync(Vendor.Tiingo, nextWeek)).Series[0].Bars);
        Assert.NotEmpty((await GetAsync(Vendor.Tiingo, nextWeek)).Series[0].Bars);
    }

    [Fact]
    public async Task Each_feed_and_address_has_its_own_downloads()
    {
        await using var mirror = await VendorServer.StartAsync();
        await SeriesAsync(Vendor.Yahoo, "PLAIN");

        Assert.Equal("adjClose", (await SeriesAsync(Vendor.Tiingo, "PLAIN")).Column);
        Assert.Equal(["PLAIN"], (await GetAsync(Vendor.Yahoo, Request("PLAIN"), Options with { BaseUrl = mirror.Url })).UnknownTickers);
    }

    [Fact]
    public async Task An_interrupted_run_resumes()
    {
        var request = Request("PLAIN", "SPLIT", "BRK-B");
        Server.Intercept = call => call.Path.EndsWith("BRK-B", StringComparison.Ordinal) ? VendorReply.Text(500, "") : null;
        await FailsAsync(MarketDataFault.Unavailable, GetAsync(Vendor.Yahoo, request));
        Server.Intercept = null;
        var calls = Calls;

        Assert.Equal(3, (await GetAsync(Vendor.Yahoo, request)).Series.Count);
        Assert.Equal(calls + 1, Calls);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    [InlineData(1.0)]
    public async Task A_file_that_is_cut_short_or_has_one_bit_wrong_is_fetched_again_and_mended(double shareKept)
    {
        var sound = await SeriesAsync(Vendor.Yahoo, "PLAIN");
        var file = Assert.Single(Directory.GetFiles(Cache.Path, "*", SearchOption.AllDirectories));
        var bytes = await File.ReadAllBytesAsync(file, Cancellation);
        bytes[^100] ^= 1;
        await File.WriteAllBytesAsync(file, bytes[..(int)(shareKept * bytes.Length)], Cancellation);

        Assert.Equal(sound.Bars, (await SeriesAsync(Vendor.Yahoo, "PLAIN")).Bars);
        await SeriesAsync(Vendor.Yahoo, "PLAIN");
        Assert.Equal(2, Calls);
    }

    [Fact]
    public async Task An_unwritable_cache_is_one_warning()
    {
        var prices = await GetAsync(Vendor.Yahoo, Request("PLAIN", "SPLIT"), Options with { CacheFolder = Cache.Write("a-file", "") });

        Assert.Equal(2, prices.Series.Count);
        Assert.Contains("ServiceOptions.CacheFolder", Assert.Single(prices.Warnings));
    }

    [Theory]
    [InlineData(Vendor.Yahoo, true)]
    [InlineData(Vendor.Tiingo, false)]
    [InlineData(Vendor.Alpaca, true)]
    public async Task Portfolios_running_together_share_each_download_even_an_unknown_or_lagging_one(Vendor vendor, bool hasFolder)
    {
        Server.Listings["LAGS"] = TradedStock.Walk(4, Sessions(Start, Friday.AddDays(-1)));
        var feed = Feed(vendor, hasFolder ? Options : Options with { CacheFolder = null });
        var requests = Enumerable.Range(0, 40)
            .Select(index => Request("PLAIN", "GONE", "LAGS") with { From = Friday.AddDays(-20 * (index + 1)) });

        var results = await Task.WhenAll(requests.Select(request => Task.Run(() => feed.GetPricesAsync(request, Cancellation))));

        Assert.Equal(3, Calls);
        Assert.All(results, prices => Assert.Equal((2, 1), (prices.Series.Count, prices.UnknownTickers.Count)));
    }

    [Fact]
    public void Memory_is_given_back_once_no_request_is_running()
    {
        using var recent = new RecentDownloads(Clock);
        var began = Clock.GetUtcNow();
        recent.BeginRequest();
        recent.BeginRequest();
        recent.Add("A", new Download(Start, Friday, TickerHistory.Unknown));

        recent.EndRequest();
        Clock.Advance(TimeSpan.FromHours(1));
        Assert.NotNull(recent.Find("A", began));

        recent.EndRequest();
        Clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Null(recent.Find("A", began));
    }
}
