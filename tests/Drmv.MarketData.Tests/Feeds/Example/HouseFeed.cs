using System.Net;
using System.Net.Http.Json;
using System.Text.Json;

namespace Drmv.MarketData.Tests.Feeds.Example;

/// <summary>A service whose GET /closes/{ticker} gives [{ "date": "2025-06-13", "adjustedClose": 196.45 }], oldest first.</summary>
public sealed class HouseFeed(HttpClient http, TradingCalendar calendar, TimeProvider clock) : IPriceFeed
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { RespectRequiredConstructorParameters = true };

    public async Task<PriceSet> GetPricesAsync(PriceRequest request, CancellationToken cancellationToken = default)
    {
        var lastClosed = calendar.LatestClosedSession(clock.GetUtcNow());
        var series = new List<PriceSeries>();
        var unknown = new List<string>();
        foreach (var ticker in request.Tickers)
        {
            if (await DownloadAsync(ticker, cancellationToken) is { } rows)
            {
                var bars = rows.Where(row => row.Date <= lastClosed).Select(row => new Bar(row.Date, row.AdjustedClose));
                series.Add(new PriceSeries { Ticker = ticker, Bars = [.. bars], Column = "adjustedClose" });
            }
            else
            {
                unknown.Add(ticker);
            }

            request.Progress?.Report((double)(series.Count + unknown.Count) / request.Tickers.Count);
        }

        return new PriceSet { Source = "House prices", Series = series, UnknownTickers = unknown };
    }

    private async Task<Row[]?> DownloadAsync(string ticker, CancellationToken cancellationToken)
    {
        try
        {
            using var reply = await http.GetAsync($"/closes/{Uri.EscapeDataString(ticker)}", cancellationToken);

            // Only the service's own words mean a delisting: a bare 404 may come from a proxy.
            if (reply.StatusCode == HttpStatusCode.NotFound && await reply.Content.ReadAsStringAsync(cancellationToken) == "no such ticker")
            {
                return null;
            }

            reply.EnsureSuccessStatusCode();
            return await reply.Content.ReadFromJsonAsync<Row[]>(Json, cancellationToken) ?? throw new JsonException();
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException { InnerException: TimeoutException })
        {
            throw new MarketDataException(MarketDataFault.Unavailable, $"The house service failed on {ticker}. Try again later.");
        }
        catch (JsonException)
        {
            throw new MarketDataException(MarketDataFault.BadData, $"The house service's reply for {ticker} is not a list of closes.");
        }
    }

    private sealed record Row(DateOnly Date, double AdjustedClose);
}
