using System.Text.Json.Nodes;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Brokers.Alpaca;

/// <summary>An account at Alpaca, through version 2 of its trading API.</summary>
internal sealed class AlpacaBroker(BrokerSettings settings) : IBroker
{
    private const int ActivitiesInPage = 100;
    private const int OrdersInPage = 500;

    private readonly AlpacaHttp http = new(settings);

    public string SymbolOf(string ticker) => ticker.ToUpperInvariant().Replace('-', '.').Replace('/', '.').Replace(' ', '.');

    public Task<MarketClock> ReadClockAsync(CancellationToken cancellationToken) => GetAsync("/v2/clock", AlpacaJson.Clock, cancellationToken);

    public Task<BrokerAccount> ReadAccountAsync(CancellationToken cancellationToken) => GetAsync("/v2/account", AlpacaJson.Account, cancellationToken);

    public async Task<IReadOnlyList<BrokerPosition>> ReadPositionsAsync(CancellationToken cancellationToken) =>
        await GetListAsync("/v2/positions", AlpacaJson.Position, cancellationToken);

    public async Task<IReadOnlyList<BrokerOrder>> ReadOpenOrdersAsync(CancellationToken cancellationToken) =>
        await GetPagesAsync($"/v2/orders?status=open&limit={OrdersInPage}", "before_order_id", OrdersInPage, AlpacaJson.Order, cancellationToken);

    public async Task<IReadOnlyList<Activity>> ReadActivitiesAsync(DateTimeOffset after, CancellationToken cancellationToken)
    {
        var path = $"/v2/account/activities?direction=asc&page_size={ActivitiesInPage}&after={after.UtcDateTime:s}Z";
        return [.. (await GetPagesAsync(path, "page_token", ActivitiesInPage, AlpacaJson.Activity, cancellationToken)).OfType<Activity>()];
    }

    public Task<Tradability> ReadAssetAsync(string symbol, CancellationToken cancellationToken) =>
        GetAsync($"/v2/assets/{Uri.EscapeDataString(symbol)}", AlpacaJson.Asset, cancellationToken, absent: () => Tradability.None);

    public Task<BrokerOrder?> FindOrderAsync(string clientId, CancellationToken cancellationToken) => GetAsync<BrokerOrder?>(
        $"/v2/orders:by_client_order_id?client_order_id={Uri.EscapeDataString(clientId)}", AlpacaJson.Order, cancellationToken, absent: () => null);

    public async Task<SendResult> SendAsync(OrderRequest order, CancellationToken cancellationToken) =>
        await http.CallOnceAsync(HttpMethod.Post, "/v2/orders", AlpacaJson.Write(order), cancellationToken) switch
        {
            { MayPass: true } reply => new(SendOutcome.Unknown, reply.Message),
            { IsSuccess: true } => new(SendOutcome.Accepted),

            // Alpaca shares its error codes between causes, so only the message tells.
            { Status: 422 or 409 } reply when reply.Message.Contains("client_order_id", StringComparison.Ordinal)
                && reply.Message.Contains("unique", StringComparison.Ordinal) => new(SendOutcome.Duplicate),
            { Status: 400 or 403 or 404 or 422 } reply => new(SendOutcome.Refused, reply.Message),
            var reply => throw http.Failure(reply),
        };

    public async Task CancelAsync(string orderId, CancellationToken cancellationToken)
    {
        // 422 means that it is too late, which the order's status will show.
        if (await http.RetryAsync(HttpMethod.Delete, $"/v2/orders/{Uri.EscapeDataString(orderId)}", cancellationToken) is { IsSuccess: false, Status: not (404 or 422) } reply)
        {
            throw http.Failure(reply);
        }
    }

    public void Dispose() => http.Dispose();

    private async Task<List<T>> GetPagesAsync<T>(string path, string cursor, int pageSize, Func<JsonNode, T> read, CancellationToken cancellationToken)
    {
        var rows = new List<T>();
        var ids = new HashSet<string>();
        for (var next = path; ;)
        {
            var page = await GetListAsync(next, row => (Id: AlpacaJson.IdOf(row), Row: read(row)), cancellationToken);
            var before = rows.Count;
            rows.AddRange(page.Where(row => ids.Add(row.Id)).Select(row => row.Row));
            if (page.Count < pageSize)
            {
                return rows;
            }

            next = rows.Count > before ? $"{path}&{cursor}={Uri.EscapeDataString(page[^1].Id)}" : throw http.Failure(new(200, null, "it repeats a page of a list"));
        }
    }

    private Task<List<T>> GetListAsync<T>(string path, Func<JsonNode, T> read, CancellationToken cancellationToken) => GetAsync(
        path, body => body.AsArray().Select(row => read(row ?? throw new FormatException("a row is null"))).ToList(), cancellationToken);

    /// <param name="absent">The answer for a 404, where that is one.</param>
    private async Task<T> GetAsync<T>(string path, Func<JsonNode, T> read, CancellationToken cancellationToken, Func<T>? absent = null)
    {
        var reply = await http.RetryAsync(HttpMethod.Get, path, cancellationToken);
        try
        {
            return reply switch
            {
                { IsSuccess: true, Body: { } body } => read(body),
                { Status: 404 } when absent is not null => absent(),
                _ => throw http.Failure(reply),
            };
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException)
        {
            throw http.Failure(reply with { Message = $"in its reply to {path.Split('?')[0]}, {(error is FormatException ? error.Message : "a field has the wrong type")}" });
        }
    }
}
