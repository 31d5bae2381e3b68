using System.Globalization;
using System.Net;
using Drmv.MarketData;

namespace Drmv.SamplePlugin;

/// <summary>Reads <c>/TICKER.csv</c> from a web server: one line a day, as <c>2025-06-13,196.45</c>, with adjusted closes.</summary>
public sealed class CsvServerFeedFactory : IPriceFeedFactory
{
    public string Name => "csv-server";

    public IPriceFeed Create(ServiceOptions options) =>
        new CsvServerFeed(options.BaseUrl ?? throw new InvalidOperationException("Set Feed:BaseUrl to the server's address."));
}

internal sealed class CsvServerFeed(Uri server) : IPriceFeed, IDisposable
{
    private readonly HttpClient http = new() { BaseAddress = server };

    public async Task<PriceSet> GetPricesAsync(PriceRequest request, CancellationToken cancellationToken = default)
    {
        var series = new List<PriceSeries>();
        var unknown = new List<string>();
        foreach (var ticker in request.Tickers)
        {
            using var reply = await http.GetAsync($"/{Uri.EscapeDataString(ticker)}.csv", cancellationToken);

            // An unknown ticker counts as delisted, so only the server's own word will do: a 404 may come from a proxy.
            if (reply.StatusCode == HttpStatusCode.Gone)
            {
                unknown.Add(ticker);
                continue;
            }

            var text = await reply.EnsureSuccessStatusCode().Content.ReadAsStringAsync(cancellationToken);
            var bars = text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(ParseBar);
            series.Add(new() { Ticker = ticker, Bars = [.. bars.Where(bar => bar.Date <= request.LastSession)] });
        }

        return new() { Source = server.Host, Series = series, UnknownTickers = unknown };
    }

    public void Dispose() => http.Dispose();

    private static Bar ParseBar(string line) => line.Split(',') is [var date, var close]
        ? new(DateOnly.ParseExact(date, "O", CultureInfo.InvariantCulture), double.Parse(close, CultureInfo.InvariantCulture))
        : throw new FormatException($"\"{line}\" is not a date and a close.");
}
