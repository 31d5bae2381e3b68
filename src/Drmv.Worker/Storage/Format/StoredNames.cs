using Drmv.Engine.Accounting;
using Drmv.Strategy;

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

    private static readonly (Model Value, string Name)[] Models =
    [
        (Model.Drmv, "drmv"),
        (Model.Mv, "mv"),
        (Model.Odm, "odm"),
        (Model.TwoStage, "two-stage"),
        (Model.MinVariance, "min-variance"),
        (Model.Equal, "equal"),
    ];

    public static string NameOf(WeekStatus status) => Statuses.Single(entry => entry.Value == status).Name;

    public static string NameOf(Model model) => Models.Single(entry => entry.Value == model).Name;

    public static WeekStatus StatusOf(string name) => Find(Statuses, name, "a week's status");

    public static Model ModelOf(string name) => Find(Models, name, "a model");

    private static T Find<T>((T Value, string Name)[] entries, string name, string what) =>
        Array.FindIndex(entries, entry => entry.Name == name) is >= 0 and var index
            ? entries[index].Value
            : throw new StoredFormatException($"\"{name}\" is not {what}");
}
