using Drmv.Worker.Storage;
using Drmv.Worker.Storage.Databases;
using Npgsql;

namespace Drmv.Worker.Tests.Storage;

public sealed class PostgresUrlTests
{
    [Theory]
    [InlineData("postgresql://ann:p%40ss%2F%3B%25+x@db.example:6543/my%20db", "db.example", 6543, "ann", "p@ss/;%+x", "my db")]
    [InlineData("postgres://ann:p@s:s@db/drmv", "db", 5432, "ann", "p@s:s", "drmv")]
    [InlineData("POSTGRESQL://[::1]:5433/drmv", "::1", 5433, null, null, "drmv")]
    [InlineData("postgresql://", "localhost", 5432, null, null, null)]
    [InlineData("postgresql:///drmv?host=/run/postgresql&user=ann@corp&password=a%26b&port=1", "/run/postgresql", 1, "ann@corp", "a&b", "drmv")]
    [InlineData("postgresql://%2Frun%2Fpostgresql/drmv", "/run/postgresql", 5432, null, null, "drmv")]
    public void Each_part_is_read_and_decoded(string url, string host, int port, string? user, string? password, string? database)
    {
        var read = Read(url);

        Assert.Equal((host, port, user, password, database), (read.Host, read.Port, read.Username, read.Password, read.Database));
    }

    [Fact]
    public void Options_keep_the_names_that_psql_gives_them()
    {
        var read = Read(
            "postgresql://db/drmv?sslmode=verify-ca&sslrootcert=/ca.pem&connect_timeout=3&channel_binding=require&options=-c%20search_path%3Dx");

        Assert.Equal(
            (SslMode.VerifyCA, "/ca.pem", 3, ChannelBinding.Require, "-c search_path=x"),
            (read.SslMode, read.RootCertificate, read.Timeout, read.ChannelBinding, read.Options));
        Assert.Equal(SslMode.VerifyFull, Read("postgresql://db/drmv?sslrootcert=system").SslMode);
    }

    [Theory]
    [InlineData("postgresql://ann:hush/hush@db/drmv", "the form")]
    [InlineData("postgresql://ann:12/hush@db/drmv", "the form")]
    [InlineData("postgresql://ann:hush#hush@db/drmv", "the form")]
    [InlineData("postgresql://ann:hush?hush@db/drmv", "unknown")]
    [InlineData("postgresql://ann:12?hush=hush@db/drmv", "unknown")]
    [InlineData("postgresql://ann:hush%@db/drmv", "a %")]
    [InlineData("postgresql://ann:hush@db:70000/drmv", "port")]
    [InlineData("postgresql://ann:hush@one,two/drmv", "the form")]
    [InlineData("postgresql://db/drmv?password=a&hush", "unknown")]
    [InlineData("postgresql://ann:hush@db/drmv?sslmode=hush", "verify-full")]
    public void A_bad_url_is_bad_usage_and_is_never_quoted(string url, string hint)
    {
        var refusal = Assert.Throws<DrmvException>(() => Journal.Open(url));

        Assert.Equal(ExitCode.BadUsage, refusal.Code);
        Assert.Contains(hint, refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("hush", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_variable_fills_in_only_what_the_url_leaves_out()
    {
        string[] variables = ["PGHOST=far", "PGPORT=6000", "PGDATABASE=books", "PGUSER=bob", "PGSSLMODE=verify-full", "PGCONNECT_TIMEOUT=4"];

        var (bare, full) = (Read("postgresql://", variables), Read("postgresql://ann@db:1/drmv?sslmode=disable", variables));

        Assert.Equal(("far", 6000, "books", "bob", SslMode.VerifyFull, 4), (bare.Host, bare.Port, bare.Database, bare.Username, bare.SslMode, bare.Timeout));
        Assert.Equal(("db", 1, "drmv", "ann", SslMode.Disable, 4), (full.Host, full.Port, full.Database, full.Username, full.SslMode, full.Timeout));
        Assert.Equal(SslMode.Disable, Read("postgresql:///drmv?host=/run/postgresql", variables).SslMode);
    }

    [Fact]
    public void Require_verifies_the_server_where_psqls_usual_root_certificate_exists()
    {
        using var home = new TempFolder();
        string[] variables = [$"HOME={home.Path}", $"APPDATA={home.Path}", "PGSSLMODE=require"];
        Assert.Equal(SslMode.Require, Read("postgresql://db/drmv", variables).SslMode);

        home.Write(Path.Combine(OperatingSystem.IsWindows() ? "postgresql" : ".postgresql", "root.crt"), "");

        Assert.Equal(SslMode.VerifyCA, Read("postgresql://db/drmv", variables).SslMode);
    }

    [Theory]
    [InlineData("PGSSLMODE=strict", "PGSSLMODE must be one of")]
    [InlineData("PGPORT=five", "PGPORT must be a whole number")]
    [InlineData("PGSERVICE=books", "does not read PGSERVICE")]
    public void A_variable_that_cannot_be_honoured_is_named(string variable, string hint)
    {
        var refusal = Assert.Throws<DrmvException>(() => Read("postgresql:///drmv", variable));

        Assert.Equal(ExitCode.BadUsage, refusal.Code);
        Assert.Contains(hint, refusal.Message, StringComparison.Ordinal);
    }

    private static NpgsqlConnectionStringBuilder Read(string url, params string[] variables) =>
        PostgresUrl.Parse(url, variables.Select(variable => variable.Split('=', 2)).ToDictionary(parts => parts[0], parts => parts[1]).GetValueOrDefault);
}
