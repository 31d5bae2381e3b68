using System.Collections.Concurrent;

namespace Drmv.Worker.Scheduling;

/// <summary>Keeps Quartz on the time zone data that drmv carries.</summary>
/// <remarks>
/// A cluster stores only a zone's id, which Quartz looks up in the system's data first. That data may be missing, or differ between
/// machines. So triggers get zones under ids that no system knows, and Quartz has to ask here.
/// </remarks>
internal static class QuartzTimeZones
{
    private const string Prefix = "drmv:";

    private static readonly ConcurrentDictionary<string, TimeZoneInfo> Renamed = new();

    private static readonly Lazy<IDisposable> Resolver = new(() => Quartz.TimeZones.AddResolver(
        id => id.StartsWith(Prefix, StringComparison.Ordinal) ? For(MarketData.TimeZones.Find(id[Prefix.Length..])) : null));

    /// <summary>Must come before any stored trigger is read. It lasts for the life of the process.</summary>
    public static void Register() => _ = Resolver.Value;

    public static TimeZoneInfo For(TimeZoneInfo zone) => Renamed.GetOrAdd(
        Prefix + zone.Id, id => TimeZoneInfo.CreateCustomTimeZone(id, zone.BaseUtcOffset, id, id, id, zone.GetAdjustmentRules()));
}
