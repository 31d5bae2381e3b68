using System.Reflection;
using System.Text.Json;

namespace Drmv.Worker;

/// <summary>How things are spelt in settings, JSON and CSV.</summary>
internal static class Names
{
    public static string Version { get; } =
        typeof(Names).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary><c>NextOpen</c> is <c>next-open</c>.</summary>
    public static string Name(this Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static string[] All<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetValues<T>(), value => value.Name());

    public static T Parse<T>(string name)
        where T : struct, Enum => Enum.Parse<T>(name.Replace("-", "", StringComparison.Ordinal), ignoreCase: true);

    /// <summary>Whether two names are at most so many edits apart, whatever their case.</summary>
    public static bool IsNear(string name, string other, int edits) =>
        Fastenshtein.Levenshtein.Distance(name.ToUpperInvariant(), other.ToUpperInvariant()) <= edits;

    /// <summary>The candidate that a misspelt name most likely meant.</summary>
    public static string Nearest(string misspelt, IEnumerable<string> candidates)
    {
        var distance = new Fastenshtein.Levenshtein(misspelt.ToUpperInvariant());
        return candidates.MinBy(candidate => distance.DistanceFrom(candidate.ToUpperInvariant()))!;
    }
}
