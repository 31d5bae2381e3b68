using System.Runtime.InteropServices;

namespace Drmv.MarketData.Calendar;

/// <summary>A stretch of bars in date order. It shares the feed's storage, and never writes to it.</summary>
internal readonly struct BarSlice
{
    private readonly Bar[]? array;
    private readonly List<Bar>? list;
    private readonly int start;

    private BarSlice(Bar[]? array, List<Bar>? list, int start, int count)
    {
        this.array = array;
        this.list = list;
        this.start = start;
        Count = count;
    }

    public int Count { get; }

    public ReadOnlySpan<Bar> Span => (list is null ? array.AsSpan() : CollectionsMarshal.AsSpan(list)).Slice(start, Count);

    public static BarSlice Of(IReadOnlyList<Bar> bars) => bars switch
    {
        Bar[] array => new(array, null, 0, array.Length),
        List<Bar> list => new(null, list, 0, list.Count),
        ArraySegment<Bar> segment => new(segment.Array, null, segment.Offset, segment.Count),
        _ => new([.. bars], null, 0, bars.Count),
    };

    /// <summary>How many bars are dated before a day number, which is also the index of the first on or after it.</summary>
    public int CountBefore(int day)
    {
        var bars = Span;
        var (low, high) = (0, bars.Length);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = bars[middle].Date.DayNumber < day ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The bars from one day number to another, both included.</summary>
    public BarSlice Between(int firstDay, int lastDay)
    {
        var first = CountBefore(firstDay);
        return new BarSlice(array, list, start + first, Math.Max(0, CountBefore(lastDay + 1) - first));
    }
}
