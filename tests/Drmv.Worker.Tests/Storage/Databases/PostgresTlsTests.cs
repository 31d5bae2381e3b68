using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Drmv.Worker.Storage;
using static Drmv.Worker.Tests.Storage.Databases.StoreAssert;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Storage.Databases;

/// <summary>The server has a certificate for another host's name, signed by the authority in right.pem.</summary>
public sealed class PostgresTlsTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly X509Certificate2 certificate;

    public PostgresTlsTests()
    {
        using X509Certificate2 right = Authority("right"), wrong = Authority("wrong");
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var signed = new CertificateRequest("CN=db.example", key, HashAlgorithmName.SHA256).Create(right, right.NotBefore, right.NotAfter, [1]);
        using var withKey = signed.CopyWithPrivateKey(key);

        // Windows serves only with a key that was loaded from a file's form.
        certificate = X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), password: null);
    }

    [Theory]
    [InlineData("require", null, true)]
    [InlineData("require", "right.pem", true)]
    [InlineData("require", "wrong.pem", false)]
    [InlineData("verify-ca", "right.pem", true)]
    [InlineData("verify-ca", "wrong.pem", false)]
    [InlineData("verify-full", "right.pem", false)]
    [InlineData("verify-full", "system", false)]
    public async Task The_server_is_trusted_where_psql_trusts_it(string mode, string? root, bool isTrusted)
    {
        using var relay = new TlsRelay(await PostgresServer.NewDatabaseAsync(), certificate);
        var option = root is null ? "" : $"&sslrootcert={Uri.EscapeDataString(root == "system" ? root : workspace.Folder.PathOf(root))}";
        await using var journal = Journal.Open($"{relay.Url}?sslmode={mode}{option}");

        if (isTrusted)
        {
            Assert.Empty(await journal.ListPortfoliosAsync(Token));
        }
        else
        {
            await AssertUnusableAsync(() => journal.ListPortfoliosAsync(Token), "could not be trusted", "sslrootcert");
        }
    }

    [Theory]
    [InlineData("absent.pem")]
    [InlineData("notes.txt")]
    public async Task A_root_certificate_that_cannot_be_read_is_not_taken_for_an_outage(string root)
    {
        using var relay = new TlsRelay(await PostgresServer.NewDatabaseAsync(), certificate);
        workspace.Folder.Write("notes.txt", "No certificate.");
        await using var journal = Journal.Open($"{relay.Url}?sslmode=verify-ca&sslrootcert={Uri.EscapeDataString(workspace.Folder.PathOf(root))}");

        var refusal = await Assert.ThrowsAsync<DrmvException>(() => journal.ListPortfoliosAsync(Token));

        Assert.Contains("file cannot be read", refusal.Message, StringComparison.Ordinal);
        Assert.False(refusal.MayPass);
    }

    [Fact]
    public async Task The_program_takes_the_server_and_the_trust_from_the_PG_variables()
    {
        using var relay = new TlsRelay(await PostgresServer.NewDatabaseAsync(), certificate);
        var (url, variables) = (new Uri(relay.Url), workspace.Environment);
        (variables["PGHOST"], variables["PGPORT"], variables["PGDATABASE"]) = (url.Host, $"{url.Port}", url.Segments[^1]);
        (variables["PGUSER"], variables["PGPASSWORD"]) = (PostgresServer.User, PostgresServer.Password);
        (variables["PGSSLMODE"], variables["PGSSLROOTCERT"]) = ("require", workspace.Folder.PathOf("wrong.pem"));

        (await workspace.RunProgramAsync("status --store postgresql://")).Failed(5, $"{url.Host}:{url.Port}", "could not be trusted");
        (await workspace.RunProgramAsync("status --store postgresql://?sslrootcert=right.pem")).Succeeded();
    }

    public void Dispose()
    {
        certificate.Dispose();
        workspace.Dispose();
    }

    private X509Certificate2 Authority(string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        var now = TimeProvider.System.GetUtcNow();
        var authority = request.CreateSelfSigned(now.AddDays(-1), now.AddDays(1));
        workspace.Folder.Write($"{name}.pem", authority.ExportCertificatePem());
        return authority;
    }
}
