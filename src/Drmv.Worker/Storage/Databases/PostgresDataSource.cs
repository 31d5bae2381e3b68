using System.Net.Security;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace Drmv.Worker.Storage.Databases;

/// <summary>Makes connection pools, so that the journal and the scheduler connect by the same rules.</summary>
internal static class PostgresDataSource
{
    public static NpgsqlDataSource Create(NpgsqlConnectionStringBuilder options, ILoggerFactory? logs)
    {
        var builder = new NpgsqlDataSourceBuilder(options.ConnectionString).UseLoggerFactory(logs);
        if (options.RootCertificate == PostgresUrl.SystemRoots)
        {
            // In its own verify modes Npgsql would take the word, or ~/.postgresql/root.crt, as the authority's file.
            builder.ConnectionStringBuilder.SslMode = SslMode.Require;
            builder.ConnectionStringBuilder.RootCertificate = null;
            builder.UseSslClientAuthenticationOptionsCallback(
                tls => tls.RemoteCertificateValidationCallback = (_, _, _, errors) => errors == SslPolicyErrors.None);
        }

        return builder.Build();
    }
}
