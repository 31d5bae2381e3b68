using System.Net;
using System.Net.Sockets;

namespace Drmv.Worker.Tests.Storage.Databases;

/// <summary>Stands on loopback between a client and a test's server, so that a test can change what passes.</summary>
internal abstract class PostgresRelay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly int serverPort;

    protected PostgresRelay(string url)
    {
        serverPort = new Uri(url).Port;
        listener.Start();
        Url = url.Replace($":{serverPort}/", $":{((IPEndPoint)listener.LocalEndpoint).Port}/", StringComparison.Ordinal);
        _ = AcceptAsync();
    }

    public string Url { get; }

    public void Dispose() => listener.Dispose();

    /// <summary>The stream to relay. Null drops the connection.</summary>
    protected virtual Task<Stream?> OpenAsync(Stream client) => Task.FromResult<Stream?>(client);

    /// <summary>False drops the connection.</summary>
    protected virtual Task<bool> MayPassAsync(ReadOnlyMemory<byte> bytes, bool isRequest) => Task.FromResult(true);

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = RelayAsync(await listener.AcceptTcpClientAsync());
        }
    }

    private async Task RelayAsync(TcpClient accepted)
    {
        using TcpClient connection = accepted, server = new();
        if (await OpenAsync(connection.GetStream()) is { } client)
        {
            await server.ConnectAsync(IPAddress.Loopback, serverPort);
            await Task.WhenAny(CopyAsync(client, server.GetStream(), isRequest: true), CopyAsync(server.GetStream(), client, isRequest: false));
        }
    }

    private async Task CopyAsync(Stream from, Stream to, bool isRequest)
    {
        var buffer = new byte[1 << 16];
        while (await from.ReadAsync(buffer) is > 0 and var length && await MayPassAsync(buffer.AsMemory(0, length), isRequest))
        {
            await to.WriteAsync(buffer.AsMemory(0, length));
        }
    }
}
