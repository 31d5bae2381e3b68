namespace Drmv.MarketData.Tests.Feeds;

public sealed class ServiceFeedTests : FeedRig
{
    [Theory]
    [MemberData(nameof(Vendors))]
    public async Task Every_feed_gives_the_prices_dividends_and_splits_that_really_traded(Vendor vendor)
    {
        Server.PageSize = 700;

        var prices = await GetAsync(vendor, Request("SPLIT", "BRK-B", "PLAIN"));

        Assert.Equal(["SPLIT", "BRK-B", "PLAIN"], prices.Series.Select(series => series.Ticker));
        Assert.Empty(prices.Warnings);
        foreach (var series in prices.Series)
        {
            var truth = Server.Listings[series.Ticker].AsOf(Friday).Where(day => day.Date >= Start).ToList();
            Assert.True(series.IsAsTraded);
            Assert.Equal(truth.Select(day => (day.Date, day.Open, day.Close)), series.Bars.Select(bar => (bar.Date, bar.Open, bar.Close)));
            Assert.All(
                truth.Zip(series.Bars), pair => Assert.Equal(1, pair.Second.AdjustedClose / pair.First.Adjust(pair.First.Close), 1e-7));
            Assert.Equal(
                truth.Where(day => day.Dividend != 0 || day.Split != 1).Select(day => new CorporateAction(day.Date, day.Dividend, day.Split)),
                series.Actions);
        }
    }

    [Theory]
    [MemberData(nameof(Vendors))]
    public async Task A_later_split_and_dividend_rescale_the_adjusted_closes_and_nothing_else(Vendor vendor)
    {
        var request = Request("SPLIT") with { LastSession = Day("2024-03-01") };
        var options = Options with { CacheFolder = null };
        var before = (await GetAsync(vendor, request, options)).Series[0];
        Clock.Advance(TimeSpan.FromDays(7));
        Server.Today = Friday.AddDays(7);

        var after = (await GetAsync(vendor, request, options)).Series[0];

        Assert.Equal(
            before.Bars.Select(bar => (bar.Open, bar.Close)), after.Bars.Take(before.Bars.Count).Select(bar => (bar.Open, bar.Close)));
        Assert.Equal(before.Actions, after.Actions.Take(before.Actions.Count));
        Assert.InRange(after.Bars[0].AdjustedClose / before.Bars[0].AdjustedClose, 0.6, 1 / 1.5);
    }

    [Theory]
    [MemberData(nameof(Vendors))]
    public async Task A_share_class_may_be_spelt_in_any_way(Vendor vendor)
    {
        string[] spellings = ["BRK-B", "brk.b", "BRK/B", "BRK B"];

        var prices = await GetAsync(vendor, Request(spellings));

        Assert.Equal(spellings, prices.Series.Select(series => series.Ticker));
        Assert.Equal(vendor == Vendor.Alpaca ? 3 : 1, Calls);
    }

    [Theory]
    [MemberData(nameof(Vendors))]
    public async Task Unknown_symbols_are_listed_and_the_others_succeed(Vendor vendor)
    {
        var prices = await GetAsync(vendor, Request("GONE", "PLAIN", "^ODD", "A=B?"));

        Assert.Equal(["GONE", "^ODD", "A=B?"], prices.UnknownTickers);
        Assert.Equal("PLAIN", Assert.Single(prices.Series).Ticker);
    }

    [Theory]
    [MemberData(nameof(Vendors))]
    public async Task A_held_stock_that_is_delisted_becomes_unknown_but_keeps_its_cached_past(Vendor vendor)
    {
        var feed = Feed(vendor);
        await feed.GetPricesAsync(Request("PLAIN", "SPLIT"), Cancellation);
        Server.Listings.TryRemove("PLAIN", out _);
        Server.Today = Friday.AddDays(7);
        Clock.Advance(TimeSpan.FromDays(7));

        var nextWeek = await feed.GetPricesAsync(Request("PLAIN", "SPLIT") with { LastSession = Server.Today }, Cancellation);

        Assert.Equal(["PLAIN"], nextWeek.UnknownTickers);
        Assert.Equal(Server.Today, Assert.Single(nextWeek.Series).Bars[^1].Date);
        Assert.Equal(Friday, (await SeriesAsync(vendor, "PLAIN")).Bars[^1].Date);
    }

    [Theory]
    [MemberData(nameof(Vendors))]
    public async Task A_bar_is_kept_only_once_its_session_has_closed_and_delayed_quotes_have_caught_up(Vendor vendor)
    {
        var monday = Friday.AddDays(3);
        var request = Request("PLAIN") with { LastSession = monday };
        Server.Today = monday;
        var lastBars = new List<DateOnly>();

        foreach (var (hour, minute) in new[] { (11, 0), (16, 10), (16, 20) })
        {
            Clock.SetUtcNow(VendorDates.InNewYork(monday, hour, minute));
            lastBars.Add((await GetAsync(vendor, request)).Series[0].Bars[^1].Date);
        }

        Assert.Equal([Friday, Friday, monday], lastBars);
    }

    [Fact]
    public async Task A_calendar_that_closes_earlier_does_not_let_in_an_open_American_session()
    {
        var monday = Friday.AddDays(3);
        Server.Today = monday;
        Clock.SetUtcNow(VendorDates.InNewYork(monday, 14));
        var london = TradingCalendar.Weekdays(TimeZones.Find("Europe/London"), new TimeOnly(16, 30));

        var prices = await GetAsync(Vendor.Alpaca, Request("PLAIN") with { LastSession = monday }, Options with { Calendar = london });

        Assert.Equal(Friday, prices.Series[0].Bars[^1].Date);
    }

    [Theory]
    [MemberData(nameof(Vendors))]
    public async Task No_start_asks_for_all_history(Vendor vendor)
    {
        var prices = await GetAsync(vendor, Request("PLAIN") with { From = null, LastSession = DateOnly.MaxValue });

        Assert.Equal((Day("2021-01-04"), Friday), (prices.Series[0].Bars[0].Date, prices.Series[0].Bars[^1].Date));
    }

    [Theory]
    [InlineData(Vendor.Yahoo)]
    [InlineData(Vendor.Tiingo)]
    public async Task A_range_before_the_listing_has_no_bars(Vendor vendor)
    {
        Server.Listings["SOON"] = TradedStock.Walk(4, Sessions(Day("2025-08-01"), Day("2025-08-29")));

        Assert.Empty((await SeriesAsync(vendor, "SOON")).Bars);
    }

    [Theory]
    [InlineData]
    [InlineData("PLAIN", "")]
    [InlineData("..")]
    [InlineData("A,B")]
    public async Task Missing_or_impossible_tickers_name_the_setting(params string[] tickers)
    {
        Assert.Contains("Tickers", await FailsAsync(MarketDataFault.BadData, GetAsync(Vendor.Yahoo, Request(tickers))));
        Assert.Equal(0, Calls);
    }

    [Fact]
    public async Task Tickers_in_different_currencies_are_refused_by_name()
    {
        Server.Listings["OCDO.L"] = Server.Listings["PLAIN"] with { Currency = "GBp" };
        var prices = await GetAsync(Vendor.Yahoo, Request("PLAIN", "OCDO.L"));

        Assert.Contains("OCDO.L", Assert.Throws<MarketDataException>(() => Weeks(prices)).Message);
    }

    [Fact]
    public async Task Progress_counts_cached_and_fetched_tickers_up_to_one()
    {
        await GetAsync(Vendor.Tiingo, Request("SPLIT"));
        var progress = new Fractions();

        await GetAsync(Vendor.Tiingo, Request("PLAIN", "SPLIT", "GONE", "BRK-B") with { Progress = progress });

        Assert.Equal([0.25, 0.5, 0.75, 1], progress);
    }

    private sealed class Fractions : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
