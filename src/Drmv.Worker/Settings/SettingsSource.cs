using System.Text.Json;
using System.Text.Json.Nodes;

namespace Drmv.Worker.Settings;

/// <summary>One place that settings come from, as yet unchecked.</summary>
/// <param name="Origin">Names the place in messages.</param>
/// <param name="Folder">What its relative paths start from.</param>
internal sealed record SettingsSource(string Origin, string Folder, JsonNode? Values)
{
    private const string EnvironmentPrefix = "Drmv__";

    private static readonly JsonDocumentOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
    };

    /// <summary>The file's standard .NET <c>Logging</c> section.</summary>
    public JsonNode? Logging { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static SettingsSource FromEnvironment(IReadOnlyDictionary<string, string> environment, string folder) => FromPairs(
        "the environment",
        folder,
        environment.Where(variable => variable.Key.StartsWith(EnvironmentPrefix, StringComparison.OrdinalIgnoreCase))
            .OrderBy(variable => variable.Key, StringComparer.Ordinal)
            .Select(variable => (variable.Key.Replace("__", ":", StringComparison.Ordinal), variable.Value)));

    /// <summary>From paths such as <c>Strategy:Gamma</c>, with or without <c>Drmv:</c> in front. The last of two wins.</summary>
    public static SettingsSource FromPairs(string origin, string folder, IEnumerable<(string Path, string Value)> pairs)
    {
        var options = new JsonNodeOptions { PropertyNameCaseInsensitive = true };
        var root = new JsonObject(options);
        foreach (var (path, value) in pairs)
        {
            var keys = path.Split(':', StringSplitOptions.TrimEntries);
            var parent = root;
            foreach (var key in keys[..^1].SkipWhile((key, depth) => depth == 0 && key.Equals("Drmv", StringComparison.OrdinalIgnoreCase)))
            {
                if (parent[key] is not JsonObject child)
                {
                    parent[key] = child = new JsonObject(options);
                }

                parent = child;
            }

            parent[keys[^1]] = value;
        }

        return new(origin, folder, root);
    }

    /// <summary>Allows comments and trailing commas.</summary>
    public static JsonNode? ParseJson(string text) => JsonNode.Parse(text, documentOptions: Lenient);

    /// <summary>Null where the text is not JSON.</summary>
    public static JsonNode? TryParseJson(string text)
    {
        try
        {
            return ParseJson(text);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
