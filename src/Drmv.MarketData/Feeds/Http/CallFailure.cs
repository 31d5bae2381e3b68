namespace Drmv.MarketData.Feeds.Http;

/// <summary>A call that the service failed or refused for now. The message continues a sentence that starts with its name.</summary>
internal sealed class CallFailure(MarketDataFault fault, string message) : Exception(message)
{
    public MarketDataFault Fault { get; } = fault;

    /// <summary>How many times the call is worth repeating.</summary>
    public int Retries { get; init; } = CallPipeline.MaxRetries;

    /// <summary>How long the service asked us to wait.</summary>
    public TimeSpan? RetryAfter { get; init; }
}
