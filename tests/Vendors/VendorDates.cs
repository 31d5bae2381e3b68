using System.Globalization;

namespace Drmv.Tests;

/// <summary>Dates as the vendors write them.</summary>
internal static class VendorDates
{
    private static readonly TimeZoneInfo NewYork = Drmv.MarketData.TimeZones.Find("America/New_York");

    public static DateTimeOffset InNewYork(DateOnly date, int hour, int minute = 0)
    {
        var local = date.ToDateTime(new TimeOnly(hour, minute));
        return new DateTimeOffset(local, NewYork.GetUtcOffset(local)).ToUniversalTime();
    }

    public static string Write(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    public static DateOnly Read(VendorRequest request, string parameter, DateOnly otherwise) =>
        request.Query.TryGetValue(parameter, out var text) ? DateOnly.ParseExact(text, "O", CultureInfo.InvariantCulture) : otherwise;
}
