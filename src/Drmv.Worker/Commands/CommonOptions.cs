using System.CommandLine;
using System.Globalization;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Commands;

/// <summary>The options that every command takes, and the kinds that several share.</summary>
internal sealed class CommonOptions
{
    private static readonly DateOnly EarliestDate = new(1800, 1, 1);
    private static readonly DateOnly LatestDate = new(2999, 12, 31);

    private readonly Option<string> config = Text("--config", "FILE", "The settings file, in place of ./appsettings.json.");
    private readonly Option<string> portfolio = Text("--portfolio", "NAME", "Picks one of the portfolios in the settings.");
    private readonly Option<string[]> set = new("--set") { HelpName = "KEY=VALUE", Description = "Sets any setting, as in --set Strategy:MaxWeight=0.2." };

    /// <summary>Their values are text, so that the settings' own checks report on them along with everything else.</summary>
    private readonly (Option<string> Option, string Path)[] shortcuts =
    [
        Shortcut("--tickers", "A,B", "Tickers"),
        Shortcut("--feed", "KIND", "Feed:Kind"),
        Shortcut("--prices", "PATH", "Feed:Path"),
        Shortcut("--preset", "NAME", "Strategy:Preset"),
        Shortcut("--model", "NAME", "Strategy:Model"),
        Shortcut("--window", "WEEKS", "Strategy:Window"),
        Shortcut("--gamma", "NUMBER", "Strategy:Gamma"),
        Shortcut("--theta", "NUMBER", "Strategy:Theta"),
        Shortcut("--cash", "AMOUNT", "Account:Cash"),
        Shortcut("--cost-bps", "BPS", "Account:CostBps"),
        Shortcut("--risk-free", "FILE", "RiskFree:Path"),
        Shortcut("--benchmark", "TICKER", "Benchmark"),
        Shortcut("--members", "FILE", "Members"),
        Shortcut("--store", "PATH|URL", "Store"),
        Shortcut("--plugins", "A.DLL,B.DLL", "Plugins"),
    ];

    public Option<bool> Json { get; } = new("--json") { Description = "Prints one JSON document in place of tables." };

    public static Option<string> Text(string name, string helpName, string description) => new(name) { HelpName = helpName, Description = description };

    public static Option<DateOnly?> Date(string name, string description) => new(name)
    {
        HelpName = "DATE",
        Description = description,
        CustomParser = result =>
        {
            var text = result.Tokens[^1].Value;
            if (!DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) || day < EarliestDate || day > LatestDate)
            {
                result.AddError($"{name} is \"{text}\". It must be a date as YYYY-MM-DD, in the years {EarliestDate.Year} to {LatestDate.Year}.");
            }

            return day;
        },
    };

    public static Option<DateOnly?> AsOf() => Date("--as-of", "Uses the latest week whose last session is on or before this day.");

    public static Option<int?> Periods(string description) => new("--periods")
    {
        HelpName = "T",
        Description = description,
        CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[^1].Value, CultureInfo.InvariantCulture, out var periods) || periods is < 1 or > 10_000)
            {
                result.AddError($"--periods is \"{result.Tokens[^1].Value}\". It must be a whole number from 1 to 10,000.");
            }

            return periods;
        },
    };

    public void AddTo(RootCommand root)
    {
        foreach (var option in (Option[])[.. shortcuts.Select(shortcut => shortcut.Option), set, config, portfolio, Json])
        {
            option.Recursive = true;
            root.Add(option);
        }
    }

    public SettingsRequest RequestOf(ParseResult parsed, ProcessEnvironment process) => new(process.Folder)
    {
        File = parsed.GetValue(config),
        Portfolio = parsed.GetValue(portfolio),
        Environment = process.Environment,
        Flags =
        [
            .. (parsed.GetValue(set) ?? []).Select(Assignment),
            .. shortcuts.Where(shortcut => parsed.GetValue(shortcut.Option) is not null).Select(shortcut => (shortcut.Path, Given(parsed, shortcut.Option))),
        ],
    };

    /// <summary>An empty shell variable after <c>--prices</c> must not quietly select the demo.</summary>
    private static string Given(ParseResult parsed, Option<string> option) => parsed.GetValue(option) is var value && !string.IsNullOrWhiteSpace(value)
        ? value
        : throw new DrmvException(ExitCode.BadUsage, $"{option.Name} is empty. Give it a value, or leave it out.");

    /// <summary>A ticker such as GC=F may stand in a key under Bounds, where the value is a plain number.</summary>
    private static (string Path, string Value) Assignment(string text) =>
        (text.Split('=')[0].Contains("Bounds:", StringComparison.OrdinalIgnoreCase) ? text.LastIndexOf('=') : text.IndexOf('=', StringComparison.Ordinal)) is > 0 and var at
        ? (text[..at], text[(at + 1)..])
        : throw new DrmvException(ExitCode.BadUsage, "--set must have the form KEY=VALUE, as in --set Strategy:Gamma=0.2.");

    private static (Option<string>, string) Shortcut(string name, string helpName, string path)
    {
        var setting = path.Split(':').Aggregate((Setting)Catalogue.Root, (parent, key) => Array.Find(((Section)parent).Children, child => child.Name == key)!);
        var option = Text(name, helpName, setting.Summary);
        if (setting is Choice choice)
        {
            option.Description += $" One of {string.Join(", ", choice.Options)}.";
            option.CompletionSources.Add(choice.Options);
        }

        return (option, path);
    }
}
