using System.Text.Json.Nodes;
using Drmv.Worker.Plugins;

namespace Drmv.Worker.Settings;

/// <summary>The <c>Plugins</c> setting.</summary>
internal static class PluginsSection
{
    public static ListOf Keys { get; } = new(
        "Plugins",
        "Assemblies that add models or feeds. They run code, so a settings file may list them only if --config names it.",
        new Text("", "", null, TextFormat.Path));

    /// <summary>Loads what the last source to set it lists. This comes before the other settings, which may use the plug-ins' names.</summary>
    /// <param name="unnamedFile">The settings file, if it was only found in the caller's folder.</param>
    public static PluginSet Load(IEnumerable<SettingsSource> sources, SettingsSource? unnamedFile)
    {
        // A folder that someone else filled must not run code for whoever types drmv in it.
        if (unnamedFile is not null && PathsIn(unnamedFile) is { Length: > 0 })
        {
            throw new DrmvException(
                ExitCode.BadUsage,
                $"{unnamedFile.Origin} sets Plugins, which run code, so it must be named on purpose. If you trust it, add --config {SettingsLoader.FileName}.");
        }

        // --compare takes "all" beside the models' names.
        return sources.Select(PathsIn).LastOrDefault(paths => paths is not null) is { Length: > 0 } listed
            ? PluginLoader.Load(listed, [.. OptionsOf(StrategySection.Keys, "Model"), "all"], OptionsOf(FeedSection.Keys, "Kind"))
            : PluginSet.None;
    }

    /// <summary>Null where the source leaves the setting alone. Its problems are reported later, with all the others.</summary>
    private static string[]? PathsIn(SettingsSource source) =>
        source.Values is JsonObject values
        && values.Any(entry => entry.Key.Equals(Keys.Name, StringComparison.OrdinalIgnoreCase))
        && new SourceChecker(source, PluginSet.None, []).Check() is var layer && layer.ContainsKey(Keys.Name)
            ? layer.Texts(Keys.Name)
            : null;

    private static string[] OptionsOf(Section section, string key) => section.Children.OfType<Choice>().Single(choice => choice.Name == key).Options;
}
