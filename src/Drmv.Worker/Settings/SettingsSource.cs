using System.Text.Json;
using System.Text.Json.Nodes;

namespace Drmv.Worker.Settings;

/// <summary>One place that settings come from, as yet unchecked.</summary>
/// <param name="Origin">Names the place in messages.</param>
/// <param name="Folder">What its relative paths start from.</param>
internal sealed record SettingsSource(string Origin, string Folder, JsonNode? Values)
{
    private const int MaxFileBytes = 64 << 20;
    private const string EnvironmentPrefix = "Drmv__";

    private static readonly JsonDocumentOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
    };

    /// <summary>The file's standard .NET <c>Logging</c> section.</summary>
    public JsonNode? Logging { get; init; }

    public static SettingsSource FromFile(string path, List<string> problems)
    {
        var source = new SettingsSource(path, Path.GetDirectoryName(path)!, null);
        foreach (var (key, value) in ReadObject(path, problems) ?? [])
        {
            switch (key.ToUpperInvariant())
            {
                case "DRMV":
                    source = source with { Values = value };
                    break;
                case "LOGGING":
                    source = source with { Logging = value };
                    break;
                case not "$SCHEMA":
                    problems.Add($"{path}: \"{key}\" is not a section. Settings go inside \"Drmv\": {{ … }}.");
                    break;
            }
        }

        return source;
    }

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

    /// <summary>Null where the text is not JSON.</summary>
    public static JsonNode? TryParseJson(string text)
    {
        try
        {
            return JsonNode.Parse(text, documentOptions: Lenient);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static JsonObject? ReadObject(string path, List<string> problems)
    {
        try
        {
            if (new FileInfo(path).Length > MaxFileBytes)
            {
                problems.Add($"{path} is over {MaxFileBytes >> 20} MB, too large to be a settings file.");
                return null;
            }

            var text = File.ReadAllText(path);
            if (text.Contains('\uFFFD', StringComparison.Ordinal) || text.Contains('\0', StringComparison.Ordinal))
            {
                problems.Add($"{path} is not in a Unicode encoding that can be recognised. Save it as UTF-8.");
            }
            else if (string.IsNullOrWhiteSpace(text))
            {
                problems.Add($"{path} is empty. Delete it, and `drmv init` will write one to start from.");
            }
            else if (JsonNode.Parse(text, documentOptions: Lenient) is JsonObject sections)
            {
                return sections;
            }
            else
            {
                problems.Add($"{path} must hold one JSON object, as {{ \"Drmv\": {{ … }} }}.");
            }
        }
        catch (JsonException error)
        {
            var place = error.LineNumber is { } line ? $", line {line + 1}" : "";
            problems.Add($"{path}{place}: not valid JSON. {error.Message.Split(" LineNumber:")[0]} Mend that line.");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            problems.Add($"There is no settings file at {path}. Check --config, or write one with `drmv init`.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            problems.Add($"{path} cannot be read: {error.Message}");
        }

        return null;
    }
}
