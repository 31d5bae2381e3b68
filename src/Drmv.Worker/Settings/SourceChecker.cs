using System.Text.Json;
using System.Text.Json.Nodes;
using Drmv.Worker.Plugins;

namespace Drmv.Worker.Settings;

/// <summary>Checks one source against the catalogue, and rewrites it with the catalogue's spelling and types.</summary>
internal sealed class SourceChecker(SettingsSource source, PluginSet plugins, List<string> problems)
{
    /// <summary>What must never be shown, of all that <see cref="Check"/> has read.</summary>
    public List<string> SecretValues { get; } = [];

    /// <summary>What is valid in the source. The rest has gone to the problems.</summary>
    public JsonObject Check() => ReadKeys(Catalogue.Root, source.Values, "") ?? SettingsTree.Empty();

    private static string Join(string path, string key) => path.Length == 0 ? key : $"{path}:{key}";

    private static string? TextOf(JsonNode node) => node.GetValueKind() switch
    {
        JsonValueKind.String => node.GetValue<string>().Trim(),
        JsonValueKind.Object or JsonValueKind.Array => null,
        _ => node.ToJsonString(),
    };

    /// <summary>A flag or a variable is text, so it may spell out a whole list or section as JSON.</summary>
    private static JsonNode? Unpacked(JsonNode? node) =>
        node is not null && TextOf(node) is ['[' or '{', ..] text ? SettingsSource.TryParseJson(text) ?? node : node;

    private bool TryRead(Setting setting, JsonNode? node, string path, out JsonNode? value)
    {
        if (setting is Scalar scalar)
        {
            return TryReadScalar(scalar is Choice choice ? choice.With(plugins) : scalar, node, path, out value);
        }

        // An empty map clears what earlier sources put in it, where an empty section changes nothing.
        if (setting is Map && (node is null || TextOf(node) is "null" || Unpacked(node) is JsonObject { Count: 0 }))
        {
            value = null;
            return true;
        }

        value = setting is ListOf list ? ReadList(list, Unpacked(node), path) : ReadKeys(setting, Unpacked(node), path);
        return value is not null;
    }

    private JsonObject? ReadKeys(Setting setting, JsonNode? node, string path)
    {
        if (node is not (null or JsonObject))
        {
            var example = setting is Section section ? section.Children[0].Name : "NAME";
            Report($"{(path.Length == 0 ? "Drmv" : path)} is a section, not a value. Set a key inside it, such as {Join(path, example)}.");
            return null;
        }

        var result = SettingsTree.Empty();
        foreach (var (key, given) in node?.AsObject() ?? [])
        {
            var child = setting is Map map
                ? map.Entry with { Name = key.Trim() }
                : Array.Find(((Section)setting).Children, known => known.Name.Equals(key, StringComparison.OrdinalIgnoreCase));
            if (child is null)
            {
                Report($"{Join(path, key)} is not a setting. {Suggestion((Section)setting, path, key)}");
            }
            else if (child.Name.Length is 0 or > 100 || child.Name.Any(char.IsControl))
            {
                Report($"{path} has a name that is empty, over 100 characters long or not on one line. Rename it.");
            }
            else if (result.ContainsKey(child.Name))
            {
                Report($"{Join(path, child.Name)} is set twice. Remove one.");
            }
            else if (TryRead(child, given, Join(path, child.Name), out var value))
            {
                result[child.Name] = value;
            }
        }

        return result;
    }

    private JsonArray? ReadList(ListOf list, JsonNode? node, string path)
    {
        IEnumerable<JsonNode?>? items = node switch
        {
            null => [],
            JsonArray array => array,
            JsonObject indexed => indexed.All(item => int.TryParse(item.Key, out _))
                ? indexed.OrderBy(item => int.Parse(item.Key, provider: null)).Select(item => item.Value)
                : null,
            _ => TextOf(node)!.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(item => (JsonNode?)item),
        };
        if (items is null)
        {
            Report($"{path} must be a list, as [ … ].");
            return null;
        }

        var result = new JsonArray();
        foreach (var (index, item) in items.Index())
        {
            var itemPath = $"{path}:{index}";
            if (list.Item is Scalar scalar ? TryParse(scalar, item ?? "", itemPath, out var value) : TryRead(list.Item, item, itemPath, out value))
            {
                result.Add(value);
            }
        }

        return result;
    }

    private bool TryReadScalar(Scalar scalar, JsonNode? node, string path, out JsonNode? value)
    {
        value = null;
        return (scalar.Default is null && (node is null || TextOf(node) is "" or "null")) || TryParse(scalar, node ?? "", path, out value);
    }

    private bool TryParse(Scalar scalar, JsonNode node, string path, out JsonNode? value)
    {
        var text = TextOf(node);
        value = text is null ? null : scalar.Parse(text, source.Folder);
        if (value is null)
        {
            var found = text is null ? "a list or a section" : text.Length == 0 ? "empty" : scalar.IsSecret || Secrets.MayBeIn(text) ? "not valid" : $"\"{text}\"";

            // JSON reads the \t and \n of C:\temp\new.csv as a tab and a line break.
            var advice = text is not null && text.Any(char.IsControl) && scalar is Text { Format: var format } && (format == TextFormat.Path || format == TextFormat.Store)
                ? $" {TextFormat.BackslashAdvice}"
                : text is "" && path.Split(':')[^1] == scalar.Name && scalar.Default is not null ? " Leave the key out to get its default."
                : text is null ? ""
                : Advice(scalar, text, path);
            Report($"{path} is {found}. It must be {scalar.Expected}.{advice}");
        }
        else if (scalar is Text { IsSecret: true } secret)
        {
            SecretValues.AddRange(secret.Format == TextFormat.Store ? Secrets.PasswordsIn(text!) : [text!, .. Secrets.PasswordsIn(text!)]);
        }

        return value is not null;
    }

    private static string Advice(Scalar scalar, string text, string path) => scalar switch
    {
        Number when text.Contains(',', StringComparison.Ordinal) => " Write it with no commas, as in 10000 or 0.5.",
        Number { Max: <= 1 } when text.EndsWith('%') || (double.TryParse(text, provider: null, out var number) && number is > 1 and <= 100) =>
            " Rates and weights are fractions: 20% is 0.2.",
        Choice when Catalogue.Flatten(Catalogue.Root).FirstOrDefault(known => known.Setting is Choice other && other.Parse(text, "") is not null).Path is { } owner
            && owner.Split(':')[0] == path.Split(':')[0] => $" Did you mean to set {owner}?",
        _ => "",
    };

    private static string Suggestion(Section section, string path, string key)
    {
        if (key.Contains(':', StringComparison.Ordinal))
        {
            return "In a file, each section is an object, as in \"Strategy\": { \"Gamma\": 0.2 }.";
        }

        // The right name in the wrong section is as common as a typing mistake.
        var elsewhere = Catalogue.Flatten(Catalogue.Root).Select(known => known.Path)
            .FirstOrDefault(known => known.Split(':')[^1].Equals(key, StringComparison.OrdinalIgnoreCase)
                || known.Equals(key.Replace('.', ':'), StringComparison.OrdinalIgnoreCase));
        var isWholeDaemon = Array.Exists(Catalogue.Root.Children, known => known.Name.Equals(key, StringComparison.OrdinalIgnoreCase));
        var keys = Array.ConvertAll(section.Children, child => child.Name);
        var nearest = Names.Nearest(key, keys);
        return isWholeDaemon && ReferenceEquals(section.Children, Catalogue.Portfolio.Children)
            ? $"{key} serves all portfolios, so set it outside Portfolios."
            : elsewhere is not null || Names.IsNear(key, nearest, edits: Math.Max(2, key.Length / 2)) ? $"Did you mean {elsewhere ?? Join(path, nearest)}?"
            : $"Remove it, or make it a // comment. The keys here are {string.Join(", ", keys)}.";
    }

    private void Report(string problem) => problems.Add($"In {source.Origin}: {problem}");
}
