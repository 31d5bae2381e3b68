using System.Text.Json.Nodes;
using Drmv.Worker.Plugins;

namespace Drmv.Worker.Settings;

/// <summary>What a run was told about its settings.</summary>
/// <param name="Folder">The caller's directory.</param>
internal sealed record SettingsRequest(string Folder)
{
    /// <summary>Null reads appsettings.json in the caller's directory, if there is one.</summary>
    public string? File { get; init; }

    public IReadOnlyDictionary<string, string> Environment { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<(string Path, string Value)> Flags { get; init; } = [];

    /// <summary>A sweep's values, which rank above the flags.</summary>
    public IReadOnlyList<(string Path, string Value)> Variation { get; init; } = [];

    /// <summary>Null means all of them.</summary>
    public string? Portfolio { get; init; }
}

/// <summary>Merges the defaults, the file, the environment and the flags, each over the one before.</summary>
internal static class SettingsLoader
{
    public const string FileName = "appsettings.json";
    public const string DefaultPortfolio = "default";
    public const string DefaultCacheVariable = "DRMV_DEFAULT_CACHE";

    /// <exception cref="DrmvException">Lists every bad setting.</exception>
    public static DrmvSettings Load(SettingsRequest request)
    {
        var problems = new List<string>();
        var file = ReadFile(request, problems);
        SettingsSource[] sources =
        [
            file,
            SettingsSource.FromEnvironment(request.Environment, request.Folder),
            SettingsSource.FromPairs("the command line", request.Folder, request.Flags),
            SettingsSource.FromPairs("--vary", request.Folder, request.Variation),
        ];
        var plugins = PluginsSection.Load(sources, unnamedFile: request.File is null ? file : null);
        var checkers = Array.ConvertAll(sources, source => new SourceChecker(source, plugins, problems));
        var layers = Array.ConvertAll(checkers, checker => checker.Check());

        var merged = SettingsTree.Empty();
        Array.ForEach(layers, layer => SettingsTree.Merge(merged, layer));
        string[] names = merged["Portfolios"] is JsonObject { Count: > 0 } named ? [.. named.Select(entry => entry.Key)] : [DefaultPortfolio];
        merged.Remove("Portfolios");
        var daemon = SettingsTree.WithDefaults(Catalogue.Root, merged);

        var web = WebSection.Bind(daemon["Web"]!, problems);
        var portfolios = Picked(names, request.Portfolio, problems)
            .Select(name => BindPortfolio(name, layers, plugins, names is [DefaultPortfolio], problems))
            .Select(portfolio => portfolio with { Feed = portfolio.Feed with { Cache = portfolio.Feed.Cache ?? PathIn(DefaultCacheVariable, request) } })
            .ToList();
        if (problems.Distinct().ToList() is { Count: > 0 } all)
        {
            throw new DrmvException(ExitCode.BadUsage, all is [var one] ? one : $"{all.Count} settings need mending:\n- {string.Join("\n- ", all)}");
        }

        var store = StoreLocation.Of(layers, file.Folder, PathIn(StoreLocation.DefaultVariable, request));
        return new(store.Store, web, daemon.Choice<LogFormat>("LogFormat"), LoggingSection.Merge(file.Logging, request.Environment), portfolios)
        {
            Plugins = plugins,
            DisplacedStore = store.Displaced,
            File = file.Values is null ? null : file.Origin,
            Secrets = [.. checkers.SelectMany(checker => checker.SecretValues), request.Environment.GetValueOrDefault("PGPASSWORD", "")],
            Warnings =
            [
                .. file.Warnings,
                .. portfolios.SelectMany(portfolio => portfolio.Warnings.Select(warning => portfolios.Count > 1 ? $"In portfolio {portfolio.Name}: {warning}" : warning)),
            ],
        };
    }

    private static SettingsSource ReadFile(SettingsRequest request, List<string> problems) => request.File is { } name && string.IsNullOrWhiteSpace(name)
        ? throw new DrmvException(ExitCode.BadUsage, "--config is empty. Give it a value, or leave it out.")
        : SettingsFile.Read(UserPath.Full(request.File ?? FileName, request.Folder), isNamed: request.File is not null, problems);

    private static string? PathIn(string variable, SettingsRequest request) =>
        request.Environment.GetValueOrDefault(variable) is { Length: > 0 } path ? UserPath.Full(path, request.Folder) : null;

    private static string[] Picked(string[] names, string? wanted, List<string> problems)
    {
        var picked = Array.FindAll(names, name => wanted is null || name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (picked.Length == 0)
        {
            problems.Add($"No portfolio is named \"{wanted}\". --portfolio takes one of: {ListText.Of(names)}.");
        }

        return picked;
    }

    /// <param name="sources">The checked sources, the file first.</param>
    private static PortfolioSettings BindPortfolio(string name, JsonObject[] sources, PluginSet plugins, bool isOnlyPortfolio, List<string> problems)
    {
        // Within each source a portfolio's own keys beat the shared ones, so a flag still beats anything in the file.
        JsonObject[] layers = [.. sources.SelectMany(shared => new[] { shared, shared["Portfolios"]?[name] }).OfType<JsonObject>()];
        bool IsFromFile(string key) => Array.FindLast(layers, layer => layer["Strategy"]?["Bootstrap"]?[key] is not null)?.Root == sources[0];

        var tree = TreeOf(layers, problems);
        var portfolio = PortfolioBinder.Bind(name, tree, plugins, isOnlyPortfolio, problems);
        return portfolio with
        {
            PresetWasChosen = Array.Exists(layers, layer => Presets.NamedIn(layer) is not null),
            Warnings = [.. portfolio.Warnings, .. Presets.Overrides(tree, IsFromFile)],
        };
    }

    private static JsonObject TreeOf(JsonObject[] layers, List<string> problems)
    {
        var tree = SettingsTree.Empty();
        var lastWithPreset = Array.FindLast(layers, layer => Presets.NamedIn(layer) is not null);
        foreach (var layer in layers)
        {
            if (layer == lastWithPreset)
            {
                SettingsTree.Merge(tree, new() { ["Strategy"] = Presets.KeysOf(Presets.NamedIn(layer)!) });
            }

            if (layer["Feed"] is { } feed && feed.Text("Path") is not null)
            {
                SettingsTree.Merge(tree, new() { ["Feed"] = new JsonObject { ["Kind"] = "file" } });
                if (feed.Text("Kind") is not (null or "file") and var kind)
                {
                    problems.Add($"Feed:Path names a price file, but Feed:Kind beside it is {kind}. Set Feed:Kind to file, or remove Feed:Path.");
                }
            }

            var own = Catalogue.Portfolio.Children.Where(setting => layer.ContainsKey(setting.Name));
            SettingsTree.Merge(tree, new(own.Select(setting => KeyValuePair.Create(setting.Name, layer[setting.Name]?.DeepClone()))));
        }

        Presets.AddMethodQuantile(tree);
        return SettingsTree.WithDefaults(Catalogue.Portfolio, tree);
    }
}
