using Drmv.MarketData.Calendar;

namespace Drmv.MarketData.Quality;

/// <summary>One ticker's bars in range while the checks work on them. They are copied only if a check changes one.</summary>
internal sealed class EditableSeries
{
    private ArraySegment<Bar>? copy;

    public EditableSeries(DatedSeries series, WeekRange range, WeekOptions options)
    {
        Dated = series;
        Range = range;
        Options = options;

        var following = options.KeepFollowingWeek && !series.IsWeekly;
        Slice = series.InWeeks(range.First, following ? range.Last + 7 : range.Last);
        var lastDay = following ? Math.Clamp(options.Calendar.LatestClosedDay(options.Now).DayNumber, range.Last, range.Last + 7) : range.Last;
        Actions =
        [
            .. series.Source.Actions
                .Where(action => action.ExDate.DayNumber >= range.First - 6 && action.ExDate.DayNumber <= lastDay)
                .OrderBy(action => action.ExDate),
        ];
    }

    public DatedSeries Dated { get; }

    public WeekRange Range { get; }

    public WeekOptions Options { get; }

    public BarSlice Slice { get; private set; }

    public CorporateAction[] Actions { get; }

    public List<Finding> Findings { get; } = [];

    public List<RepairedSplit> RepairedSplits { get; } = [];

    /// <summary>The opens that were set aside, each with the error for an order that would fill at it.</summary>
    public Dictionary<DateOnly, string> BadOpens { get; } = [];

    public string Ticker => Dated.Source.Ticker;

    public bool IsAsTraded => Dated.Source.IsAsTraded;

    public ReadOnlySpan<Bar> Bars => Slice.Span;

    /// <summary>How many bars come before the following week.</summary>
    public int CountInRange => Slice.CountBefore(Range.Last + 1);

    public Span<Bar> Edit()
    {
        if (copy is null)
        {
            copy = Bars.ToArray();
            Slice = BarSlice.Of(copy.Value);
        }

        return copy.Value;
    }

    public void KeepFirst(int count)
    {
        Edit();
        copy = copy!.Value[..count];
        Slice = BarSlice.Of(copy.Value);
    }

    /// <summary>The new shares for each old one that the reported splits give between a bar and the bar before.</summary>
    public double SplitInto(int index)
    {
        var (after, through) = (Bars[index - 1].Date, Bars[index].Date);
        var ratio = 1.0;
        for (var i = FirstActionAfter(after); i < Actions.Length && Actions[i].ExDate <= through; i++)
        {
            ratio *= Actions[i].SplitRatio;
        }

        return ratio;
    }

    public void Note(DateOnly date, string message) => Findings.Add(new Finding(Ticker, date, message));

    private int FirstActionAfter(DateOnly day)
    {
        var (low, high) = (0, Actions.Length);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = Actions[middle].ExDate <= day ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
