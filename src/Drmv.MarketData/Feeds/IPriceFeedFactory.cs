namespace Drmv.MarketData;

/// <summary>A kind of feed that an application can choose by name, such as one that a plug-in adds.</summary>
public interface IPriceFeedFactory
{
    /// <summary>The name that chooses the feed. Case does not matter.</summary>
    string Name { get; }

    /// <summary>Makes a feed. The caller disposes of it, if it is <see cref="IDisposable"/>.</summary>
    /// <param name="options">The address, keys, cache folder, calendar and clock that the user chose. A feed takes what it needs.</param>
    IPriceFeed Create(ServiceOptions options);
}
