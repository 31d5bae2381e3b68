using System.Text;
using System.Text.Json.Nodes;

namespace Drmv.Worker.Settings;

/// <summary>The commented settings file that <c>drmv init</c> writes and the repository ships.</summary>
internal static class SettingsTemplate
{
    public const string PresetAdvice = "The preset balanced is recommended. "
        + "On 21 markets that it was not tuned on, its Sharpe ratio after costs averaged 0.10 above equal weight's (paper: 0.05 below). "
        + "It trailed equal weight on 4 of them, such as bond funds, and the past is no promise.";

    /// <summary>Written out, these would override what a preset, a method, another key or a service's own default implies.</summary>
    private static readonly HashSet<string> CommentedOut =
    [
        "Feed:Kind", "Strategy:Bootstrap:Quantile", "RiskFreeRate", "Store",
        .. Presets.Names.SelectMany(preset => PathsIn(Presets.KeysOf(preset), "Strategy")),
    ];

    public static string Text()
    {
        var text = new StringBuilder($"{{\n  \"$schema\": \"./{SettingsSchema.FileName}\",\n  \"Drmv\": {{\n");
        Append(text, Catalogue.Root, "", "    ");
        return text.Append("  }\n}\n").ToString();
    }

    private static IEnumerable<string> PathsIn(JsonNode? node, string path) =>
        node is JsonObject keys ? keys.SelectMany(key => PathsIn(key.Value, $"{path}:{key.Key}")) : [path];

    private static void Append(StringBuilder text, Section section, string prefix, string indent)
    {
        foreach (var setting in section.Children)
        {
            var path = prefix + setting.Name;
            text.Append(null, $"{indent}// {setting.Summary}{Hint(setting)}\n");
            foreach (var sentence in path == "Strategy:Preset" ? PresetAdvice.Split(". ") : [])
            {
                text.Append(null, $"{indent}// {sentence.TrimEnd('.')}.\n");
            }

            text.Append(null, $"{indent}{(CommentedOut.Contains(path) ? "// " : "")}\"{setting.Name}\": ");
            if (setting is Section inner)
            {
                Append(text.Append("{\n"), inner, $"{path}:", $"{indent}  ");
            }

            text.Append(setting switch
            {
                Section => $"{indent}}}",
                Map => "{}",
                ListOf => "[]",
                _ => ((Scalar)setting).Default?.ToJsonString() ?? "null",
            });
            text.Append(ReferenceEquals(setting, section.Children[^1]) ? "\n" : ",\n");
        }
    }

    private static string Hint(Setting setting) => setting switch
    {
        Choice choice => $" One of {string.Join(", ", choice.Options)}.",
        { Name: "Bounds" } => """ Example: "AMZN": { "Min": 0, "Max": 0.1 }""",
        { Name: "Groups" } => """ Example: "energy": { "Tickers": ["CVX", "XOM"], "Max": 0.2 }""",
        { Name: "Notify" } => """ Example: { "Kind": "slack", "Url": "https://…" }""",
        { Name: "Portfolios" } => """ Example: "calm": { "Strategy": { "Preset": "steady" } }""",
        _ => "",
    };
}
