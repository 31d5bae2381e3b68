using Drmv.MarketData;

namespace Drmv.Worker.Plugins;

/// <summary>Holds a plug-in's feed to the contract of <see cref="IPriceFeed"/>, on which the checks of its prices rely.</summary>
internal sealed class PluginFeed(IPriceFeedFactory factory, ServiceOptions options) : IPriceFeed, IDisposable
{
    private readonly Lock creating = new();
    private IPriceFeed? feed;

    public async Task<PriceSet> GetPricesAsync(PriceRequest request, CancellationToken cancellationToken = default)
    {
        try
        {
            lock (creating)
            {
                feed ??= factory.Create(options);
            }

            return Checked(await feed.GetPricesAsync(request, cancellationToken).WaitAsync(cancellationToken), request);
        }
        catch (MarketDataException error)
        {
            throw new MarketDataException(error.Fault, WithoutKeys(error.Message));
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            var mayPass = error is HttpRequestException or IOException or TimeoutException or OperationCanceledException;
            throw new MarketDataException(
                mayPass ? MarketDataFault.Unavailable : MarketDataFault.BadData,
                $"The plug-in feed {factory.Name} failed with {error.GetType().Name}: {WithoutKeys(error.Message).TrimEnd('.')}. "
                + (mayPass ? "Try again later." : "Mend the plug-in, or check its Feed settings."));
        }
    }

    public void Dispose()
    {
        try
        {
            (feed as IDisposable)?.Dispose();
        }
        catch (Exception)
        {
            // The prices are in, and a plug-in that cannot tidy up must not undo the run.
        }
    }

    private PriceSet Checked(PriceSet? prices, PriceRequest request)
    {
        if (prices is not { Series: not null, UnknownTickers: not null, Warnings: not null }
            || prices.Series.Any(series => series is not { Ticker.Length: > 0, Bars: not null, Actions: not null }))
        {
            throw Broken("returned null, or a series with no ticker");
        }

        var byTicker = prices.Series.ToLookup(series => series.Ticker, StringComparer.OrdinalIgnoreCase);
        if (byTicker.FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw Broken($"returned more than one series for {repeated.Key}");
        }

        // Silence must not pass for a delisting, which would end a holding.
        var absent = request.Tickers.Where(ticker => !byTicker.Contains(ticker)).ToList();
        if (absent.Except(prices.UnknownTickers, StringComparer.OrdinalIgnoreCase).ToList() is { Count: > 0 } unanswered)
        {
            throw Broken($"gave no series for {ListText.Of(unanswered)}, and no entry in {nameof(PriceSet.UnknownTickers)} either");
        }

        var wanted = request.Tickers.Count > 0 ? request.Tickers.Except(absent) : byTicker.Select(same => same.Key);
        return prices with
        {
            Source = string.IsNullOrWhiteSpace(prices.Source) ? factory.Name : WithoutKeys(prices.Source),
            Series = [.. wanted.SelectMany(ticker => byTicker[ticker].Select(series => series with { Ticker = ticker, Bars = series.Bars.ToArray() }))],
            UnknownTickers = absent,
            Warnings = [.. prices.Warnings.Select(WithoutKeys)],
        };
    }

    private MarketDataException Broken(string problem) => new(MarketDataFault.BadData, $"The plug-in feed {factory.Name} {problem}. Mend the plug-in.");

    private string WithoutKeys(string text) => ((string?[])[options.ApiKey, options.ApiSecret, options.BaseUrl?.UserInfo])
        .Aggregate(text, (shown, key) => key is { Length: > 0 } ? shown.Replace(key, "***", StringComparison.Ordinal) : shown);
}
