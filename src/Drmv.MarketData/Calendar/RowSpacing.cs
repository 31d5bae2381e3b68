using System.Runtime.CompilerServices;

namespace Drmv.MarketData.Calendar;

/// <summary>How many of the gaps between a series' rows are a day or a weekend, about a week, and longer.</summary>
internal readonly record struct RowSpacing(int Daily, int Weekly, int Longer, bool IsOrdered)
{
    /// <summary>Whether the rows are weekly. Null where they are too few to tell.</summary>
    public bool? IsWeekly => Daily == Weekly ? null : Weekly > Daily;

    /// <summary>Whether most rows are further apart than a week.</summary>
    public bool IsSparse => Longer > Daily + Weekly;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RowSpacing Of(ReadOnlySpan<Bar> bars)
    {
        var (daily, weekly, longer, ordered) = (0, 0, 0, true);
        for (var i = 1; i < bars.Length; i++)
        {
            switch (bars[i].Date.DayNumber - bars[i - 1].Date.DayNumber)
            {
                case < 0:
                    ordered = false;
                    break;
                case 0:
                    break;
                case <= 4:
                    daily++;
                    break;
                case <= 11:
                    weekly++;
                    break;
                default:
                    longer++;
                    break;
            }
        }

        return new RowSpacing(daily, weekly, longer, ordered);
    }
}
