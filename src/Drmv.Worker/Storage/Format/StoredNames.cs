using Drmv.Engine.Accounting;

namespace Drmv.Worker.Storage.Format;

/// <summary>The stored names of enum values, spelt out so that renaming a member cannot change them.</summary>
internal static class StoredNames
{
    private static readonly (WeekStatus Value, string Name)[] Statuses =
    [
        (WeekStatus.Decided, "decided"),
        (WeekStatus.OffWeek, "off-week"),
        (WeekStatus.Skipped, "skipped"),
        (WeekStatus.Missed, "missed"),
    ];

    public static string NameOf(WeekStatus status) => Statuses.Single(entry => entry.Value == status).Name;

    public static WeekStatus StatusOf(string name) => Array.FindIndex(Statuses, entry => entry.Name == name) is >= 0 and var index
        ? Statuses[index].Value
        : throw new StoredFormatException($"\"{name}\" is not a week's status");
}
