using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Drmv.Worker.Storage.Format;

/// <summary>A value in a stored JSON body. Reading it as what it is not names the field.</summary>
/// <remarks>
/// The formats map fields by hand because the stored shapes are fixed and the engine's types are not. A serializer would need a second
/// set of types and the same mapping, and its errors would name those types.
/// </remarks>
internal readonly struct Field(JsonElement element, string name)
{
    private const int LongestQuote = 60;

    public Field this[string member] => Expect(JsonValueKind.Object, "an object").TryGetProperty(member, out var value)
        ? new(value, member)
        : throw new StoredFormatException($"{name} has no {member}");

    /// <summary>A member that older rows lack, or null where it is absent or null.</summary>
    public Field? Optional(string member) =>
        Expect(JsonValueKind.Object, "an object").TryGetProperty(member, out var value) ? new Field(value, member).OrNull : null;

    /// <summary>Null where the value is null, so that <c>?.</c> reads an optional one.</summary>
    public Field? OrNull => element.ValueKind == JsonValueKind.Null ? null : this;

    public static T Parse<T>(string? body, Func<Field, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(body ?? "", new() { AllowDuplicateProperties = false });
            return read(new(document.RootElement, "the row"));
        }
        catch (JsonException)
        {
            throw new StoredFormatException("the row is not valid JSON");
        }
        catch (Exception refusal) when (refusal is ArgumentException or InvalidOperationException or OverflowException)
        {
            throw new StoredFormatException(refusal.Message);
        }
    }

    public string Text() => Expect(JsonValueKind.String, "text").GetString()!;

    public decimal Money() =>
        decimal.TryParse(Text(), NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw IsNot("an amount");

    public double Real() =>
        element.ValueKind == JsonValueKind.String
        && double.TryParse(Text(), CultureInfo.InvariantCulture, out var value)
        && !double.IsFinite(value)
            ? value
            : Expect(JsonValueKind.Number, "a number").GetDouble();

    public long Whole() => Expect(JsonValueKind.Number, "a number").TryGetInt64(out var value) ? value : throw IsNot("a whole number");

    public int Count() => Whole() is >= 0 and <= int.MaxValue and var count ? (int)count : throw IsNot("a count");

    public bool Flag() => element.ValueKind is JsonValueKind.True or JsonValueKind.False ? element.GetBoolean() : throw IsNot("true or false");

    public DateOnly Day() =>
        DateOnly.TryParseExact(Text(), "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day : throw IsNot("a date");

    public JsonObject Object() => JsonObject.Create(Expect(JsonValueKind.Object, "an object").Clone())!;

    public List<T> List<T>(Func<Field, T> read)
    {
        var items = new List<T>();
        foreach (var item in Expect(JsonValueKind.Array, "a list").EnumerateArray())
        {
            items.Add(read(new(item, name)));
        }

        return items;
    }

    public List<string> Texts() => List(item => item.Text());

    /// <summary>An object's members, in their stored order.</summary>
    public List<(string Key, Field Value)> Members() =>
        [.. Expect(JsonValueKind.Object, "an object").EnumerateObject().Select(member => (member.Name, new Field(member.Value, member.Name)))];

    /// <summary>Keys match without regard to case.</summary>
    public Dictionary<string, T> Map<T>(Func<Field, T> read) =>
        Members().ToDictionary(member => member.Key, member => read(member.Value), StringComparer.OrdinalIgnoreCase);

    private JsonElement Expect(JsonValueKind kind, string what) => element.ValueKind == kind ? element : throw IsNot(what);

    private StoredFormatException IsNot(string what)
    {
        var text = element.GetRawText();
        return new($"{name} is {(text.Length > LongestQuote ? text[..LongestQuote] + "…" : text)}, which is not {what}");
    }
}
