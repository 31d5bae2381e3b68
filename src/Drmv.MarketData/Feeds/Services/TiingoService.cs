using System.Text.Json;
using Drmv.MarketData.Feeds.Http;

namespace Drmv.MarketData.Feeds.Services;

/// <summary>Tiingo's end-of-day prices: each row has both closes, and that day's dividend and split.</summary>
internal sealed class TiingoService : IPriceService
{
    // Tiingo's quotas are by the hour and the day, and differ by plan, so the spacing is only a courtesy.
    public ServiceProfile Profile { get; } = new(
        "Tiingo",
        "https://api.tiingo.com",
        TimeSpan.FromMilliseconds(100),
        [new("Authorization", "ServiceOptions.ApiKey", options => options.ApiKey, "Token ")])
    {
        // Mutual funds' prices come after midnight in New York. This leaves them until the morning, also after an early close.
        PublicationDelay = TimeSpan.FromHours(16),
    };

    public TradingCalendar? Exchange { get; } = TradingCalendar.Nyse();

    public int BatchSize => 1;

    public string Spell(string ticker) => ticker.Replace('.', '-').Replace('/', '-').Replace(' ', '-');

    public async Task<Dictionary<string, TickerHistory>> FetchAsync(ServiceClient client, ServiceQuery query, CancellationToken cancellationToken)
    {
        var symbol = query.Symbols[0];
        var range = $"startDate={Dates.Iso(query.From)}&endDate={Dates.Iso(query.Through)}";
        var path = $"/tiingo/daily/{Uri.EscapeDataString(symbol)}/prices?{range}";
        var reply = await client.GetAsync(path, cancellationToken).ConfigureAwait(false);
        return new() { [symbol] = Read(client, reply, symbol) };
    }

    private static TickerHistory Read(ServiceClient client, ServiceReply reply, string symbol)
    {
        if (reply.Notice("detail") is null)
        {
            return client.Read(reply, symbol, rows => ReadRows(rows, symbol));
        }

        // A bare "Not found" is what many web frameworks say of a wrong path, so the notice must speak of the ticker.
        if (!reply.IsDenied && reply.Says("ticker") && reply.Says("not found"))
        {
            return TickerHistory.Unknown;
        }

        throw reply.Says("token") || reply.Says("permission") ? client.KeyError(reply, symbol) : client.StatusError(reply, symbol);
    }

    private static TickerHistory ReadRows(JsonElement rows, string symbol)
    {
        var bars = new List<Bar>();

        // A set, so that a repeated row does not pay its dividend twice.
        var actions = new HashSet<CorporateAction>();
        foreach (var row in rows.Items())
        {
            var date = row.RequiredDate("date");
            actions.Add(new CorporateAction(date, row.Field("divCash").Number() ?? 0, row.Field("splitFactor").Number() ?? 1));
            if ((row.Required("adjClose").Number(), row.Required("close").Number()) is ({ } adjusted, { } close))
            {
                bars.Add(new Bar(date, adjusted, close, row.Field("open").Number() ?? double.NaN));
            }
        }

        return TickerHistory.AsTraded(symbol, bars, actions, currency: null, "adjClose");
    }
}
