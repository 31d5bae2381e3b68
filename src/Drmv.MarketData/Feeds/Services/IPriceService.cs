using Drmv.MarketData.Feeds.Http;

namespace Drmv.MarketData.Feeds.Services;

/// <summary>What differs between price services: addresses, spelling and the shape of replies.</summary>
internal interface IPriceService
{
    ServiceProfile Profile { get; }

    /// <summary>The calendar of everything that the service lists, or null if it covers many exchanges.</summary>
    TradingCalendar? Exchange { get; }

    /// <summary>The most symbols in one query.</summary>
    int BatchSize { get; }

    /// <summary>The service's spelling of an upper-case ticker.</summary>
    string Spell(string ticker);

    /// <summary>Fetches every symbol of the query, up to the present.</summary>
    Task<Dictionary<string, TickerHistory>> FetchAsync(ServiceClient client, ServiceQuery query, CancellationToken cancellationToken);
}

/// <summary>One batch to fetch.</summary>
/// <param name="Symbols">In the service's spelling.</param>
/// <param name="From">The first day.</param>
/// <param name="Through">The last day on which trading is over. Later bars will be dropped.</param>
/// <param name="Now">The time just before the first call.</param>
internal sealed record ServiceQuery(IReadOnlyList<string> Symbols, DateOnly From, DateOnly Through, DateTimeOffset Now);
