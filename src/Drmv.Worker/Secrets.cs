using System.Text.RegularExpressions;

namespace Drmv.Worker;

internal static partial class Secrets
{
    /// <summary>Whether text has the look of a URL or a connection string, and so must be neither quoted nor taken for a file's name.</summary>
    public static bool MayBeIn(string text) => Address().IsMatch(text);

    [GeneratedRegex(@"://|^postgres(ql)?:|(^|[;\s])(password|pwd|host|server|data source|database|dbname)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex Address();
}
