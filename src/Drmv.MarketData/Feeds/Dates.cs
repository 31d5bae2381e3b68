using System.Globalization;

namespace Drmv.MarketData.Feeds;

internal static class Dates
{
    public static DateOnly At(DateTimeOffset time, TimeZoneInfo zone) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, zone).DateTime);

    public static DateOnly Earlier(DateOnly first, DateOnly second) => first < second ? first : second;

    public static DateOnly Later(DateOnly first, DateOnly second) => first > second ? first : second;

    public static string Iso(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);
}
