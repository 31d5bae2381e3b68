using System.Text.RegularExpressions;
using Drmv.MarketData.Feeds.Http;

namespace Drmv.MarketData.Feeds.Services;

/// <summary>Yahoo Finance's chart service.</summary>
internal sealed partial class YahooService : IPriceService
{
    /// <summary>Yahoo refuses a range of over 100 years for a dead or thin symbol, and has no prices that old.</summary>
    private const int MaxYears = 99;

    public ServiceProfile Profile { get; } = new("Yahoo", "https://query2.finance.yahoo.com", TimeSpan.FromMilliseconds(500), []);

    public TradingCalendar? Exchange => null;

    public int BatchSize => 1;

    public string Spell(string ticker) => ShareClassMark().Replace(ticker, "-");

    public async Task<Dictionary<string, TickerHistory>> FetchAsync(ServiceClient client, ServiceQuery query, CancellationToken cancellationToken)
    {
        var symbol = query.Symbols[0];

        // A day's margin at each end covers every time zone. The range must reach today, since every split so far is in the prices.
        var from = Dates.Later(query.From, DateOnly.FromDateTime(query.Now.UtcDateTime).AddYears(-MaxYears));
        var start = new DateTimeOffset(from.AddDays(-1), TimeOnly.MinValue, TimeSpan.Zero).ToUnixTimeSeconds();
        var end = query.Now.AddDays(1).ToUnixTimeSeconds();
        var range = FormattableString.Invariant($"period1={start}&period2={end}");
        var path = $"/v8/finance/chart/{Uri.EscapeDataString(symbol)}?{range}"
            + "&interval=1d&includePrePost=false&events=div,splits,capitalGains";
        var reply = await client.GetAsync(path, cancellationToken).ConfigureAwait(false);

        var history = reply.Notice("chart", "error", "code") switch
        {
            null => client.Read(reply, symbol, body => YahooChart.Read(body, symbol, query.Now)),
            "Not Found" => TickerHistory.Unknown,
            "Bad Request" when reply.Says("exist for startDate") =>
                TickerHistory.AsTraded(symbol, [], [], currency: null, YahooChart.AdjustedColumn),
            _ => throw client.StatusError(reply, symbol),
        };
        return new() { [symbol] = history };
    }

    // BRK.B is BRK-B, but .F, .L, .T and .V name the exchanges of Frankfurt, London, Tokyo and Toronto's venture market.
    [GeneratedRegex(@"(?<=^[A-Z]+)(\.(?=[A-Z-[FLTV]]$)|[/ ](?=[A-Z]$))")]
    private static partial Regex ShareClassMark();
}
