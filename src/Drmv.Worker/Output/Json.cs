using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Drmv.Worker.Output;

/// <summary>The conventions of every JSON document that the program writes.</summary>
internal static class Json
{
    public static string? Day(DateOnly? day) => day?.ToString("O");

    /// <summary>Without the zeros that decimal arithmetic trails.</summary>
    public static decimal Trimmed(decimal value) => value / 1.000000000000000000000000000000000m;

    /// <summary>A table's cell, of any type that <see cref="CsvWriter"/> takes.</summary>
    public static JsonNode? Cell(object? cell) => cell switch
    {
        double number => number,
        decimal amount => Trimmed(amount),
        DateOnly day => Day(day),
        Enum value => value.Name(),
        _ => (string?)cell,
    };

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> write) => [.. items.Select(write)];

    public static JsonArray Array(IEnumerable<string> texts) => Array(texts, text => text);

    public static JsonObject Map<T>(IEnumerable<T> items, Func<T, string> key, Func<T, JsonNode?> write) =>
        new(items.Select(item => KeyValuePair.Create(key(item), write(item))));

    /// <summary>Adds another object's members to this one.</summary>
    public static JsonObject With(this JsonObject first, JsonObject second)
    {
        foreach (var (key, value) in second.ToList())
        {
            second.Remove(key);
            first[key] = value;
        }

        return first;
    }

    /// <summary>Indented, with no more escapes than JSON needs. It is not fit to be placed inside HTML.</summary>
    public static string ToText(this JsonNode document)
    {
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            document.WriteTo(writer);
        }

        return Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length);
    }
}
