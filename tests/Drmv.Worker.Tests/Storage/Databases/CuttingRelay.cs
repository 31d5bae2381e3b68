using System.Net;
using System.Net.Sockets;

namespace Drmv.Worker.Tests.Storage.Databases;

/// <summary>Stands between the journal and a test's server, and drops the connection once in place of passing on "COMMIT".</summary>
internal sealed class CuttingRelay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly int serverPort;
    private int cuts;

    public CuttingRelay(string url)
    {
        serverPort = new Uri(url).Port;
        listener.Start();
        Url = url.Replace($":{serverPort}/", $":{((IPEndPoint)listener.LocalEndpoint).Port}/", StringComparison.Ordinal) + "?sslmode=disable";
        _ = AcceptAsync();
    }

    public string Url { get; }

    /// <summary>Whether to lose the request to commit, and not the acknowledgement.</summary>
    public bool CutsRequest { get; init; }

    /// <summary>Whether every later connection is dropped too.</summary>
    public bool StaysDown { get; init; }

    public bool HasCut => cuts > 0;

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = RelayAsync(await listener.AcceptTcpClientAsync());
        }
    }

    private async Task RelayAsync(TcpClient accepted)
    {
        using TcpClient client = accepted, server = new();
        if (!(StaysDown && HasCut))
        {
            await server.ConnectAsync(IPAddress.Loopback, serverPort);
            await Task.WhenAny(CopyAsync(client, server, CutsRequest), CopyAsync(server, client, !CutsRequest));
        }
    }

    private async Task CopyAsync(TcpClient from, TcpClient to, bool mayCut)
    {
        var buffer = new byte[1 << 16];
        while (await from.GetStream().ReadAsync(buffer) is > 0 and var length)
        {
            if (mayCut && buffer.AsSpan(0, length).IndexOf("COMMIT\0"u8) >= 0 && Interlocked.Increment(ref cuts) == 1)
            {
                return;
            }

            await to.GetStream().WriteAsync(buffer.AsMemory(0, length));
        }
    }
}
