using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Drmv.Worker.Settings;

/// <summary>Tells our settings, put outside <c>Drmv</c> by mistake, from those of another application, whose file has the same name.</summary>
internal static partial class StrayKeys
{
    /// <summary>Names such as Web and Store are common, so the value must fit the setting too.</summary>
    public static bool IsOurs(string key, JsonNode? value)
    {
        var path = key.Split([":", "__"], StringSplitOptions.TrimEntries);
        if (path.Length > 1)
        {
            return IsOurs(path[0], new JsonObject { [string.Join(':', path[1..])] = value?.DeepClone() });
        }

        var name = path[0];
        return name.StartsWith(Catalogue.Root.Name, StringComparison.OrdinalIgnoreCase)
            || (Names.IsNear(name, Catalogue.Root.Name, edits: 2) && value is JsonObject inside && inside.Any(entry => IsOurs(entry.Key, entry.Value)))
            || Catalogue.Root.Children.Any(setting => Fits(setting, name, value))
            || StrategySection.Keys.Children.Concat(AccountSection.Keys.Children).OfType<Scalar>().Any(setting => IsValid(setting, name, value));
    }

    /// <summary>For text that cannot be parsed: whether it has keys, and none that could be ours.</summary>
    public static bool HasOnlyOthers(string text) =>
        QuotedKey().Matches(text) is { Count: > 0 } keys
        && !text.Contains(Catalogue.Root.Name, StringComparison.OrdinalIgnoreCase)
        && !keys.Any(key => Catalogue.Root.Children.Any(setting => IsNamed(setting, key.Groups[1].Value)));

    private static bool IsNamed(Setting setting, string name) => Names.IsNear(name, setting.Name, edits: setting.Name.Length > 4 ? 1 : 0);

    private static bool Fits(Setting setting, string name, JsonNode? value) => IsNamed(setting, name) && (setting, value) switch
    {
        (Section section, JsonObject keys) => keys.Count == 0 || keys.Any(key => section.Children.Any(child => IsNamed(child, key.Key.Split(':')[0]))),
        (Section section, JsonValue) => section.Children[0] is Choice first && IsValid(first, first.Name, value),
        (Map { Entry: Section entry }, JsonObject named) => named.All(item => Fits(entry with { Name = setting.Name }, name, item.Value)),
        (ListOf { Item: Section item }, JsonArray items) => items.All(each => Fits(item with { Name = setting.Name }, name, each)),
        (ListOf { Item: Scalar }, JsonArray items) => items.All(each => each is JsonValue),
        (ListOf { Item: Scalar } or Scalar, JsonValue) => true,
        _ => false,
    };

    private static bool IsValid(Scalar setting, string name, JsonNode? value) =>
        name.Equals(setting.Name, StringComparison.OrdinalIgnoreCase) && value is JsonValue && setting.Parse(value.ToString(), AppContext.BaseDirectory) is not null;

    [GeneratedRegex("""
        "([^"\p{C}]+)"\s*:
        """)]
    private static partial Regex QuotedKey();
}
