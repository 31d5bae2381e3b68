using Drmv.MarketData;
using Drmv.Worker.Plugins;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Prices;

/// <summary>Makes the feed that a portfolio's settings name.</summary>
internal static class FeedFactory
{
    public static IPriceFeed Create(PortfolioSettings portfolio, TimeProvider clock) => portfolio.Feed.Kind switch
    {
        FeedKind.Demo => new DemoFeed(portfolio.Rules.Calendar, clock),
        FeedKind.File => new FileFeed(portfolio.Feed.Path!)
        {
            Options = new() { DateOrder = portfolio.Feed.DateOrder, Layout = portfolio.Feed.Layout, Returns = portfolio.Feed.Returns },
        },
        FeedKind.Yahoo => ServiceFeed.Yahoo(ServiceOptionsOf(portfolio, clock)),
        FeedKind.Tiingo => ServiceFeed.Tiingo(ServiceOptionsOf(portfolio, clock)),
        FeedKind.Alpaca => ServiceFeed.Alpaca(ServiceOptionsOf(portfolio, clock)),
        FeedKind.Plugin => new PluginFeed(portfolio.Feed.Plugin!, ServiceOptionsOf(portfolio, clock)),
        var other => throw new ArgumentOutOfRangeException(nameof(portfolio), other, "No feed is registered for this kind."),
    };

    private static ServiceOptions ServiceOptionsOf(PortfolioSettings portfolio, TimeProvider clock) => new()
    {
        BaseUrl = portfolio.Feed.BaseUrl,
        ApiKey = portfolio.Feed.ApiKey,
        ApiSecret = portfolio.Feed.ApiSecret,
        UserAgent = portfolio.Feed.UserAgent,
        CacheFolder = portfolio.Feed.Cache ?? UserCacheFolder(),
        Calendar = portfolio.Rules.Calendar,
        Clock = clock,
    };

    /// <summary>Null for a user with no home.</summary>
    private static string? UserCacheFolder()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var caches = Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen ? chosen
            : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");
        return Path.IsPathRooted(caches) ? Path.Combine(caches, "drmv") : null;
    }
}
