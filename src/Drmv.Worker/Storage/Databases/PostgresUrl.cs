using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;

namespace Drmv.Worker.Storage.Databases;

/// <summary>Reads a PostgreSQL URL and the PG variables as psql does.</summary>
/// <remarks>No message quotes the URL, because any part of a malformed one may be the password.</remarks>
internal static partial class PostgresUrl
{
    /// <summary>The <c>sslrootcert</c> that stands for the operating system's certificate authorities.</summary>
    public const string SystemRoots = "system";

    private static readonly Option[] Options =
    [
        new("host", "PGHOST", (target, value) => target.Host = value),
        new("port", "PGPORT", (target, value) => target.Port = Whole(value, 1, ushort.MaxValue)),
        new("dbname", "PGDATABASE", (target, value) => target.Database = value),
        new("user", "PGUSER", (target, value) => target.Username = value),
        new("password", "PGPASSWORD", (target, value) => target.Password = value),
        new("passfile", "PGPASSFILE", (target, value) => target.Passfile = value),
        new("sslmode", "PGSSLMODE", (target, value) =>
            target.SslMode = Choice<SslMode>(value, "disable", "allow", "prefer", "require", "verify-ca", "verify-full")),
        new("sslrootcert", "PGSSLROOTCERT", (target, value) => target.RootCertificate = value),
        new("sslcert", "PGSSLCERT", (target, value) => target.SslCertificate = value),
        new("sslkey", "PGSSLKEY", (target, value) => target.SslKey = value),
        new("sslpassword", null, (target, value) => target.SslPassword = value),
        new("channel_binding", "PGCHANNELBINDING", (target, value) => target.ChannelBinding = Choice<ChannelBinding>(value, "disable", "prefer", "require")),
        new("gssencmode", "PGGSSENCMODE", (target, value) => target.GssEncryptionMode = Choice<GssEncryptionMode>(value, "disable", "prefer", "require")),
        new("connect_timeout", "PGCONNECT_TIMEOUT", (target, value) => target.Timeout = Whole(value, 0, 1024)),
        new("application_name", "PGAPPNAME", (target, value) => target.ApplicationName = value),
        new("options", "PGOPTIONS", (target, value) => target.Options = value),
    ];

    /// <summary>The Npgsql connection string, which holds the password.</summary>
    public static string ToConnectionString(string url) => Parse(url).ConnectionString;

    /// <param name="environment">Reads a variable. By default, the process's.</param>
    /// <exception cref="DrmvException">The URL or a variable is malformed.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string url, Func<string, string?>? environment = null)
    {
        string? Variable(string? name) => name is not null && (environment ?? Environment.GetEnvironmentVariable)(name) is { Length: > 0 } value ? value : null;

        // Npgsql would otherwise look for a Kerberos library, and print a complaint where there is none.
        var target = new NpgsqlConnectionStringBuilder { ApplicationName = "drmv", GssEncryptionMode = GssEncryptionMode.Disable };
        var stated = ValuesIn(url);
        foreach (var option in Options)
        {
            var isStated = stated.TryGetValue(option.Name, out var value);
            try
            {
                if ((value ?? Variable(option.Variable)) is { } given)
                {
                    option.Apply(target, given);
                }
            }
            catch (FormatException rule)
            {
                throw isStated
                    ? Bad($"its {option.Name} {rule.Message}")
                    : new(ExitCode.BadUsage, $"The environment variable {option.Variable} {rule.Message}. Correct it, or give {option.Name} in Store.");
            }
        }

        if (target.Host is null && Array.Find(["PGSERVICE", "PGHOSTADDR"], name => Variable(name) is not null) is { } unread)
        {
            throw new DrmvException(ExitCode.BadUsage, $"Store names no host, and drmv does not read {unread}. Name the host in Store or in PGHOST.");
        }

        target.Host ??= "localhost";
        target.SslMode = EffectiveSslMode(target, Variable(OperatingSystem.IsWindows() ? "APPDATA" : "HOME"));
        return target;
    }

    private static SslMode EffectiveSslMode(NpgsqlConnectionStringBuilder target, string? home)
    {
        // psql ignores sslmode on a Unix socket, which never carries TLS.
        if (Path.IsPathRooted(target.Host))
        {
            target.RootCertificate = null;
            return SslMode.Disable;
        }

        // Trusting the system's authorities is only safe together with a check of the host's name.
        if (SystemRoots.Equals(target.RootCertificate, StringComparison.OrdinalIgnoreCase))
        {
            target.RootCertificate = SystemRoots;
            return SslMode.VerifyFull;
        }

        // Under "require", psql verifies the server whenever it finds a root certificate. Npgsql never does.
        var usual = home is null ? null : Path.Combine(home, OperatingSystem.IsWindows() ? "postgresql" : ".postgresql", "root.crt");
        return target.SslMode == SslMode.Require && File.Exists(target.RootCertificate ?? usual) ? SslMode.VerifyCA : target.SslMode;
    }

    /// <summary>The options that the URL states. One in the query overrides the same one before it.</summary>
    private static Dictionary<string, string> ValuesIn(string url)
    {
        var match = Shape().Match(url);
        if (!match.Success)
        {
            throw Bad("it does not have the form postgresql://user:password@host:5432/database");
        }

        var values = ((string[])["user", "password", "host", "port", "dbname"])
            .Where(part => match.Groups[part].Length > 0)
            .ToDictionary(part => part, part => Decode(match.Groups[part].Value), StringComparer.OrdinalIgnoreCase);
        var names = Array.ConvertAll(Options, option => option.Name);
        foreach (var pair in match.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (pair.Split('=', 2) is not [var name, { Length: > 0 } value] || !names.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                throw Bad($"an option after the ? is unknown or has no value. The options are {string.Join(", ", names)}");
            }

            values[name] = Decode(value);
        }

        return values;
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

    private static int Whole(string value, int least, int most) =>
        int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw new FormatException($"must be a whole number from {least} to {most}");

    private static T Choice<T>(string value, params string[] choices)
        where T : struct, Enum => choices.Contains(value, StringComparer.OrdinalIgnoreCase)
        ? Names.Parse<T>(value)
        : throw new FormatException($"must be one of {string.Join(", ", choices)}");

    private static DrmvException Bad(string why) => new(
        ExitCode.BadUsage,
        $"Store is not a usable PostgreSQL URL: {why}. In a name or a password, write / as %2F, ? as %3F, # as %23, & as %26 and % as %25.");

    private sealed record Option(string Name, string? Variable, Action<NpgsqlConnectionStringBuilder, string> Apply);
}
