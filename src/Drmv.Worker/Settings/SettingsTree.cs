using System.Text.Json.Nodes;

namespace Drmv.Worker.Settings;

/// <summary>Works on checked settings, which are JSON objects with the catalogue's spelling and types.</summary>
internal static class SettingsTree
{
    public static JsonObject Empty() => new(new JsonNodeOptions { PropertyNameCaseInsensitive = true });

    /// <summary>Lays a later source over the tree. Sections merge; values and lists are replaced.</summary>
    public static void Merge(JsonObject tree, JsonObject later)
    {
        foreach (var (key, value) in later)
        {
            if (tree[key] is JsonObject section && value is JsonObject laterSection)
            {
                Merge(section, laterSection);
            }
            else
            {
                tree[key] = value?.DeepClone();
            }
        }
    }

    /// <summary>A copy with every one of the section's keys, in the catalogue's order.</summary>
    public static JsonObject WithDefaults(Section section, JsonNode? tree, bool keepSecrets = true)
    {
        var whole = Empty();
        foreach (var setting in section.Children.Where(setting => keepSecrets || setting is not Scalar { IsSecret: true }))
        {
            var given = tree?[setting.Name];
            whole[setting.Name] = setting switch
            {
                Section inner => WithDefaults(inner, given, keepSecrets),
                Map { Entry: Section keys } => new JsonObject((given?.AsObject() ?? []).Select(
                    entry => KeyValuePair.Create(entry.Key, (JsonNode?)WithDefaults(keys, entry.Value, keepSecrets)))),
                Map => given?.DeepClone() ?? new JsonObject(),
                ListOf { Item: Section item } => new JsonArray([.. (given?.AsArray() ?? []).Select(entry => WithDefaults(item, entry, keepSecrets))]),
                ListOf => given?.DeepClone() ?? new JsonArray(),
                _ => (given ?? ((Scalar)setting).Default)?.DeepClone(),
            };
        }

        return whole;
    }

    public static string? Text(this JsonNode section, string key) => section[key]?.GetValue<string>();

    public static double? Number(this JsonNode section, string key) => section[key]?.GetValue<double>();

    public static string[] Texts(this JsonNode section, string key) => [.. section[key]!.AsArray().Select(item => item!.GetValue<string>())];

    public static T Choice<T>(this JsonNode section, string key)
        where T : struct, Enum => Names.Parse<T>(section.Text(key)!);
}
