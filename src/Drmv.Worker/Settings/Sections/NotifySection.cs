using System.Text.Json.Nodes;

namespace Drmv.Worker.Settings;

/// <summary>The <c>Notify</c> settings.</summary>
internal static class NotifySection
{
    public static ListOf Keys { get; } = new("Notify", "Where to send each week's result, and trouble.", new Section(
        "",
        "",
        new Choice("Kind", "The service.", null, "slack", "discord", "ntfy", "webhook", "heartbeat"),
        new Text("Url", "Its URL, which is a secret.", null, TextFormat.HttpUrl) { IsSecret = true }));

    public static List<NotifyTarget> Bind(JsonArray entries, Action<string> report)
    {
        var targets = new List<NotifyTarget>();
        foreach (var (index, entry) in entries.Index())
        {
            if (entry!["Kind"] is not null && entry.Text("Url") is { } url)
            {
                targets.Add(new(entry.Choice<NotifyKind>("Kind"), new Uri(url)));
            }
            else
            {
                report($"Notify:{index} needs both a Kind and a Url.");
            }
        }

        return targets;
    }
}

/// <param name="Url">A secret.</param>
internal sealed record NotifyTarget(NotifyKind Kind, Uri Url);

internal enum NotifyKind
{
    Slack,
    Discord,
    Ntfy,
    Webhook,
    Heartbeat,
}
