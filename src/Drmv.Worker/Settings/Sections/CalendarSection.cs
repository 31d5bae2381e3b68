using System.Globalization;
using System.Text.Json.Nodes;
using Drmv.MarketData;

namespace Drmv.Worker.Settings;

/// <summary>The <c>Calendar</c> settings.</summary>
internal static class CalendarSection
{
    public const string NewYork = "America/New_York";
    private const string NyseClose = "16:00";

    public static Section Keys { get; } = new(
        "Calendar",
        "When the market is open.",
        new Choice("Kind", "The New York Stock Exchange's sessions, or every weekday.", "nyse", "nyse", "weekdays"),
        new Text("TimeZone", "The market's time zone, for the weekdays calendar.", NewYork, TextFormat.TimeZone),
        new Text("Close", "The market's closing time, for the weekdays calendar.", NyseClose, TextFormat.Time),
        new ListOf("Holidays", "More days on which the market is closed.", new Text("", "", null, TextFormat.Date)));

    public static TradingCalendar Bind(JsonNode section, Action<string> report)
    {
        var holidays = section.Texts("Holidays").Select(day => DateOnly.Parse(day, CultureInfo.InvariantCulture));
        var zone = BindZone(section);
        if (section.Text("Kind") == "weekdays")
        {
            return TradingCalendar.Weekdays(zone, TimeOnly.Parse(section.Text("Close")!, CultureInfo.InvariantCulture), holidays);
        }

        if (section.Text("TimeZone") != NewYork || section.Text("Close") != NyseClose)
        {
            report("Calendar:TimeZone and Calendar:Close cannot move the NYSE. For another market, set Calendar:Kind to weekdays.");
        }

        return TradingCalendar.Nyse(holidays);
    }

    public static TimeZoneInfo BindZone(JsonNode section) => TimeZones.Find(section.Text("TimeZone")!);
}
