using System.Text.Json.Nodes;

namespace Drmv.Worker.Settings;

/// <summary>The <c>Schedule</c> settings.</summary>
internal static class ScheduleSection
{
    public static Section Keys { get; } = new(
        "Schedule",
        "When the daemon decides.",
        new Text("Cron", "A Quartz cron line, seconds first.", "0 30 20 ? * FRI", TextFormat.Cron),
        new Text("TimeZone", "The cron line's time zone.", CalendarSection.NewYork, TextFormat.TimeZone));

    public static ScheduleSettings Bind(JsonNode section) => new(section.Text("Cron")!, CalendarSection.BindZone(section));
}

internal sealed record ScheduleSettings(string Cron, TimeZoneInfo TimeZone);
