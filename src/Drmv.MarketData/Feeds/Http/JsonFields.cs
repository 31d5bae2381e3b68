using System.Globalization;
using System.Text.Json;

namespace Drmv.MarketData.Feeds.Http;

/// <summary>Reads JSON in which anything may be absent or null, but a value of the wrong kind is a <see cref="FormatException"/>.</summary>
internal static class JsonFields
{
    public static bool IsMissing(this JsonElement element) => element.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public static JsonElement Field(this JsonElement element, string name) =>
        Holds(element, JsonValueKind.Object) && element.TryGetProperty(name, out var value) ? value : default;

    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        Holds(element, JsonValueKind.Array) ? element.EnumerateArray() : Enumerable.Empty<JsonElement>();

    public static IEnumerable<JsonElement> Values(this JsonElement element) =>
        Holds(element, JsonValueKind.Object) ? element.EnumerateObject().Select(property => property.Value) : [];

    public static string? Text(this JsonElement element) => Holds(element, JsonValueKind.String) ? element.GetString() : null;

    public static double? Number(this JsonElement element) => Holds(element, JsonValueKind.Number) ? element.GetDouble() : null;

    /// <summary>A field that must be there, though it may be null.</summary>
    public static JsonElement Required(this JsonElement element, string name) =>
        element.Field(name) is { ValueKind: not JsonValueKind.Undefined } value ? value : throw Missing(name);

    public static double RequiredNumber(this JsonElement element, string name) => element.Field(name).Number() ?? throw Missing(name);

    /// <summary>A date that is a label, not an instant: any time and zone after it are ignored.</summary>
    public static DateOnly RequiredDate(this JsonElement element, string name) =>
        element.Field(name).Text() is { Length: >= 10 } text
        && DateOnly.TryParseExact(text.AsSpan(0, 10), "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw new FormatException($"'{name}' is not a date");

    private static FormatException Missing(string name) => new($"'{name}' is missing");

    private static bool Holds(JsonElement element, JsonValueKind kind)
    {
        if (element.ValueKind != kind && !element.IsMissing())
        {
            throw new FormatException($"a JSON {kind.ToString().ToLowerInvariant()} was expected where it has something else");
        }

        return element.ValueKind == kind;
    }
}
