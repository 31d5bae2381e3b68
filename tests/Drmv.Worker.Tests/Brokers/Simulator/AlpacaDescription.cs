using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;

namespace Drmv.Worker.Tests.Brokers.Simulator;

/// <summary>Checks calls and replies against Alpaca's own OpenAPI description. A member that it does not describe is a violation too.</summary>
internal sealed class AlpacaDescription(string path)
{
    private static readonly EvaluationOptions Options = new() { RequireFormatValidation = true, OutputFormat = OutputFormat.List };

    private readonly JsonNode document = JsonNode.Parse(File.ReadAllText(path))!;
    private readonly ConcurrentDictionary<JsonNode, JsonSchema> schemas = new();

    public IEnumerable<string> Violations(Call call)
    {
        var item = document["paths"]!.AsObject()
            .Where(entry => Regex.IsMatch(call.Path, $"^{Regex.Replace(entry.Key, "{[^}]+}", "[^/]+")}$"))
            .OrderBy(entry => entry.Key.Contains('{', StringComparison.Ordinal))
            .FirstOrDefault().Value;
        var problems = item?[call.Method.ToLowerInvariant()] is { } operation ? OfRequest(operation, call).Concat(OfReply(operation, call)) : ["there is no such operation"];
        return problems.Select(problem => $"{call.Method} {call.Path}: {problem}");
    }

    private IEnumerable<string> OfRequest(JsonNode operation, Call call)
    {
        var parameters = (operation["parameters"]?.AsArray() ?? []).Where(parameter => (string?)parameter!["in"] == "query").ToDictionary(parameter => (string)parameter!["name"]!);
        return
        [
            .. parameters.Where(parameter => (bool?)parameter.Value!["required"] == true).Select(parameter => parameter.Key).Except(call.Query.Keys).Select(name => $"{name} is missing"),
            .. call.Query.SelectMany(pair => parameters.GetValueOrDefault(pair.Key)?["schema"] is { } schema
                ? Evaluate(schema, (string?)schema["type"] == "integer" ? JsonNode.Parse(pair.Value) : pair.Value, pair.Key)
                : [$"{pair.Key} is not a parameter"]),
            .. operation["requestBody"] is { } body ? Evaluate(SchemaOf(body)!, JsonNode.Parse(call.Body), "request") : [],
        ];
    }

    /// <summary>The description leaves out a bad key, and an order that is not found.</summary>
    private IEnumerable<string> OfReply(JsonNode operation, Call call) => operation["responses"]![$"{call.Status}"] switch
    {
        null when call.Status == 401 || (call.Status == 404 && call.Query.ContainsKey("client_order_id")) => [],
        null => [$"status {call.Status} is not described"],
        var response => SchemaOf(response) is { } schema ? Evaluate(schema, JsonNode.Parse(call.Reply), "reply") : [],
    };

    private static JsonNode? SchemaOf(JsonNode body) => body["content"]?["application/json"]?["schema"];

    private IEnumerable<string> Evaluate(JsonNode schema, JsonNode? value, string what) =>
        schemas.GetOrAdd(schema, _ => JsonSchema.FromText(Translate(schema).ToJsonString())).Evaluate(value, Options) is { IsValid: false } result
            ? result.Details.Prepend(result).SelectMany(detail => detail.Errors?.Values.Select(error => $"{what}{detail.InstanceLocation}: {error}") ?? []).DefaultIfEmpty(what)
            : [];

    /// <summary>OpenAPI 3.0 has a dialect of its own. This gives plain JSON Schema, with references filled in.</summary>
    private JsonObject Translate(JsonNode schema, int depth = 0)
    {
        if ((string?)schema["$ref"] is { } reference)
        {
            return depth > 3 ? [] : Translate(reference.Split('/')[1..].Aggregate(document, (node, name) => node[name]!), depth + 1);
        }

        var plain = new JsonObject();
        foreach (var (keyword, value) in schema.AsObject())
        {
            JsonNode? translated = keyword switch
            {
                "type" when (bool?)schema["nullable"] == true => new JsonArray(value!.DeepClone(), "null"),
                "properties" => new JsonObject(value!.AsObject().Select(member => KeyValuePair.Create(member.Key, (JsonNode?)Translate(member.Value!, depth)))),
                "items" => Translate(value!, depth),
                "anyOf" or "oneOf" or "allOf" => new JsonArray([.. value!.AsArray().Select(part => Translate(part!, depth))]),
                "type" or "enum" or "required" or "format" or "minLength" or "maxLength" or "minimum" or "maximum" => value!.DeepClone(),
                _ => null,
            };
            if (translated is not null)
            {
                plain[keyword] = translated;
            }
        }

        if (plain.ContainsKey("properties"))
        {
            plain["additionalProperties"] = false;
        }

        return plain;
    }
}
