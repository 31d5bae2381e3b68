using System.Text.Json.Nodes;

namespace Drmv.Worker.Settings;

/// <summary>.NET's standard <c>Logging</c> section, which stands beside <c>Drmv</c> in the file and in the environment.</summary>
internal static class LoggingSection
{
    private const string Prefix = "Logging__";

    /// <summary>The file's section with the variables laid over it. The daemon's host checks and reads the result.</summary>
    public static JsonNode? Merge(JsonNode? section, IReadOnlyDictionary<string, string> environment)
    {
        var variables = environment.Where(variable => variable.Key.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) && variable.Value.Length > 0).ToList();
        if (variables.Count == 0 || section is not (null or JsonObject))
        {
            return section;
        }

        var merged = Flatten(section);
        variables.ForEach(variable => merged[variable.Key[Prefix.Length..].Replace("__", ":", StringComparison.Ordinal)] = variable.Value);
        return merged;
    }

    public static bool IsDebug(JsonNode? section) => Flatten(section)["LogLevel:Default"]?.ToString().ToUpperInvariant() is "DEBUG" or "TRACE" or "1" or "0";

    private static JsonObject Flatten(JsonNode? section)
    {
        var flat = SettingsTree.Empty();
        void Add(JsonNode? node, string path)
        {
            if (node is JsonObject keys)
            {
                keys.ToList().ForEach(key => Add(key.Value, path.Length == 0 ? key.Key : $"{path}:{key.Key}"));
            }
            else if (node is not null)
            {
                flat[path] = node.DeepClone();
            }
        }

        Add(section, "");
        return flat;
    }
}
