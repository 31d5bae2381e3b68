using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Radius;

/// <summary>How often each bootstrap resample draws each week of one window. Safe to share between threads.</summary>
/// <remarks>
/// Counts belong to slots, and a calendar week has the slot "weeks since 0001-01-05, mod N". So a week keeps its counts while
/// the window slides over it, and θ depends on the data and the date alone.
/// </remarks>
internal sealed class ResampleCounts
{
    private readonly int _oldestSlot;

    private ResampleCounts(SlotCounts slots, DateOnly lastWeek)
    {
        (Slots, Weeks) = (slots, slots.Weeks);

        // Day 0 is a Monday, and weeks run from Saturday to Friday. The oldest week's slot follows the newest's.
        var weekNumber = (lastWeek.DayNumber + 2) / 7;
        _oldestSlot = (weekNumber + 1) % slots.Weeks;
    }

    public int Weeks { get; }

    public int Resamples => Slots.Resamples;

    public SlotCounts Slots { get; }

    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public static ResampleCounts For(ReturnWindow window, BootstrapOptions options)
    {
        options.Validate();
        return new ResampleCounts(SlotCountsCache.Shared.Get(options.Seed, window.Weeks, options.Resamples), window.LastWeek);
    }

    /// <summary>The slot of the window's week, where week 0 is the oldest.</summary>
    /// <remarks>It has no branch, since weeks come in order of return, which no processor can predict.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotOf(int week)
    {
        var past = week + _oldestSlot - Weeks;
        return past + ((past >> 31) & Weeks);
    }

    /// <summary>Sets <c>byWeek[j]</c> to how often the resample draws the window's week j, oldest first. They sum to N.</summary>
    public void Read(int resample, Span<byte> byWeek)
    {
        Span<byte> bySlot = stackalloc byte[Weeks];
        Slots.Read(resample, bySlot);
        bySlot[_oldestSlot..].CopyTo(byWeek);
        bySlot[.._oldestSlot].CopyTo(byWeek[(Weeks - _oldestSlot)..]);
    }
}
