using System.Globalization;
using System.Text.Json.Nodes;

namespace Drmv.Worker.Storage.Format;

/// <summary>How single values are written: money as exact text, doubles as the shortest number that reads back the same.</summary>
internal static class Stored
{
    public static string Money(decimal value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>JSON has no infinity or NaN, so those are text.</summary>
    public static JsonNode? Real(double? value) => value switch
    {
        null => null,
        { } number when double.IsFinite(number) => number,
        { } number => number.ToString(CultureInfo.InvariantCulture),
    };

    public static string Day(DateOnly day) => day.ToString("O", CultureInfo.InvariantCulture);

    public static string? Day(DateOnly? day) => day is { } known ? Day(known) : null;

    /// <summary>Of one width and in UTC, so that the text sorts as time does.</summary>
    public static string Time(DateTimeOffset time) => time.UtcDateTime.ToString("O", CultureInfo.InvariantCulture);

    public static DateTimeOffset ParseTime(string text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : throw new StoredFormatException($"\"{text}\" is not a time");

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> write) => [.. items.Select(write)];

    public static JsonArray List(IEnumerable<string> texts) => List(texts, text => text);

    public static JsonObject Map<T>(IEnumerable<KeyValuePair<string, T>> entries, Func<T, JsonNode?> write) =>
        new(entries.Select(entry => KeyValuePair.Create(entry.Key, write(entry.Value))));
}
