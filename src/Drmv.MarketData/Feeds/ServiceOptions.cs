namespace Drmv.MarketData;

/// <summary>How to reach a price service, and where to keep its downloads.</summary>
public sealed record ServiceOptions
{
    /// <summary>Replaces the scheme, host and port of the service's address. Any other part of it is ignored.</summary>
    public Uri? BaseUrl { get; init; }

    /// <summary>Tiingo's token, or Alpaca's key id. Yahoo needs none.</summary>
    public string? ApiKey { get; init; }

    /// <summary>Alpaca's secret key.</summary>
    public string? ApiSecret { get; init; }

    /// <summary>The folder for downloads. Null keeps none on disk.</summary>
    public string? CacheFolder { get; init; }

    /// <summary>The User-Agent header. Null names this library.</summary>
    public string? UserAgent { get; init; }

    /// <summary>Says which sessions have closed. By default the New York Stock Exchange's.</summary>
    public TradingCalendar Calendar { get; init; } = TradingCalendar.Nyse();

    /// <summary>The source of the time, and of every wait.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>The scheme, host and port alone: the rest of a URL may hold a password.</summary>
    internal string? Origin =>
        BaseUrl is { IsAbsoluteUri: true } url ? url.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped) : null;

    /// <summary>Describes the options without their keys.</summary>
    public override string ToString() => $"{nameof(ServiceOptions)} {{ BaseUrl = {Origin}, CacheFolder = {CacheFolder} }}";
}
