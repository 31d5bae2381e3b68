using Drmv.MarketData.Feeds;
using Drmv.MarketData.Feeds.Caching;
using Drmv.MarketData.Feeds.Http;
using Drmv.MarketData.Feeds.Services;

namespace Drmv.MarketData;

/// <summary>Daily prices, dividends and splits from a web service, with retries, pacing and a cache.</summary>
/// <remarks>Keep one instance for each service and share it: callers that need the same ticker then share one download.</remarks>
public sealed class ServiceFeed : IPriceFeed, IDisposable
{
    private const int LongestTicker = 40;

    private readonly IPriceService service;
    private readonly ServiceClient client;
    private readonly SessionCutoff cutoff;
    private readonly Downloader downloader;

    private ServiceFeed(IPriceService service, ServiceOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        if (options.BaseUrl is not (null or { IsAbsoluteUri: true, Scheme: "http" or "https" }))
        {
            throw new ArgumentException("ServiceOptions.BaseUrl must be a whole address that starts with http:// or https://.", nameof(options));
        }

        this.service = service;
        client = new ServiceClient(service.Profile, options);
        cutoff = new SessionCutoff(options.Calendar, service.Exchange, options.Clock);
        downloader = new Downloader(service, client, cutoff, options);
    }

    /// <summary>Yahoo Finance's chart service. It needs no key.</summary>
    /// <exception cref="ArgumentException">The base URL is not an HTTP address.</exception>
    public static ServiceFeed Yahoo(ServiceOptions options) => new(new YahooService(), options);

    /// <summary>Tiingo's end-of-day prices. It needs <see cref="ServiceOptions.ApiKey"/>.</summary>
    /// <exception cref="ArgumentException">The base URL is not an HTTP address.</exception>
    public static ServiceFeed Tiingo(ServiceOptions options) => new(new TiingoService(), options);

    /// <summary>Alpaca's market data. It needs <see cref="ServiceOptions.ApiKey"/> and <see cref="ServiceOptions.ApiSecret"/>.</summary>
    /// <exception cref="ArgumentException">The base URL is not an HTTP address.</exception>
    public static ServiceFeed Alpaca(ServiceOptions options) => new(new AlpacaService(), options);

    /// <inheritdoc />
    public async Task<PriceSet> GetPricesAsync(PriceRequest request, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        var tickers = CheckedTickers(request.Tickers);
        client.RequireKeys();

        var warnings = new List<string>();
        var symbols = tickers.Select(SymbolOf).Distinct().ToList();
        var downloads = await downloader.GetAsync(symbols, request, warnings, cancellationToken).ConfigureAwait(false);

        var known = new List<PriceSeries>();
        var unknown = new List<string>();
        var lastDay = cutoff.LastFinalDay();
        foreach (var ticker in tickers)
        {
            var history = downloads[SymbolOf(ticker)].History;
            if (history.Series is null)
            {
                unknown.Add(ticker);
                continue;
            }

            // Cut to the request, so that the answer does not depend on how far back the cache happens to reach.
            known.Add(history.Between(request.From ?? DateOnly.MinValue, lastDay).Series! with { Ticker = ticker });
            if (history.Caveat is not null)
            {
                warnings.Add($"{ticker}: {history.Caveat}");
            }
        }

        return new PriceSet
        {
            Source = client.Name,
            Series = known,
            UnknownTickers = unknown,
            PublicationDelay = service.Profile.PublicationDelay,
            Warnings = warnings,
        };
    }

    /// <summary>Closes the connections.</summary>
    public void Dispose()
    {
        downloader.Dispose();
        client.Dispose();
    }

    private string SymbolOf(string ticker) => service.Spell(ticker.Trim().ToUpperInvariant());

    private List<string> CheckedTickers(IReadOnlyList<string> tickers)
    {
        if (tickers.Count == 0)
        {
            throw new MarketDataException(
                MarketDataFault.BadData, $"{client.Name} needs to be told which prices to fetch. Set PriceRequest.Tickers.");
        }

        foreach (var ticker in tickers)
        {
            if (ticker.Length > LongestTicker || !ticker.Any(char.IsAsciiLetterOrDigit) || ticker.Any(c => c == ',' || char.IsControl(c)))
            {
                throw new MarketDataException(MarketDataFault.BadData, $"'{ticker}' cannot be a ticker. Correct it in PriceRequest.Tickers.");
            }
        }

        return [.. tickers.Distinct()];
    }
}
