using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Drmv.Worker.Verification;

/// <summary>A stored value that is not what the rest of the store gives.</summary>
internal sealed record Difference(string Field, string Stored, string Recomputed)
{
    public const string Nothing = "nothing";

    /// <summary>Null only where the portfolio has no week at all.</summary>
    public string? Week { get; init; }

    /// <summary>A row of the same commit whose checksum shows that it was changed, and so the likely cause.</summary>
    public string? ChangedRow { get; init; }

    public string Describe(string portfolio) =>
        $"Portfolio {portfolio}{(Week is null ? "" : $", week {Week}")}, {Field}: stored {Stored}, recomputed {Recomputed}."
        + (ChangedRow is null ? "" : $" Changed since it was written: {ChangedRow}.");
}

/// <summary>Ends a portfolio's check at its first difference.</summary>
internal sealed class DifferenceException(string field, string stored, string recomputed) : Exception($"{field} differs.")
{
    public Difference Difference { get; } = new(field, stored, recomputed);
}

/// <summary>Comparisons that throw a <see cref="DifferenceException"/> where they fail.</summary>
internal static class Expect
{
    /// <summary>What another processor or runtime may change in a figure of ordinary size.</summary>
    public const double Rounding = 1e-12;

    public static void That(bool holds, string field, object? stored, object? recomputed)
    {
        if (!holds)
        {
            throw new DifferenceException(field, Show(stored), Show(recomputed));
        }
    }

    public static void Equal<T>(string field, T stored, T recomputed) =>
        That(EqualityComparer<T>.Default.Equals(stored, recomputed), field, stored, recomputed);

    public static void Near(string field, double stored, double recomputed, double tolerance) =>
        That(IsNear(stored, recomputed, tolerance), field, stored, recomputed);

    /// <summary>The tolerance is absolute up to 1 and relative above it. NaN is near nothing.</summary>
    public static bool IsNear(double stored, double recomputed, double tolerance) =>
        Math.Abs(stored - recomputed) <= tolerance * Math.Max(1, Math.Abs(recomputed));

    /// <summary>Compares two values in their stored form, so that a difference is named as it stands in the store.</summary>
    public static void Same(string field, JsonNode? stored, JsonNode? recomputed)
    {
        switch (stored, recomputed)
        {
            case (JsonObject left, JsonObject right):
                foreach (var key in left.Concat(right).Select(member => member.Key).Distinct())
                {
                    Same($"{field}.{key}", left[key], right[key]);
                }

                break;
            case (JsonArray left, JsonArray right):
                for (var index = 0; index < Math.Max(left.Count, right.Count); index++)
                {
                    Same($"{field}[{index}]", left.ElementAtOrDefault(index), right.ElementAtOrDefault(index));
                }

                break;
            case (JsonValue left, JsonValue right) when left.TryGetValue(out double first) && right.TryGetValue(out double second):
                Near(field, first, second, Rounding);
                break;
            default:
                var isSameAmount = MoneyOf(stored) is { } money && money == MoneyOf(recomputed);
                That(isSameAmount || JsonNode.DeepEquals(stored, recomputed), field, stored, recomputed);
                break;
        }
    }

    private static decimal? MoneyOf(JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out string? text) && decimal.TryParse(text, CultureInfo.InvariantCulture, out var money)
            ? money
            : null;

    private static string Show(object? value) => value switch
    {
        null => Difference.Nothing,
        JsonNode node => node.GetValueKind() == JsonValueKind.String ? node.GetValue<string>() : node.ToJsonString(),
        DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
        Enum choice => choice.Name(),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
