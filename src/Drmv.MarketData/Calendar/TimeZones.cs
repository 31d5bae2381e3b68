using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Drmv.MarketData.Calendar;
using NodaTime.TimeZones;

namespace Drmv.MarketData;

/// <summary>Time zones from the IANA data that Noda Time carries, so that every machine has them and agrees on them.</summary>
/// <remarks>They follow the data from 1900 to 2199. The system's own zones may be missing or old, and Windows knows IANA names only through ICU.</remarks>
public static class TimeZones
{
    private static readonly ConcurrentDictionary<string, TimeZoneInfo> Converted = new(StringComparer.Ordinal);

    /// <summary>The zone with an IANA name, such as America/New_York, or with a Windows name.</summary>
    /// <exception cref="TimeZoneNotFoundException">No zone has that name.</exception>
    public static TimeZoneInfo Find(string name) =>
        TryFind(name, out var zone) ? zone : throw new TimeZoneNotFoundException($"No time zone is named \"{name}\". Use a name such as America/New_York.");

    /// <summary>Looks for a zone as <see cref="Find"/> does. Case does not matter, and a name that only this system knows is accepted too.</summary>
    public static bool TryFind(string name, [NotNullWhen(true)] out TimeZoneInfo? zone)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (IanaName(name) is not { } id)
        {
            return TimeZoneInfo.TryFindSystemTimeZoneById(name, out zone);
        }

        zone = Converted.GetOrAdd(id, id => TimeZoneConverter.Convert(TzdbDateTimeZoneSource.Default.ForId(id)));
        return true;
    }

    private static string? IanaName(string name)
    {
        var data = TzdbDateTimeZoneSource.Default;
        bool IsMeant(string id) => id.Equals(name, StringComparison.OrdinalIgnoreCase);
        return data.CanonicalIdMap.ContainsKey(name)
            ? name
            : data.GetIds().FirstOrDefault(IsMeant) ?? data.WindowsToTzdbIds.FirstOrDefault(windows => IsMeant(windows.Key)).Value;
    }
}
