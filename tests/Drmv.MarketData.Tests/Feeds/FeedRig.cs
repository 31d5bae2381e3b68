using System.Globalization;

namespace Drmv.MarketData.Tests.Feeds;

public enum Vendor
{
    Yahoo,
    Tiingo,
    Alpaca,
}

/// <summary>A loopback server with three stocks, a fake clock and an empty cache, for each test. Every feed points at that server.</summary>
public abstract class FeedRig : IAsyncLifetime
{
    protected static readonly DateOnly Friday = Day("2025-06-13");
    protected static readonly DateOnly Start = Day("2024-01-02");

    private readonly List<ServiceFeed> feeds = [];

    public static TheoryData<Vendor> Vendors => [.. Enum.GetValues<Vendor>()];

    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private protected VendorServer Server { get; private set; } = null!;

    private protected TempFolder Cache { get; } = new();

    private protected SkippingClock Clock { get; } = new(VendorDates.InNewYork(Friday, 20, 30));

    protected int Calls => Server.Requests.Count;

    protected ServiceOptions Options => new()
    {
        BaseUrl = Server.Url,
        ApiKey = VendorServer.ApiKey,
        ApiSecret = VendorServer.ApiSecret,
        CacheFolder = Cache.Path,
        Clock = Clock,
    };

    public async ValueTask InitializeAsync()
    {
        Server = await VendorServer.StartAsync();
        Server.Today = Friday;
        var sessions = Sessions(Day("2021-01-04"), Day("2025-08-29"));
        Server.Listings["PLAIN"] = TradedStock.Walk(1, sessions);
        Server.Listings["BRK-B"] = TradedStock.Walk(2, sessions, dividends: new() { [Day("2025-06-12")] = 1.1 });
        Server.Listings["SPLIT"] = TradedStock.Walk(
            3,
            sessions,
            dividends: new() { [Day("2024-02-09")] = 0.96, [Day("2024-06-10")] = 0.25, [Day("2025-06-18")] = 2 },
            splits: new() { [Day("2024-06-10")] = 4, [Day("2025-03-03")] = 0.1, [Day("2025-06-17")] = 1.5 });
    }

    public async ValueTask DisposeAsync()
    {
        feeds.ForEach(feed => feed.Dispose());
        await Server.DisposeAsync();
        Cache.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static DateOnly Day(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);

    protected static List<DateOnly> Sessions(DateOnly first, DateOnly last) =>
        [.. Enumerable.Range(first.DayNumber, last.DayNumber - first.DayNumber + 1).Select(DateOnly.FromDayNumber)
            .Where(TradingCalendar.Nyse().IsSession)];

    protected static PriceRequest Request(params string[] tickers) => new() { Tickers = tickers, From = Start, LastSession = Friday };

    /// <summary>A new feed, as a new run of the program would have.</summary>
    protected ServiceFeed Feed(Vendor vendor, ServiceOptions? options = null)
    {
        options ??= Options;
        Assert.True(options.BaseUrl?.IsLoopback);
        var feed = vendor switch
        {
            Vendor.Yahoo => ServiceFeed.Yahoo(options),
            Vendor.Tiingo => ServiceFeed.Tiingo(options),
            _ => ServiceFeed.Alpaca(options),
        };
        feeds.Add(feed);
        return feed;
    }

    protected Task<PriceSet> GetAsync(Vendor vendor, PriceRequest request, ServiceOptions? options = null) =>
        Feed(vendor, options).GetPricesAsync(request, Cancellation);

    protected async Task<PriceSeries> SeriesAsync(Vendor vendor, string ticker) =>
        Assert.Single((await GetAsync(vendor, Request(ticker))).Series);

    /// <summary>Expects a failure of one kind, with no key in it, and returns its message.</summary>
    protected static async Task<string> FailsAsync(MarketDataFault fault, Task<PriceSet> call)
    {
        var error = await Assert.ThrowsAsync<MarketDataException>(() => call);
        Assert.True(fault == error.Fault, $"{error.Fault}: {error.Message}");
        Assert.DoesNotContain(VendorServer.ApiKey, error.ToString());
        Assert.DoesNotContain(VendorServer.ApiSecret, error.ToString());
        return error.Message;
    }

    protected Task<string> FailsAsync(MarketDataFault fault, Vendor vendor, ServiceOptions? options = null) =>
        FailsAsync(fault, GetAsync(vendor, Request("PLAIN"), options));

    protected WeeklyPrices Weeks(PriceSet prices) =>
        WeeklyPrices.Build(prices, new WeekOptions { Calendar = TradingCalendar.Nyse(), Now = Clock.GetUtcNow() });
}
