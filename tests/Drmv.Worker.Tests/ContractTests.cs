using System.CommandLine;
using System.Text.Json.Nodes;
using Drmv.Worker.Commands;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Tests;

/// <summary>The names that released programs and scripts rely on. These lists may grow, and nothing may leave them.</summary>
public sealed class ContractTests : IDisposable
{
    private const string AllocationFields =
        "asOf model theta objective gap expectedReturn std worstCaseReturn worstCaseStd impliedGamma selectionGap weights excluded";

    private const string PerformanceFields = "finalWealth meanWeekly stdWeekly sharpe paperSharpe cagr maxDrawdown turnover costs skippedWeeks maxGap";

    private readonly Workspace workspace = new();

    [Theory]
    [InlineData("", "--tickers --feed --prices --preset --model --window --gamma --theta --cash --cost-bps --store --set --config --portfolio --json --help --version")]
    [InlineData("run", "")]
    [InlineData("rebalance", "--as-of --dry-run")]
    [InlineData("allocate", "--as-of --holdings --account --csv")]
    [InlineData("backtest", "--from --to --compare --report --out")]
    [InlineData("plan", "--periods --as-of --report")]
    [InlineData("sweep", "--vary --from --to --periods --as-of --report")]
    [InlineData("prices", "--from --to --csv")]
    [InlineData("status", "")]
    [InlineData("report", "")]
    [InlineData("export", "")]
    [InlineData("deposit", "")]
    [InlineData("withdraw", "")]
    [InlineData("verify", "")]
    [InlineData("init", "")]
    public void Commands_keep_their_flags(string name, string flags)
    {
        Command root = Cli.Build(ProcessEnvironment.OfProcess(TextWriter.Null, TextWriter.Null));

        var command = name.Length == 0 ? root : root.Subcommands.Single(known => known.Name == name);

        Assert.Empty(flags.Split(' ', StringSplitOptions.RemoveEmptyEntries).Except(command.Options.Select(option => option.Name)));
    }

    [Fact]
    public void Settings_keep_their_names_and_defaults()
    {
        var released = JsonNode.Parse("""
            {
              "Tickers": [],
              "Feed": { "Kind": "demo", "Path": null, "BaseUrl": null, "ApiKey": null, "ApiSecret": null, "UserAgent": null, "Cache": null,
                        "DateOrder": null, "WeekendRows": "before", "UnitJumps": "stop" },
              "Calendar": { "Kind": "nyse", "TimeZone": "America/New_York", "Close": "16:00", "Holidays": [] },
              "Strategy": { "Preset": "paper", "Model": "drmv", "Window": 23, "Gamma": 0.15, "Theta": null,
                            "Bootstrap": { "Resamples": 2000, "Quantile": 1, "Scale": 1, "Seed": 1 },
                            "ReturnFloor": null, "MinWeight": 0, "MaxWeight": 1, "Bounds": {}, "Groups": {}, "MaxTurnover": null,
                            "TradePenaltyBps": 0, "MaxPositions": null, "RebalanceWeeks": 1 },
              "Account": { "Cash": 100000, "CostBps": 5, "Commission": 0, "Shares": "fractional", "Fill": "close", "MinTrade": 0 },
              "RiskFreeRate": 0,
              "Schedule": { "Cron": "0 30 20 ? * FRI", "TimeZone": "America/New_York" },
              "Notify": [],
              "Store": "drmv.db",
              "Web": { "Url": "http://127.0.0.1:5080", "Token": null, "AllowAnonymous": false, "AllowedHosts": [] },
              "LogFormat": "text",
              "Portfolios": {}
            }
            """)!;

        Assert.Empty(Leaves(released).Except(Leaves(SettingsTree.WithDefaults(Catalogue.Root, null))));
    }

    [Theory]
    [InlineData("Feed:Kind", "demo file yahoo tiingo alpaca")]
    [InlineData("Feed:DateOrder", "dmy mdy")]
    [InlineData("Feed:WeekendRows", "before after")]
    [InlineData("Feed:UnitJumps", "stop repair accept")]
    [InlineData("Calendar:Kind", "nyse weekdays")]
    [InlineData("Strategy:Preset", "paper steady")]
    [InlineData("Strategy:Model", "drmv mv odm two-stage min-variance equal")]
    [InlineData("Account:Shares", "fractional whole")]
    [InlineData("Account:Fill", "close next-open")]
    [InlineData("Notify:N:Kind", "slack discord ntfy webhook heartbeat")]
    [InlineData("LogFormat", "text json")]
    public void Settings_keep_their_choices(string path, string choices) =>
        Assert.Empty(choices.Split(' ').Except(((Choice)Catalogue.Flatten(Catalogue.Root).Single(known => known.Path == path).Setting).Options));

    [Theory]
    [InlineData("allocate", "", $"{AllocationFields} source synthetic")]
    [InlineData("allocate --holdings held.csv", "", "orders cashAfter distance outside")]
    [InlineData("allocate --holdings held.csv", "orders", "ticker side quantity price")]
    [InlineData("allocate --holdings held.csv", "outside", "ticker quantity value")]
    [InlineData("allocate --prices young.csv --window 2", "excluded", "ticker reason")]
    [InlineData("rebalance", "", "portfolios failures dryRun")]
    [InlineData("rebalance", "portfolios", "name asOf status equity allocation orders reason late synthetic")]
    [InlineData("rebalance", "portfolios allocation", AllocationFields)]
    [InlineData("rebalance", "portfolios orders", "ticker side quantity price")]
    [InlineData("status", "portfolios", "name asOf status reason nextRun equity cash owed positions waitingOrders synthetic trouble")]
    [InlineData("deposit 5", "", "name amount equity cash owed")]
    [InlineData("verify", "", "ok portfolios")]
    [InlineData("verify", "portfolios", "name ok weeks decisions events maxGap otherOptima difference")]
    [InlineData("export equity", "equity", "week equity cash status")]
    [InlineData("export fills", "fills", "week date ticker side quantity price cost")]
    [InlineData("export decisions", "decisions", "week model ticker weight theta objective gap")]
    [InlineData("backtest --from 2024-01-01", "", "from to weeks fill results source synthetic")]
    [InlineData("backtest --from 2024-01-01", "results", $"model {PerformanceFields} versusEqual verdict")]
    [InlineData("backtest --from 2024-01-01", "results versusEqual", "sharpeDifference low high pValue")]
    [InlineData("plan --periods 2", "", "objective finalWealth periods")]
    [InlineData("plan --periods 2", "periods", "asOf theta wealth gap weights")]
    [InlineData("sweep --from 2024-06-01 --vary Gamma=1", "", "from to weeks baseline results warning")]
    [InlineData("sweep --from 2024-06-01 --vary Gamma=1", "results", $"settings {PerformanceFields} relative weights error")]
    [InlineData("sweep --from 2024-06-01 --vary Gamma=1", "results relative", "finalWealth stdWeekly sharpe maxDrawdown")]
    [InlineData("prices", "tickers", "ticker column firstWeek lastWeek weeks lastClose mean variance skewness kurtosis kolmogorovSmirnov lillieforsPValue findings")]
    public async Task Json_keeps_its_fields(string command, string path, string fields)
    {
        workspace.Folder.Write("held.csv", "Symbol,Quantity\nOTHER,1\n$CASH,1000\n");
        workspace.Folder.Write("young.csv", "Date,A,B\n2024-04-05,10,\n2024-04-12,11,\n2024-04-19,12,5\n");
        await workspace.JsonAsync("rebalance");

        var found = path.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(await workspace.JsonAsync(command), (node, key) => (node[key] is JsonArray list ? list[0] : node[key])!);

        Assert.Empty(fields.Split(' ').Except(found.AsObject().Select(field => field.Key)));
    }

    [Theory]
    [InlineData("--version", 0)]
    [InlineData("--help", 0)]
    [InlineData("allocate --gamma -1", 2)]
    [InlineData("allocate --prices nowhere.csv", 3)]
    [InlineData("allocate --set Strategy:ReturnFloor=0.5", 4)]
    [InlineData("status --store damaged.db", 5)]
    public async Task The_built_program_keeps_its_exit_codes(string command, int exitCode)
    {
        workspace.Folder.Write("damaged.db", new string('x', 4096));

        var run = (await workspace.RunProgramAsync(command)).Failed(exitCode);

        Assert.Equal(exitCode == 0, run.Out.Length > 0);
        Assert.Equal(exitCode != 0, run.Error.StartsWith("error: ", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Output_does_not_depend_on_the_locale_or_the_time_zone()
    {
        const string Command = "backtest --from 2024-01-01 --to 2024-12-31";
        var usual = (await workspace.RunProgramAsync(Command)).Succeeded();
        (workspace.Environment["LC_ALL"], workspace.Environment["TZ"]) = ("de_DE.ISO-8859-1", "Pacific/Kiritimati");

        Assert.Equal(usual, await workspace.RunProgramAsync(Command));
    }

    [Theory]
    [InlineData("back", "backtest")]
    [InlineData("allocate --model two", "two-stage")]
    public async Task A_shell_can_ask_for_completions(string typed, string offered) =>
        Assert.Equal(offered, (await workspace.RunAsync($"[suggest:{typed.Length}]", typed)).Succeeded().Out.Trim());

    public void Dispose() => workspace.Dispose();

    private static IEnumerable<string> Leaves(JsonNode section) => section.AsObject().SelectMany(entry => entry.Value is JsonObject { Count: > 0 } inner
        ? Leaves(inner).Select(leaf => $"{entry.Key}:{leaf}")
        : [$"{entry.Key}={entry.Value?.ToJsonString()}"]);
}
