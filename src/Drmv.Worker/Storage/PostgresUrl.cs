using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;

namespace Drmv.Worker.Storage;

/// <summary>Reads a PostgreSQL URL as psql does. No message quotes the URL, because any part of a malformed one may be the password.</summary>
internal static partial class PostgresUrl
{
    private static readonly Dictionary<string, Action<NpgsqlConnectionStringBuilder, string>> Options = new(StringComparer.OrdinalIgnoreCase)
    {
        ["host"] = (target, value) => target.Host = value,
        ["port"] = (target, value) => target.Port = Whole("port", value, 1, ushort.MaxValue),
        ["dbname"] = (target, value) => target.Database = value,
        ["user"] = (target, value) => target.Username = value,
        ["password"] = (target, value) => target.Password = value,
        ["passfile"] = (target, value) => target.Passfile = value,
        ["sslmode"] = (target, value) => target.SslMode =
            Choice<SslMode>("sslmode", value, "disable", "allow", "prefer", "require", "verify-ca", "verify-full"),
        ["sslrootcert"] = (target, value) => target.RootCertificate = value == "system" ? null : value,
        ["sslcert"] = (target, value) => target.SslCertificate = value,
        ["sslkey"] = (target, value) => target.SslKey = value,
        ["sslpassword"] = (target, value) => target.SslPassword = value,
        ["channel_binding"] = (target, value) => target.ChannelBinding =
            Choice<ChannelBinding>("channel_binding", value, "disable", "prefer", "require"),
        ["gssencmode"] = (target, value) => target.GssEncryptionMode =
            Choice<GssEncryptionMode>("gssencmode", value, "disable", "prefer", "require"),
        ["connect_timeout"] = (target, value) => target.Timeout = Whole("connect_timeout", value, 0, 1024),
        ["application_name"] = (target, value) => target.ApplicationName = value,
        ["options"] = (target, value) => target.Options = value,
    };

    /// <summary>The Npgsql connection string, which holds the password.</summary>
    /// <exception cref="DrmvException">The URL is malformed.</exception>
    public static string ToConnectionString(string url)
    {
        var match = Shape().Match(url);
        if (!match.Success)
        {
            throw Bad("it does not have the form postgresql://user:password@host:5432/database");
        }

        // Npgsql would otherwise look for a Kerberos library, and print a complaint where there is none.
        var target = new NpgsqlConnectionStringBuilder
        {
            Host = "localhost",
            ApplicationName = "drmv",
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        foreach (var part in (string[])["user", "password", "host", "port", "dbname"])
        {
            if (match.Groups[part].Length > 0)
            {
                Options[part](target, Decode(match.Groups[part].Value));
            }
        }

        var query = match.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries);
        foreach (var pair in query)
        {
            if (pair.Split('=', 2) is not [var name, { Length: > 0 } value] || !Options.TryGetValue(name, out var apply))
            {
                throw Bad($"an option after the ? is unknown or has no value. The options are {string.Join(", ", Options.Keys)}");
            }

            apply(target, Decode(value));
        }

        // Trusting the system's authorities is only safe together with a check of the host's name.
        if (query.Contains("sslrootcert=system", StringComparer.OrdinalIgnoreCase))
        {
            target.SslMode = SslMode.VerifyFull;
        }

        return target.ConnectionString;
    }

    [GeneratedRegex(
        @"^(?i:postgres(ql)?)://((?<user>[^:/?#]*)(:(?<password>[^/?#]*))?@)?(\[(?<host>[0-9A-Fa-f:.]+)\]|(?<host>[^:/?#@,\[\]\s]*))"
        + @"(:(?<port>[^:/?#@,]*))?(/(?<dbname>[^/?#@]*))?(\?(?<query>[^#]*))?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Shape();

    [GeneratedRegex("%(?![0-9A-Fa-f]{2})|%00")]
    private static partial Regex BadEscape();

    private static string Decode(string text) =>
        BadEscape().IsMatch(text) ? throw Bad("it has a % that does not start a character's code") : Uri.UnescapeDataString(text);

    private static int Whole(string name, string value, int least, int most) =>
        int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw Bad($"its {name} must be a whole number from {least} to {most}");

    private static T Choice<T>(string name, string value, params string[] choices)
        where T : struct, Enum => choices.Contains(value, StringComparer.OrdinalIgnoreCase)
        ? Names.Parse<T>(value)
        : throw Bad($"its {name} must be one of {string.Join(", ", choices)}");

    private static DrmvException Bad(string why) => new(
        ExitCode.BadUsage,
        $"Store is not a usable PostgreSQL URL: {why}. In a name or a password, write / as %2F, ? as %3F, # as %23, & as %26 and % as %25.");
}
