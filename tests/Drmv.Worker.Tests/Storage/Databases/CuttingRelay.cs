namespace Drmv.Worker.Tests.Storage.Databases;

/// <summary>Drops the connection once in place of passing on "COMMIT".</summary>
internal sealed class CuttingRelay(string url) : PostgresRelay($"{url}?sslmode=disable")
{
    private int cuts;

    /// <summary>Whether to lose the request to commit, and not the acknowledgement.</summary>
    public bool CutsRequest { get; init; }

    /// <summary>Whether every later connection is dropped too.</summary>
    public bool StaysDown { get; init; }

    public bool HasCut => cuts > 0;

    protected override Task<Stream?> OpenAsync(Stream client) => Task.FromResult(StaysDown && HasCut ? null : client);

    protected override Task<bool> MayPassAsync(ReadOnlyMemory<byte> bytes, bool isRequest) =>
        Task.FromResult(isRequest != CutsRequest || bytes.Span.IndexOf("COMMIT\0"u8) < 0 || Interlocked.Increment(ref cuts) > 1);
}
