namespace Drmv.Worker.Settings;

/// <summary>Every setting, with its default and its range.</summary>
internal static class Catalogue
{
    /// <summary>What a portfolio may override.</summary>
    public static Section Portfolio { get; } = new(
        "",
        "",
        new ListOf("Tickers", "The assets. Empty means all that the file or the demo has.", Text.Item),
        FeedSection.Keys,
        CalendarSection.Keys,
        StrategySection.Keys,
        AccountSection.Keys,
        BrokerSection.Keys,
        HoldingsSection.Keys,
        new Number("RiskFreeRate", "A constant yearly cash rate, as a fraction, which cash does not earn.", 0, -0.5, 1),
        RiskFreeSection.Keys,
        new Text("Benchmark", "A ticker to compare a backtest with. It is an asset only if Tickers names it.", null, TextFormat.Plain),
        new Text("Members", "A file of ticker, start date and end date. An asset takes part only while it is a member.", null, TextFormat.Path),
        ScheduleSection.Keys,
        NotifySection.Keys);

    public static Section Root { get; } = new(
        "Drmv",
        "Drmv's settings.",
        [
            .. Portfolio.Children,
            new Text("Store", "A SQLite file, or a postgresql:// URL.", StoreLocation.DefaultName, TextFormat.Store) { IsSecret = true },
            WebSection.Keys,
            new Choice("LogFormat", "The form of the daemon's log lines.", "text", "text", "json"),
            PluginsSection.Keys,
            new Map("Portfolios", "Named portfolios, each with its own account and its own overrides.", Portfolio),
        ]);

    /// <summary>Each setting under a section, by its path. A map's key shows as NAME, and a list's index as N.</summary>
    public static IEnumerable<(string Path, Setting Setting)> Flatten(Section section, string prefix = "") => section.Children.SelectMany(child => child switch
    {
        Section inner => Flatten(inner, $"{prefix}{child.Name}:"),
        Map { Entry: Section entry } when !ReferenceEquals(entry, Portfolio) => Flatten(entry, $"{prefix}{child.Name}:NAME:").Prepend((prefix + child.Name, child)),
        ListOf { Item: Section item } => Flatten(item, $"{prefix}{child.Name}:N:").Prepend((prefix + child.Name, child)),
        _ => [(prefix + child.Name, child)],
    });
}
