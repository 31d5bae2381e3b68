namespace Drmv.MarketData.Feeds.Http;

/// <summary>Reads a reply's body, up to the stated limit.</summary>
internal static class ReplyBody
{
    public const int LimitMegabytes = 256;
    public const long Limit = (long)LimitMegabytes << 20;

    // A larger body waits in a temporary file, so that one that never ends is refused without filling the memory.
    private const int LargestInMemory = 16 << 20;

    /// <returns>The body, unpacked, or null if it is over the limit.</returns>
    public static async Task<byte[]?> ReadAsync(HttpContent content, Action onProgress, CancellationToken cancellationToken)
    {
        if (content.Headers.ContentLength > Limit)
        {
            return null;
        }

        using var source = await content.ReadAsStreamAsync(cancellationToken).ConfigureAwait(false);
        using var head = new MemoryStream();
        if (await CopyAsync(source, head, LargestInMemory, onProgress, cancellationToken).ConfigureAwait(false))
        {
            return head.ToArray();
        }

        using var file = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        head.WriteTo(file);
        if (!await CopyAsync(source, file, Limit, onProgress, cancellationToken).ConfigureAwait(false))
        {
            return null;
        }

        var body = new byte[file.Length];
        file.Position = 0;
        await file.ReadExactlyAsync(body, cancellationToken).ConfigureAwait(false);
        return body;
    }

    /// <returns>Whether the source ended before the target passed the limit.</returns>
    private static async Task<bool> CopyAsync(
        Stream source, Stream target, long limit, Action onProgress, CancellationToken cancellationToken)
    {
        var buffer = new byte[64 << 10];
        while (target.Position <= limit)
        {
            onProgress();
            var count = await source.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
            if (count == 0)
            {
                return true;
            }

            target.Write(buffer, 0, count);
        }

        return false;
    }
}
