using System.Net;
using System.Text.Json;
using Drmv.MarketData.Feeds.Http;

namespace Drmv.MarketData.Feeds.Services;

/// <summary>Alpaca's market data. A batch takes three lists: bars as traded, adjusted bars, and corporate actions.</summary>
internal sealed class AlpacaService : IPriceService
{
    private const string Rejection = "invalid symbol:";

    // Actions are listed by the day they are processed, which for a dividend is weeks after its ex-date.
    private const int ProcessingDays = 120;

    private static readonly DateOnly FirstDay = new(1970, 1, 1);

    // The free plan allows 200 calls a minute.
    public ServiceProfile Profile { get; } = new(
        "Alpaca",
        "https://data.alpaca.markets",
        TimeSpan.FromMilliseconds(320),
        [
            new("APCA-API-KEY-ID", "ServiceOptions.ApiKey", options => options.ApiKey),
            new("APCA-API-SECRET-KEY", "ServiceOptions.ApiSecret", options => options.ApiSecret),
        ]);

    public TradingCalendar Exchange { get; } = TradingCalendar.Nyse();

    public int BatchSize => 50;

    public string Spell(string ticker) => ticker.Replace('-', '.').Replace('/', '.').Replace(' ', '.');

    public async Task<Dictionary<string, TickerHistory>> FetchAsync(ServiceClient client, ServiceQuery query, CancellationToken cancellationToken)
    {
        var start = Dates.Later(query.From, FirstDay);
        var histories = query.Symbols.ToDictionary(symbol => symbol, _ => TickerHistory.Unknown);
        var symbols = query.Symbols.ToList();
        var lists = new AlpacaLists(symbols, Exchange.TimeZone);

        // One symbol that Alpaca cannot parse fails the whole call, so drop each that it names and ask again.
        while (symbols.Count > 0 && await ReadAsync(BarsPath("raw"), lists.AddTraded).ConfigureAwait(false) is { } refusal)
        {
            if (symbols.RemoveAll(RejectedSymbols(refusal).Contains) == 0)
            {
                throw client.StatusError(refusal, Subject());
            }
        }

        symbols.RemoveAll(symbol => !lists.HasBars(symbol));
        if (symbols.Count == 0)
        {
            return histories;
        }

        if (await ReadAsync(BarsPath("all"), lists.AddAdjusted).ConfigureAwait(false) is { } adjustedRefusal)
        {
            throw client.StatusError(adjustedRefusal, Subject());
        }

        var actionsRefusal = await ReadAsync(ActionsPath(), lists.AddActions).ConfigureAwait(false);
        foreach (var symbol in symbols)
        {
            var history = Join(client, lists, symbol, query.Through);
            histories[symbol] = actionsRefusal is null
                ? history
                : history.AdjustedOnly($"Alpaca refused to list dividends and splits (HTTP {(int)actionsRefusal.Status}).");
        }

        return histories;

        Task<ServiceReply?> ReadAsync(string path, Action<JsonElement> readPage) =>
            AlpacaPages.ReadAsync(client, path, Subject(), readPage, cancellationToken);

        string Subject() => symbols.Count == 1 ? symbols[0] : $"{symbols[0]} and {symbols.Count - 1} more";

        string Selection() => $"symbols={string.Join(',', symbols.Select(Uri.EscapeDataString))}&start={Dates.Iso(start)}";

        // With no end, the free plan stops by itself short of the last 15 minutes, which it may not read.
        string BarsPath(string adjustment) => $"/v2/stocks/bars?{Selection()}&timeframe=1Day&adjustment={adjustment}&feed=sip&limit=10000";

        string ActionsPath() => $"/v1/corporate-actions?{Selection()}&end={Dates.Iso(query.Through.AddDays(ProcessingDays))}"
            + "&types=cash_dividend,forward_split,reverse_split&limit=1000";
    }

    private static TickerHistory Join(ServiceClient client, AlpacaLists lists, string symbol, DateOnly through)
    {
        try
        {
            return lists.HistoryOf(symbol, through);
        }
        catch (FormatException error)
        {
            throw client.Unreadable(symbol, error.Message);
        }
    }

    private static string[] RejectedSymbols(ServiceReply reply)
    {
        var message = reply.Status is HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity ? reply.Notice("message") ?? "" : "";
        var at = message.IndexOf(Rejection, StringComparison.OrdinalIgnoreCase);
        return at < 0 ? [] : message[(at + Rejection.Length)..].Split(',', StringSplitOptions.TrimEntries);
    }
}
