using System.Net;
using System.Net.Sockets;
using Npgsql;

[assembly: AssemblyFixture(typeof(PostgresServer.Janitor))]

namespace Drmv.Tests;

/// <summary>A real PostgreSQL server on loopback: in a container where there is Docker, otherwise from the installed binaries.</summary>
internal abstract class PostgresServer : IAsyncDisposable
{
    public const string User = "drmv";

    /// <summary>It has characters that a URL must encode.</summary>
    public const string Password = "s3cret/p@ss;word";

    private const string DockerSocket = "/var/run/docker.sock";

    private static readonly Lazy<Task<PostgresServer>> Shared = new(LaunchAsync);

    /// <summary>Bound and never listening, so that no other test is given the port before the server starts or while it is stopped.</summary>
    private readonly Socket reservation = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);

    private int databases;

    protected PostgresServer()
    {
        reservation.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        Port = ((IPEndPoint)reservation.LocalEndPoint!).Port;

        // Only Linux lets a server listen on an address that another socket is bound to.
        if (!OperatingSystem.IsLinux())
        {
            reservation.Dispose();
        }
    }

    /// <summary>It stays the same across a restart.</summary>
    public int Port { get; }

    /// <summary>The URL of a fresh, empty database on the server that all tests share. Without PostgreSQL the test skips.</summary>
    public static async Task<string> NewDatabaseAsync()
    {
        Require();
        return await (await Shared.Value).CreateDatabaseAsync();
    }

    /// <summary>A server that the test may stop and restart, and must dispose of. Without PostgreSQL the test skips.</summary>
    public static Task<PostgresServer> StartOwnAsync()
    {
        Require();
        return LaunchAsync();
    }

    /// <returns>The URL of a fresh, empty database.</returns>
    public async Task<string> CreateDatabaseAsync()
    {
        var name = $"test{Interlocked.Increment(ref databases)}";
        await using var connection = new NpgsqlConnection(Worker.Storage.Databases.PostgresUrl.ToConnectionString(UrlOf("postgres")) + ";Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand($"create database {name}", connection);
        await command.ExecuteNonQueryAsync();
        return UrlOf(name);
    }

    public string UrlOf(string database) => $"postgresql://{User}:{Uri.EscapeDataString(Password)}@127.0.0.1:{Port}/{database}";

    /// <summary>Drops every connection, and returns once the server accepts new ones.</summary>
    public async Task RestartAsync()
    {
        await StopAsync();
        await StartAsync();
    }

    public abstract Task StartAsync();

    public abstract Task StopAsync();

    public async ValueTask DisposeAsync()
    {
        await RemoveAsync();
        reservation.Dispose();
    }

    /// <summary>Stops the server if it runs, and deletes its data.</summary>
    protected abstract ValueTask RemoveAsync();

    private static void Require() =>
        Prerequisite.Require(File.Exists(DockerSocket) || PostgresProcess.Binaries is not null, "Docker, or PostgreSQL's server binaries");

    private static async Task<PostgresServer> LaunchAsync()
    {
        PostgresServer server = File.Exists(DockerSocket) ? new PostgresContainer() : new PostgresProcess();
        try
        {
            await server.StartAsync();
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    /// <summary>Stops the shared server after the last test.</summary>
    internal sealed class Janitor : IAsyncDisposable
    {
        public ValueTask DisposeAsync() =>
            Shared is { IsValueCreated: true, Value.IsCompletedSuccessfully: true } ? Shared.Value.Result.DisposeAsync() : ValueTask.CompletedTask;
    }
}
