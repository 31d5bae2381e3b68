using System.Text;

namespace Drmv.Worker.Settings;

/// <summary>The commented settings file that <c>drmv init</c> writes and the repository ships.</summary>
internal static class SettingsTemplate
{
    /// <summary>Written out, these would override what the preset or <c>Feed:Path</c> implies.</summary>
    private static readonly HashSet<string> CommentedOut = ["Feed:Kind", .. Presets.KeysOf("paper").Select(key => $"Strategy:{key.Key}")];

    public static string Text()
    {
        var text = new StringBuilder($"{{\n  \"$schema\": \"./{SettingsSchema.FileName}\",\n  \"Drmv\": {{\n");
        Append(text, Catalogue.Root, "", "    ");
        return text.Append("  }\n}\n").ToString();
    }

    private static void Append(StringBuilder text, Section section, string prefix, string indent)
    {
        foreach (var setting in section.Children)
        {
            var path = prefix + setting.Name;
            text.Append(null, $"{indent}// {setting.Summary}{Hint(setting)}\n{indent}{(CommentedOut.Contains(path) ? "// " : "")}\"{setting.Name}\": ");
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
