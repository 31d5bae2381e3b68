using System.CommandLine;
using System.Text.Json.Nodes;
using Drmv.MarketData;
using Drmv.Worker.Output;
using Drmv.Worker.Prices;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Commands;

/// <summary>One run of a command: its arguments, its settings and its output.</summary>
internal sealed class Invocation(ParseResult parsed, CommonOptions options, ProcessEnvironment process)
{
    private const int MaxWarnings = 20;

    private DrmvSettings? settings;

    public ProcessEnvironment Process => process;

    public TimeProvider Clock => process.Clock;

    public bool IsJson => parsed.GetValue(options.Json);

    public string CommandLine => ReportFile.CommandLine(parsed);

    public SettingsRequest SettingsRequest => options.RequestOf(parsed, process);

    /// <summary>Their warnings are told when they are first read.</summary>
    public DrmvSettings Settings => settings ??= LoadSettings();

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    /// <summary>A path from the command line, which is relative to the caller's directory.</summary>
    public string FullPath(string path) => string.IsNullOrWhiteSpace(path) || path.Contains('\0', StringComparison.Ordinal)
        ? throw new DrmvException(ExitCode.BadUsage, "A path on the command line is empty. Name a file or a folder.")
        : UserPath.Full(path, process.Folder);

    public (DateOnly? From, DateOnly? To) Range(Option<DateOnly?> from, Option<DateOnly?> to) => (Get(from), Get(to)) switch
    {
        var (first, last) when first > last => throw new DrmvException(ExitCode.BadUsage, $"--from {first:O} is after --to {last:O}. Swap them."),
        var (first, _) when first > DateOnly.FromDateTime(Clock.GetUtcNow().UtcDateTime) =>
            throw new DrmvException(ExitCode.BadUsage, $"--from {first:O} is in the future. Choose an earlier day."),
        var range => range,
    };

    /// <summary>Whether <c>--csv</c> was given, which cannot share standard output with <c>--json</c>.</summary>
    public bool WantsCsv(Option<bool> csv) => Get(csv) && IsJson
        ? throw new DrmvException(ExitCode.BadUsage, "--csv and --json both claim standard output. Choose one.")
        : Get(csv);

    /// <summary>Prints the result for a script or for a person.</summary>
    public void Print(Func<JsonNode> json, Action<Terminal> tables)
    {
        if (IsJson)
        {
            PrintJson(json());
        }
        else
        {
            tables(new(process.Out, process.OutIsTerminal));
        }

        process.Out.Flush();
    }

    public void PrintJson(JsonNode document) => process.Out.WriteLine(document.ToText());

    public void Warn(IEnumerable<string> warnings)
    {
        var all = warnings.Distinct().ToList();
        all.Take(MaxWarnings).ToList().ForEach(warning => Say($"warning: {SettingNames.Reword(warning)}"));
        if (all.Count > MaxWarnings)
        {
            Say($"warning: and {all.Count - MaxWarnings} more.");
        }
    }

    public void Error(string message) => Say($"error: {message}");

    /// <summary>Shows a fault of ours whole, at the debug level.</summary>
    public void Debug(Failure failure)
    {
        if (failure.Fault is { } fault && LoggingSection.IsDebug(settings?.Logging ?? LoggingSection.Merge(null, process.Environment)))
        {
            Say($"debug: {Secrets.Redact(fault.ToString(), settings?.Secrets ?? [])}");
        }
    }

    public void Say(string line) => process.Say(line);

    /// <summary>Runs long work under a progress bar, where a person is watching.</summary>
    public Task<T> WithProgressAsync<T>(string label, Func<IProgress<double>?, Task<T>> work) =>
        process.ErrorIsTerminal ? new Terminal(process.Error, isTerminal: true).WithProgressAsync(label, work) : work(null);

    /// <summary>Reads a portfolio's prices for a command that stores nothing.</summary>
    public async Task<WeeklyPrices> LoadPricesAsync(PortfolioSettings portfolio, PriceRange need, CancellationToken cancellationToken)
    {
        using var loader = new PriceLoader(Settings, Clock);
        return await WithProgressAsync("Reading prices", progress => loader.LoadAsync(portfolio, need with { Progress = progress }, cancellationToken));
    }

    private DrmvSettings LoadSettings()
    {
        var loaded = SettingsLoader.Load(SettingsRequest);

        // The daemon puts them in its log, which may be JSON.
        var name = parsed.CommandResult.Command is DrmvCommand command ? command.Name : "run";
        Warn(name == "run" ? [] : loaded.Warnings);
        if (process is { OutIsTerminal: true, ErrorIsTerminal: true } && !IsJson && PresetHint.IsDue(name, loaded))
        {
            Say(PresetHint.Text);
        }

        return loaded;
    }
}
