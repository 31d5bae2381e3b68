namespace Drmv.MarketData;

/// <summary>The kinds of trouble with prices, which call for different responses.</summary>
public enum MarketDataFault
{
    /// <summary>The prices are missing, unreadable, ambiguous, impossible or too few.</summary>
    BadData = 1,

    /// <summary>The prices stop before the week that is needed. Trying later may help.</summary>
    Stale,

    /// <summary>The source has no such ticker.</summary>
    UnknownSymbol,

    /// <summary>The service is down or cannot be reached. Trying later may help.</summary>
    Unavailable,

    /// <summary>The service refuses more calls for now. Trying later may help.</summary>
    Throttled,

    /// <summary>The service does not accept the key.</summary>
    BadKey,
}

/// <summary>Prices could not be had. The message names the place and the fix, and never holds a key.</summary>
public sealed class MarketDataException(MarketDataFault fault, string message) : Exception(message)
{
    /// <summary>The kind of trouble.</summary>
    public MarketDataFault Fault { get; } = fault;

    /// <summary>For stale prices that the source is not yet due to have: when it should have them. Until then, waiting is normal.</summary>
    public DateTimeOffset? ExpectedBy { get; init; }
}
