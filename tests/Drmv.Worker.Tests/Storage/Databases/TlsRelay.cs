using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace Drmv.Worker.Tests.Storage.Databases;

/// <summary>Makes a server speak TLS with a given certificate, and nothing else.</summary>
internal sealed class TlsRelay(string url, X509Certificate2 certificate) : PostgresRelay(url)
{
    protected override async Task<Stream?> OpenAsync(Stream client)
    {
        // A client asks for TLS with eight bytes, and a server agrees with one.
        await client.ReadExactlyAsync(new byte[8]);
        await client.WriteAsync("S"u8.ToArray());
        var encrypted = new SslStream(client);
        await encrypted.AuthenticateAsServerAsync(certificate);
        return encrypted;
    }
}
