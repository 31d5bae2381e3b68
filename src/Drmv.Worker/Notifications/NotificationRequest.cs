using System.Text;
using System.Text.Json.Nodes;
using Drmv.Worker.Output;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Notifications;

/// <summary>Builds each service's HTTP request for a notification, within its length limit and with markup escaped.</summary>
internal static class NotificationRequest
{
    // In UTF-8 bytes, which are never fewer than the characters that Slack and Discord count.
    private const int SlackLimit = 3_900;
    private const int DiscordLimit = 2_000;
    private const int NtfyLimit = 4_095;

    public static HttpRequestMessage For(NotifyTarget target, string portfolio, Notification notification)
    {
        var whole = $"{notification.Title}\n{notification.Text}";
        var request = target.Kind switch
        {
            NotifyKind.Slack => Post(target.Url, new JsonObject { ["text"] = Cut(EscapeSlack(whole), SlackLimit), ["mrkdwn"] = false }),
            NotifyKind.Discord => Discord(target.Url, whole),
            NotifyKind.Ntfy => Ntfy(target.Url, notification),
            NotifyKind.Heartbeat => Post(HeartbeatUrl(target.Url, notification), notification.Title),
            _ => Post(target.Url, new JsonObject { ["id"] = $"{portfolio}/{notification.Key}", ["text"] = whole }.With(notification.Details.DeepClone().AsObject())),
        };

        var agent = $"drmv/{Names.Version}";
        request.Headers.TryAddWithoutValidation("User-Agent", target.Kind == NotifyKind.Discord ? $"DiscordBot (drmv, {Names.Version})" : agent);
        if (target.Url.UserInfo.Length > 0)
        {
            request.Headers.Authorization = new("Basic", Base64(Uri.UnescapeDataString(target.Url.UserInfo)));
        }

        return request;
    }

    private static HttpRequestMessage Discord(Uri url, string text)
    {
        // Without wait=true, Discord answers before it knows whether the message was saved.
        var confirmed = new UriBuilder(url) { Query = url.Query.Length > 1 ? $"{url.Query}&wait=true" : "wait=true" };
        return Post(confirmed.Uri, new JsonObject
        {
            ["content"] = Cut(EscapeMarkdown(text), DiscordLimit),
            ["allowed_mentions"] = new JsonObject { ["parse"] = new JsonArray() },
        });
    }

    private static HttpRequestMessage Ntfy(Uri url, Notification notification)
    {
        var request = Post(url, Cut(notification.Text, NtfyLimit));
        request.Headers.Add("Title", notification.Title.All(letter => letter is >= ' ' and <= '~') ? notification.Title : $"=?UTF-8?B?{Base64(notification.Title)}?=");
        request.Headers.TryAddWithoutValidation("Priority", notification.IsTrouble ? "4" : "3");
        return request;
    }

    /// <summary>A test is only logged there, because a plain ping would say that the daemon is well.</summary>
    private static Uri HeartbeatUrl(Uri url, Notification notification) => notification.IsTrouble || notification.IsTest
        ? new UriBuilder(url) { Path = $"{url.AbsolutePath.TrimEnd('/')}/{(notification.IsTest ? "log" : "fail")}" }.Uri
        : url;

    private static HttpRequestMessage Post(Uri url, JsonObject body) => Post(url, body.ToJsonString(), "application/json");

    private static HttpRequestMessage Post(Uri url, string body, string mediaType = "text/plain") =>
        new(HttpMethod.Post, url) { Content = new StringContent(body, Encoding.UTF8, mediaType) };

    private static string Base64(string text) => Convert.ToBase64String(Encoding.UTF8.GetBytes(text));

    private static string EscapeSlack(string text) =>
        text.Replace("&", "&amp;", StringComparison.Ordinal).Replace("<", "&lt;", StringComparison.Ordinal).Replace(">", "&gt;", StringComparison.Ordinal);

    private static string EscapeMarkdown(string text) =>
        string.Concat(text.Select(letter => @"\*_~`|<>[]#@".Contains(letter, StringComparison.Ordinal) ? $"\\{letter}" : $"{letter}"));

    /// <summary>Cuts at the end of a line where it can, so that no order shows with half its figure.</summary>
    private static string Cut(string text, int maxBytes)
    {
        const string Ellipsis = "\n…";
        if (Encoding.UTF8.GetByteCount(text) <= maxBytes)
        {
            return text;
        }

        System.Text.Unicode.Utf8.FromUtf16(text, new byte[maxBytes - Encoding.UTF8.GetByteCount(Ellipsis)], out var fitting, out _);
        return text[..(text.LastIndexOf('\n', fitting) is > 0 and var lineEnd ? lineEnd : fitting)] + Ellipsis;
    }
}
