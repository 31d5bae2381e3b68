using System.Text.Json;
using Drmv.MarketData.Feeds.Http;

namespace Drmv.MarketData.Feeds.Services;

/// <summary>Follows Alpaca's page tokens to the end of a list.</summary>
internal static class AlpacaPages
{
    private const int MaxPages = 10_000;

    /// <returns>The reply that refused the first page, or null once every page has been read.</returns>
    public static async Task<ServiceReply?> ReadAsync(
        ServiceClient client, string path, string subject, Action<JsonElement> readPage, CancellationToken cancellationToken)
    {
        var tokens = new HashSet<string>();
        var bytes = 0L;
        var next = path;
        while (true)
        {
            var reply = await client.GetAsync(next, cancellationToken).ConfigureAwait(false);
            if (!reply.IsSuccess && tokens.Count == 0)
            {
                return reply;
            }

            var token = client.Read(reply, subject, page =>
            {
                readPage(page);
                return page.Field("next_page_token").Text();
            });
            if (string.IsNullOrEmpty(token))
            {
                return null;
            }

            bytes += reply.Body.Length;
            if (bytes > ReplyBody.Limit)
            {
                throw client.Unreadable(subject, $"its pages together pass the limit of {ReplyBody.LimitMegabytes} MB");
            }

            if (!tokens.Add(token) || tokens.Count >= MaxPages)
            {
                throw client.Unreadable(subject, "its pages never end");
            }

            next = $"{path}&page_token={Uri.EscapeDataString(token)}";
        }
    }
}
