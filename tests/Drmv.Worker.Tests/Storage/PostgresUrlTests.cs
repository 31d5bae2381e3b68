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

    private static NpgsqlConnectionStringBuilder Read(string url) => new(PostgresUrl.ToConnectionString(url));
}
