namespace Drmv.MarketData.Feeds.Http;

/// <summary>What calling a service takes.</summary>
/// <param name="Name">The service's name, for people to read.</param>
/// <param name="Origin">Its scheme and host.</param>
/// <param name="CallSpacing">The least time between calls.</param>
/// <param name="Keys">The headers that carry its keys.</param>
internal sealed record ServiceProfile(string Name, string Origin, TimeSpan CallSpacing, IReadOnlyList<KeyHeader> Keys)
{
    /// <summary>How long after a session's close the last of its prices normally arrive.</summary>
    public TimeSpan PublicationDelay { get; init; }
}

/// <summary>A header that carries a key. Keys travel in no other way, since URLs end up in logs.</summary>
internal sealed record KeyHeader(string Name, string Option, Func<ServiceOptions, string?> Key, string Prefix = "");
