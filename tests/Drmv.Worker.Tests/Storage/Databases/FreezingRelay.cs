namespace Drmv.Worker.Tests.Storage.Databases;

/// <summary>Can keep every connection open and answer none, as a frozen server does.</summary>
internal sealed class FreezingRelay(string url) : PostgresRelay(url)
{
    private volatile TaskCompletionSource<bool>? frozen;

    public void Freeze() => frozen = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Thaw() => frozen?.TrySetResult(true);

    protected override Task<bool> MayPassAsync(ReadOnlyMemory<byte> bytes, bool isRequest) => frozen?.Task ?? Task.FromResult(true);
}
