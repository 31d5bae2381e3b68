using System.Text.Json.Nodes;
using Drmv.Strategy;

namespace Drmv.Worker.Settings;

/// <summary>Every setting, with its default and its range.</summary>
internal static class Catalogue
{
    public const string NewYork = "America/New_York";
    public const string NyseClose = "16:00";

    private const double MaxMoney = 1e12;

    // Well inside the whole numbers that JSON carries exactly.
    private const double MaxSeed = 1e15;

    private static readonly Text Ticker = new("", "", null, TextFormat.Plain);

    private static readonly Section Feed = new(
        "Feed",
        "Where prices come from.",
        new Choice("Kind", "The source. The demo's prices are synthetic.", "demo", "demo", "file", "yahoo", "tiingo", "alpaca"),
        new Text("Path", "A price file, or a folder of them. Setting it selects the file feed.", null, TextFormat.Path),
        new Text("BaseUrl", "Replaces a service's scheme, host and port.", null, TextFormat.HttpUrl) { IsSecret = true },
        new Text("ApiKey", "Tiingo's token, or Alpaca's key id.", null, TextFormat.Plain) { IsSecret = true },
        new Text("ApiSecret", "Alpaca's secret key.", null, TextFormat.Plain) { IsSecret = true },
        new Text("UserAgent", "Replaces the User-Agent that is sent to a service.", null, TextFormat.Plain),
        new Text("Cache", "The folder for downloads. By default, drmv in your cache directory.", null, TextFormat.Path),
        new Choice("DateOrder", "Day or month first, where a file's dates cannot tell.", null, "dmy", "mdy"),
        new Choice("WeekendRows", "Whether a weekly row's weekend date is before or after its close.", "before", "before", "after"),
        new Choice("UnitJumps", "What to do about a price that jumps 50 times or more.", "stop", "stop", "repair", "accept"));

    private static readonly Section Calendar = new(
        "Calendar",
        "When the market is open.",
        new Choice("Kind", "The New York Stock Exchange's sessions, or every weekday.", "nyse", "nyse", "weekdays"),
        new Text("TimeZone", "The market's time zone, for the weekdays calendar.", NewYork, TextFormat.TimeZone),
        new Text("Close", "The market's closing time, for the weekdays calendar.", NyseClose, TextFormat.Time),
        new ListOf("Holidays", "More days on which the market is closed.", new Text("", "", null, TextFormat.Date)));

    private static readonly Section Strategy = new(
        "Strategy",
        "How the weights are chosen.",
        new Choice("Preset", "Sets Window, Gamma and TradePenaltyBps together.", "paper", "paper", "steady"),
        new Choice("Model", "The rule for the weights.", "drmv", "drmv", "mv", "odm", "two-stage", "min-variance", "equal"),
        new Number("Window", "The weeks of returns behind each decision.", 23, ReturnWindow.MinWeeks, ReturnWindow.MaxWeeks) { IsWhole = true },
        new Number("Gamma", "The weight of risk against return.", 0.15, 0, 1e9),
        new Number("Theta", "A fixed radius. Unset, it is bootstrapped each week.", null, 0, 1e6),
        new Section(
            "Bootstrap",
            "How the radius is estimated.",
            new Number("Resamples", "How many resamples are drawn.", 2000, 1, BootstrapOptions.MaxResamples) { IsWhole = true },
            new Number("Quantile", "Which of their distances is the radius. 1 is the largest.", 1, 0, 1) { ExcludesMin = true },
            new Number("Scale", "Multiplies the radius.", 1, 0, 1e6),
            new Number("Seed", "Fixes the draws.", 1, -MaxSeed, MaxSeed) { IsWhole = true }),
        new Number("ReturnFloor", "The least worst-case weekly return. Setting it selects the floor form.", null, -1, 1),
        Weight("MinWeight", "The least weight of every asset.", 0),
        Weight("MaxWeight", "The greatest weight of every asset.", 1),
        new Map("Bounds", "Weights by ticker, in place of MinWeight and MaxWeight.", new Section(
            "",
            "",
            Weight("Min", "The ticker's least weight.", null),
            Weight("Max", "The ticker's greatest weight.", null))),
        new Map("Groups", "Limits on the total weight of named groups, which may overlap.", new Section(
            "",
            "",
            new ListOf("Tickers", "The group's members.", Ticker),
            Weight("Min", "The group's least total.", 0),
            Weight("Max", "The group's greatest total.", 1))),
        Weight("MaxTurnover", "The most one-way turnover in one decision.", null),
        new Number("TradePenaltyBps", "Charges the objective this for each unit of weight that is traded.", 0, 0, 10_000),
        new Number("MaxPositions", "The most assets to hold.", null, 1, ReturnWindow.MaxAssets) { IsWhole = true },
        new Number("RebalanceWeeks", "Decides every so many weeks, and drifts in between.", 1, 1, ReturnWindow.MaxWeeks) { IsWhole = true });

    private static readonly Section Account = new(
        "Account",
        "The paper account.",
        new Number("Cash", "The cash that a new account opens with.", 100_000, 0.01, MaxMoney),
        new Number("CostBps", "The cost of each fill, in basis points of its value.", 5, 0, 5_000),
        new Number("Commission", "The cost of each order, in money.", 0, 0, MaxMoney),
        new Choice("Shares", "Whether fractions of a share can be traded.", "fractional", "fractional", "whole"),
        new Choice("Fill", "Fills at the week's close, or at the next session's open.", "close", "close", "next-open"),
        new Number("MinTrade", "The smallest order, in money.", 0, 0, MaxMoney));

    /// <summary>What a portfolio may override.</summary>
    public static Section Portfolio { get; } = new(
        "",
        "",
        new ListOf("Tickers", "The assets. Empty means all that the file or the demo has.", Ticker),
        Feed,
        Calendar,
        Strategy,
        Account,
        new Number("RiskFreeRate", "The yearly rate, as a fraction, for statistics only.", 0, -0.5, 1),
        new Section(
            "Schedule",
            "When the daemon decides.",
            new Text("Cron", "A Quartz cron line, seconds first.", "0 30 20 ? * FRI", TextFormat.Cron),
            new Text("TimeZone", "The cron line's time zone.", NewYork, TextFormat.TimeZone)),
        new ListOf("Notify", "Where to send each week's result, and trouble.", new Section(
            "",
            "",
            new Choice("Kind", "The service.", null, "slack", "discord", "ntfy", "webhook", "heartbeat"),
            new Text("Url", "Its URL, which is a secret.", null, TextFormat.HttpUrl) { IsSecret = true })));

    public static Section Root { get; } = new(
        "Drmv",
        "Drmv's settings.",
        [
            .. Portfolio.Children,
            new Text("Store", "A SQLite file, or a postgresql:// URL.", "drmv.db", TextFormat.Store) { IsSecret = true },
            new Section(
                "Web",
                "The daemon's page, health check and metrics.",
                new Text("Url", "The address to listen on. Empty means no page.", "http://127.0.0.1:5080", TextFormat.ListenUrl),
                new Text("Token", "A secret that requests must present.", null, TextFormat.Plain) { IsSecret = true },
                new Switch("AllowAnonymous", "Lets the page listen beyond loopback with no token."),
                new ListOf("AllowedHosts", "More host names that requests may be addressed to.", new Text("", "", null, TextFormat.Plain))),
            new Choice("LogFormat", "The form of the daemon's log lines.", "text", "text", "json"),
            new Map("Portfolios", "Named portfolios, each with its own account and its own overrides.", Portfolio),
        ]);

    /// <summary>The <c>Strategy</c> keys that a preset sets. Every preset sets the same ones.</summary>
    public static JsonObject PresetKeys(string preset) => preset == "steady"
        ? new() { ["Window"] = 52.0, ["Gamma"] = 1.0, ["TradePenaltyBps"] = 10.0 }
        : new() { ["Window"] = 23.0, ["Gamma"] = 0.15, ["TradePenaltyBps"] = 0.0 };

    /// <summary>Each setting under a section, by its path. A map's key shows as NAME, and a list's index as N.</summary>
    public static IEnumerable<(string Path, Setting Setting)> Flatten(Section section, string prefix = "") => section.Children.SelectMany(child => child switch
    {
        Section inner => Flatten(inner, $"{prefix}{child.Name}:"),
        Map map when !ReferenceEquals(map.Entry, Portfolio) => Flatten(map.Entry, $"{prefix}{child.Name}:NAME:").Prepend((prefix + child.Name, child)),
        ListOf { Item: Section item } => Flatten(item, $"{prefix}{child.Name}:N:").Prepend((prefix + child.Name, child)),
        _ => [(prefix + child.Name, child)],
    });

    private static Number Weight(string name, string summary, double? usual) => new(name, summary, usual, 0, 1);
}
