using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Notifications;

/// <summary>A message, before it is formatted for a service.</summary>
/// <param name="Key">Identifies it within its portfolio, so that it is queued once.</param>
/// <param name="Details">What a JSON webhook gets beside the text.</param>
internal sealed record Notification(string Key, string Title, string Text, bool IsTrouble, JsonObject Details)
{
    public const string TestEvent = "test";

    public bool IsTest => (string?)Details["event"] == TestEvent;

    /// <summary>Stands for a target in the store, which must not hold its URL.</summary>
    public static string IdOf(NotifyTarget target) =>
        $"{target.Kind.Name()}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(target.Url.AbsoluteUri)), 0, 16)}";

    /// <summary>Null where the stored text is damaged. Its member names are in stores, so they stay as they are.</summary>
    public static Notification? From(OutboxMessage message)
    {
        try
        {
            var body = JsonNode.Parse(message.Body);
            return ((string?)body?["title"], (string?)body?["text"], (bool?)body?["trouble"], body?["details"]) is ({ } title, { } text, { } isTrouble, JsonObject details)
                ? new(message.Key, title, text, isTrouble, details)
                : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>A message for each of the portfolio's targets that wants it.</summary>
    public IEnumerable<OutboxMessage> Address(PortfolioSettings portfolio, Func<NotifyTarget, bool> wants) =>
        portfolio.Notify.Where(wants).Select(target => To(portfolio.Name, target)).Distinct();

    private OutboxMessage To(string portfolio, NotifyTarget target)
    {
        var body = new JsonObject { ["title"] = Title, ["text"] = Text, ["trouble"] = IsTrouble, ["details"] = Details.DeepClone() };
        return new(portfolio, IdOf(target), Key, body.ToJsonString());
    }
}
