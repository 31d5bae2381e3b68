using System.Globalization;
using System.Text.Json.Nodes;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Sweeps;

/// <summary>One setting that a sweep varies.</summary>
/// <param name="Path">The setting's full path, such as <c>Strategy:Gamma</c>.</param>
internal sealed record SweepAxis(string Path, IReadOnlyList<string> Values)
{
    private const string Theta = "Strategy:Theta";

    /// <summary>Reads <c>NAME=V1,V2</c>. A value such as <c>-20%</c> is a change from the unvaried setting.</summary>
    /// <param name="unvaried">The portfolio's effective settings.</param>
    public static SweepAxis Parse(string text, JsonObject unvaried)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } list])
        {
            throw new DrmvException(ExitCode.BadUsage, $"--vary \"{text}\" must have the form NAME=V1,V2, as in --vary Gamma=0.1,0.2.");
        }

        var path = Resolve(name);
        var values = list.Split(',', StringSplitOptions.TrimEntries);

        // A bootstrapped θ has no one value to change, but scaling it changes every week's by the same share.
        if (path == Theta && ValueAt(unvaried, Theta) is null && Array.TrueForAll(values, value => value.EndsWith('%')))
        {
            path = "Strategy:Bootstrap:Scale";
        }

        return new(path, [.. values.Select(value => value.EndsWith('%') ? Changed(path, value, unvaried) : value).Distinct()]);
    }

    public static JsonNode? ValueAt(JsonObject settings, string path) =>
        path.Split(':').Aggregate((JsonNode?)settings, (node, key) => (node as JsonObject)?.FirstOrDefault(
            entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value);

    private static string Resolve(string name)
    {
        // The others would change the prices, and then the cells would not be comparable.
        var paths = Catalogue.Flatten(Catalogue.Portfolio)
            .Where(known => known.Setting is Scalar && known.Path.Split(':')[0] is "Strategy" or "Account" or "RiskFreeRate")
            .Select(known => known.Path)
            .ToList();
        var bare = name.Replace("-", "", StringComparison.Ordinal);
        var keys = name.Split(':').SkipWhile(key => key.Equals("Strategy", StringComparison.OrdinalIgnoreCase)).ToArray();
        return keys is [var map, _, _] && map.ToUpperInvariant() is "BOUNDS" or "GROUPS"
            ? $"Strategy:{string.Join(':', keys)}"
            : paths.Find(path => $":Drmv:{path}".EndsWith($":{bare}", StringComparison.OrdinalIgnoreCase) && !path.Contains(":NAME:", StringComparison.Ordinal))
                ?? throw new DrmvException(
                    ExitCode.BadUsage,
                    $"--vary takes a setting under Strategy or Account, and {name} is not one. "
                    + $"Did you mean {Names.Nearest(name.Split(':')[^1], paths.Select(path => path.Split(':')[^1]))}?");
    }

    private static double Fitted(string path, decimal value) =>
        (double)(Catalogue.Flatten(Catalogue.Portfolio).Any(known => known.Path == path && known.Setting is Number { IsWhole: true })
            ? Math.Round(value, MidpointRounding.AwayFromZero)
            : value);

    private static string Changed(string path, string change, JsonObject unvaried) =>
        decimal.TryParse(change[..^1], NumberStyles.Float, CultureInfo.InvariantCulture, out var percent) && Math.Abs(percent) <= 1e6m
        && ValueAt(unvaried, path) is JsonValue given && given.TryGetValue<double>(out var value)
            ? Fitted(path, (decimal)value * (1 + (percent / 100))).ToString(CultureInfo.InvariantCulture)
            : throw new DrmvException(
                ExitCode.BadUsage, $"--vary cannot change {path} by \"{change}\". That needs a number before the % sign, and a setting that is a number now.");
}
