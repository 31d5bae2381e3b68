using System.Text.Json.Nodes;
using Drmv.MarketData;
using Drmv.Worker.Plugins;

namespace Drmv.Worker.Settings;

/// <summary>The <c>Feed</c> settings.</summary>
internal static class FeedSection
{
    public static Section Keys { get; } = new(
        "Feed",
        "Where prices come from.",
        new Choice("Kind", "The source. The demo's prices are synthetic.", "demo", "demo", "file", "yahoo", "tiingo", "alpaca")
        {
            FromPlugins = plugins => plugins.Feeds.Select(feed => feed.Name),
        },
        new Text("Path", "A price file, or a folder of them. Setting it selects the file feed.", null, TextFormat.Path),
        new Text("BaseUrl", "Replaces a service's scheme, host and port.", null, TextFormat.HttpUrl) { IsSecret = true },
        new Text("ApiKey", "Tiingo's token, or Alpaca's key id.", null, TextFormat.Plain) { IsSecret = true },
        new Text("ApiSecret", "Alpaca's secret key.", null, TextFormat.Plain) { IsSecret = true },
        new Text("UserAgent", "Replaces the User-Agent that is sent to a service.", null, TextFormat.Plain),
        new Text("Cache", "The folder for downloads. By default, drmv in your cache directory.", null, TextFormat.Path),
        new Choice("DateOrder", "Day or month first, where a file's dates cannot tell.", null, "dmy", "mdy"),
        new Choice("Layout", "Whether a file's columns are assets or fields such as a close, where its headings cannot tell.", null, "wide", "fields"),
        new Choice("Returns", "For a file of returns: whether 1% is written 0.01 or 1.", null, "fractions", "percent"),
        new Choice("WeekendRows", "Whether a weekly row's weekend date is before or after its close.", "before", "before", "after"),
        new Choice("UnitJumps", "What to do about a price that jumps 50 times or more.", "stop", "stop", "repair", "accept"),
        new ListOf("SteadyPrices", "Tickers whose price may rightly stand still for weeks.", Text.Item));

    /// <param name="tree">The whole portfolio's settings.</param>
    public static FeedSettings Bind(JsonObject tree, PluginSet plugins, Action<string> report)
    {
        var section = tree["Feed"]!;
        var plugin = plugins.FindFeed(section.Text("Kind")!);
        var feed = new FeedSettings(
            plugin is null ? section.Choice<FeedKind>("Kind") : FeedKind.Plugin,
            plugin,
            section.Text("Path"),
            section.Text("BaseUrl") is { } url ? new Uri(url) : null,
            section.Text("ApiKey"),
            section.Text("ApiSecret"),
            section.Text("UserAgent"),
            section.Text("Cache"),
            section["DateOrder"] is null ? null : section.Choice<DateOrder>("DateOrder"),
            section.Choice<WeekendRows>("WeekendRows"),
            section.Choice<UnitJumps>("UnitJumps"),
            string.Join(' ', [.. ((string[])["Kind", "TimeZone", "Close"]).Select(tree["Calendar"]!.Text), .. tree["Calendar"]!.Texts("Holidays")]))
        {
            Layout = section["Layout"] is null ? null : section.Choice<TableLayout>("Layout"),
            Returns = section["Returns"] is null ? null : section.Choice<ReturnUnit>("Returns"),
            SteadyPrices = [.. section.Texts("SteadyPrices")],
        };
        if (feed is { Kind: FeedKind.File, Path: null })
        {
            report("Feed:Kind is file, but there is no Feed:Path. Name a price file or a folder with --prices.");
        }

        if (feed is { Kind: not FeedKind.File, Returns: not null })
        {
            report("Feed:Returns is set, but the feed is not a file. Name the file of returns with --prices.");
        }

        if (feed.Kind is not (FeedKind.Demo or FeedKind.File or FeedKind.Plugin) && tree["Tickers"]!.AsArray().Count == 0)
        {
            report($"The {feed.Kind.Name()} feed needs Tickers. List them, as in --tickers AAPL,MSFT.");
        }

        return feed;
    }
}

/// <param name="Calendar">Names the calendar's settings, so that equal feed settings can share one feed.</param>
internal sealed record FeedSettings(
    FeedKind Kind,
    IPriceFeedFactory? Plugin,
    string? Path,
    Uri? BaseUrl,
    string? ApiKey,
    string? ApiSecret,
    string? UserAgent,
    string? Cache,
    DateOrder? DateOrder,
    WeekendRows WeekendRows,
    UnitJumps UnitJumps,
    string Calendar)
{
    public TableLayout? Layout { get; init; }

    public ReturnUnit? Returns { get; init; }

    public IReadOnlyList<string> SteadyPrices { get; init; } = [];
}

internal enum FeedKind
{
    Demo,
    File,
    Yahoo,
    Tiingo,
    Alpaca,
    Plugin,
}
