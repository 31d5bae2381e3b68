using System.Text.Json.Nodes;

namespace Drmv.Worker.Settings;

/// <summary>The JSON schema of a settings file, with which editors complete and check it.</summary>
internal static class SettingsSchema
{
    public const string FileName = "drmv.schema.json";

    public static JsonObject Document() => new()
    {
        ["$schema"] = "http://json-schema.org/draft-07/schema#",
        ["title"] = "Drmv settings",
        ["allowComments"] = true,
        ["allowTrailingCommas"] = true,
        ["type"] = "object",
        ["additionalProperties"] = false,
        ["properties"] = new JsonObject
        {
            ["$schema"] = new JsonObject { ["type"] = "string" },
            ["Logging"] = new JsonObject { ["type"] = "object", ["description"] = "The standard .NET logging section, for the daemon." },
            ["Drmv"] = Describe(Catalogue.Root),
        },
    };

    private static JsonObject Describe(Setting setting)
    {
        var schema = setting switch
        {
            Section section => new JsonObject
            {
                ["type"] = "object",
                ["additionalProperties"] = false,
                ["properties"] = new JsonObject(section.Children.Select(child => KeyValuePair.Create<string, JsonNode?>(child.Name, Member(section, child)))),
            },
            Map map => new() { ["type"] = "object", ["additionalProperties"] = Describe(map.Entry) },
            ListOf list => new() { ["type"] = "array", ["items"] = list.Item is Scalar ? new JsonObject { ["type"] = "string" } : Describe(list.Item) },
            _ => DescribeValue((Scalar)setting),
        };
        if (setting.Summary.Length > 0)
        {
            schema.Insert(0, "description", setting.Summary);
        }

        return schema;
    }

    /// <summary>A portfolio's keys are the shared ones over again.</summary>
    private static JsonObject Member(Section parent, Setting child) => ReferenceEquals(parent, Catalogue.Portfolio)
        ? new() { ["$ref"] = $"#/properties/Drmv/properties/{child.Name}" }
        : Describe(child);

    private static JsonObject DescribeValue(Scalar scalar)
    {
        JsonNode TypeOf(string type) => scalar.Default is null ? new JsonArray(type, "null") : type;

        JsonObject schema = scalar switch
        {
            Choice { FromPlugins: not null } open => new()
            {
                ["anyOf"] = new JsonArray(
                    new JsonObject { ["enum"] = new JsonArray([.. open.Options.Select(option => (JsonNode?)option)]) },
                    new JsonObject { ["type"] = "string" }),
            },
            Choice choice => new() { ["enum"] = new JsonArray([.. choice.Options.Select(option => (JsonNode?)option), .. choice.Default is null ? [null] : (JsonNode?[])[]]) },
            Number number => new()
            {
                ["type"] = TypeOf(number.IsWhole ? "integer" : "number"),
                [number.ExcludesMin ? "exclusiveMinimum" : "minimum"] = number.Min,
                ["maximum"] = number.Max,
            },
            _ => new() { ["type"] = TypeOf(scalar is Switch ? "boolean" : "string") },
        };
        schema["default"] = scalar.Default?.DeepClone();
        return schema;
    }
}
