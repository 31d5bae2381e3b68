using System.Text.RegularExpressions;

namespace Drmv.Worker;

internal static partial class Secrets
{
    private const string Mask = "***";

    /// <summary>Anything shorter would also match inside ordinary words and numbers.</summary>
    private const int MinLength = 4;

    /// <summary>Whether text has the look of a URL or a connection string, and so must be neither quoted nor taken for a file's name.</summary>
    public static bool MayBeIn(string text) => Address().IsMatch(text);

    /// <summary>Masks the passwords in any URL or connection string, and each known secret, in text that others wrote.</summary>
    public static string Redact(string text, params IEnumerable<string> known) => Password().Replace(
        known.Where(secret => secret.Length >= MinLength)
            .SelectMany(secret => new[] { secret, Uri.EscapeDataString(secret) })
            .OrderByDescending(secret => secret.Length)
            .Aggregate(text, (masked, secret) => masked.Replace(secret, Mask, StringComparison.Ordinal)),
        Mask);

    /// <summary>The passwords in a URL, decoded.</summary>
    public static IEnumerable<string> PasswordsIn(string url) => Password().Matches(url).Select(match => Uri.UnescapeDataString(match.Value));

    [GeneratedRegex(@"://|^postgres(ql)?:|(^|[;\s])(password|pwd|host|server|data source|database|dbname)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex Address();

    [GeneratedRegex("""(?<=://[^\s:/@]*:)[^\s/]+(?=@)|(?<=(password|pwd) *= *)("[^"]*"|'[^']*'|[^\s;&]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex Password();
}
