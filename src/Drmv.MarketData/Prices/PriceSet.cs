namespace Drmv.MarketData;

/// <summary>What a feed returned for one request.</summary>
public sealed record PriceSet
{
    /// <summary>Where the prices are from, for people to read: a file's name or a service's. Never holds a key.</summary>
    public required string Source { get; init; }

    /// <summary>Whether the prices are made up.</summary>
    public bool IsSynthetic { get; init; }

    /// <summary>One series for each ticker that the source knows.</summary>
    public required IReadOnlyList<PriceSeries> Series { get; init; }

    /// <summary>Requested tickers for which the source definitely answered "no such symbol".</summary>
    public IReadOnlyList<string> UnknownTickers { get; init; } = [];

    /// <summary>Where some were unknown: the tickers that the source does have, if it can list them.</summary>
    public IReadOnlyList<string> AvailableTickers { get; init; } = [];

    /// <summary>How long after a session's close the source may normally take to publish the last of its prices.</summary>
    public TimeSpan PublicationDelay { get; init; }

    /// <summary>What a person should know about how the source was read.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
