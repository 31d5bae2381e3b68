using System.Net;
using System.Text;
using System.Text.Json;

namespace Drmv.MarketData.Feeds.Http;

/// <summary>A service's answer. Its text is never quoted in a message, since a service may echo a key.</summary>
internal sealed class ServiceReply(HttpStatusCode status, byte[] body)
{
    private const int LargestNotice = 4096;

    public HttpStatusCode Status => status;

    public bool IsSuccess => status == HttpStatusCode.OK;

    public bool IsDenied => status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden;

    public ReadOnlyMemory<byte> Body { get; } = body.AsMemory(body.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? 3 : 0);

    public bool LooksLikeJson => Body.Span.TrimStart(" \t\r\n"u8) is [(byte)'{' or (byte)'[', ..];

    /// <summary>Whether the body is a short notice, in any format, with these words in it.</summary>
    public bool Says(string words) =>
        Body.Length <= LargestNotice && Encoding.UTF8.GetString(Body.Span).Contains(words, StringComparison.OrdinalIgnoreCase);

    /// <summary>The text at a path in a short JSON body, or null where the body has another shape.</summary>
    public string? Notice(params ReadOnlySpan<string> path)
    {
        if (Body.Length > LargestNotice)
        {
            return null;
        }

        try
        {
            using var document = JsonDocument.Parse(Body);
            var element = document.RootElement;
            foreach (var name in path)
            {
                element = element.Field(name);
            }

            return element.Text();
        }
        catch (Exception error) when (error is JsonException or FormatException or InvalidOperationException)
        {
            return null;
        }
    }
}
