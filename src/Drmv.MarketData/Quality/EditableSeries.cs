using Drmv.MarketData.Calendar;

namespace Drmv.MarketData.Quality;

/// <summary>One ticker's bars in range while the checks work on them. They are copied only if a check changes one.</summary>
internal sealed class EditableSeries
{
    private readonly int lastDay;
    private ArraySegment<Bar>? copy;

    public EditableSeries(DatedSeries series, WeekRange range, WeekOptions options)
    {
        Dated = series;
        Range = range;
        Options = options;
        IsAsTraded = series.Source.IsAsTraded;

        var following = options.KeepFollowingWeek && !series.IsWeekly;
        Slice = series.InWeeks(range.First, following ? range.Last + 7 : range.Last);
        lastDay = following ? Math.Clamp(options.Calendar.LatestClosedDay(options.Now).DayNumber, range.Last, range.Last + 7) : range.Last;
        Actions = series.Source.Actions.Count == 0 ? [] : InRange(series.Source.Actions);
    }

    public DatedSeries Dated { get; }

    public WeekRange Range { get; }

    public WeekOptions Options { get; }

    public BarSlice Slice { get; private set; }

    public CorporateAction[] Actions { get; private set; }

    public List<Finding> Findings { get; } = [];

    public string Ticker => Dated.Source.Ticker;

    public bool IsAsTraded { get; private set; }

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

    /// <summary>Where the source's row of a date stands among the bars: 0 if it is before them all, and their count if after.</summary>
    public int IndexOf(DateOnly sourceDate) => Slice.CountBefore(Dated.IsWeekly ? Dated.WeekOf(new Bar(sourceDate, 0)) - 6 : sourceDate.DayNumber);

    /// <param name="index">The first bar that stays as it is.</param>
    /// <param name="factor">Multiplies the prices before it.</param>
    /// <param name="keepsTraded">Whether closes and opens that are as traded are right, and stay.</param>
    public void RescaleBefore(int index, double factor, bool keepsTraded)
    {
        var tradedFactor = keepsTraded && IsAsTraded ? 1 : factor;
        foreach (ref var bar in Edit()[..index])
        {
            bar = new Bar(bar.Date, bar.AdjustedClose * factor, bar.Close * tradedFactor, bar.Open * tradedFactor);
        }
    }

    /// <summary>Multiplies the dividends that are paid between a bar and the bar before.</summary>
    public void RescaleDividendsInto(int index, double factor)
    {
        for (var i = FirstActionAfter(Bars[index - 1].Date); i < Actions.Length && Actions[i].ExDate <= Bars[index].Date; i++)
        {
            Actions[i] = Actions[i] with { Dividend = Actions[i].Dividend * factor, CapitalGain = Math.Min(1, factor) * Actions[i].CapitalGain };
        }

        Actions = InRange(Actions);
    }

    /// <summary>Gives splits another date. A dividend that was reported with one keeps its own.</summary>
    public void MoveSplits(CorporateAction[] splits, DateOnly date) => Actions = InRange(
    [
        .. splits.Select(split => new CorporateAction(date, 0, split.SplitRatio)),
        .. Actions.Select(action => splits.Contains(action) ? action with { SplitRatio = 1 } : action),
    ]);

    public void KeepAdjustedOnly()
    {
        foreach (ref var bar in Edit())
        {
            bar = bar.OnAdjustedScale();
        }

        (IsAsTraded, Actions) = (false, CorporateAction.SplitsOf(Actions));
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

    public bool HasFindingOn(DateOnly date) => Findings.Exists(finding => finding.Date == date);

    private CorporateAction[] InRange(IEnumerable<CorporateAction> actions) =>
    [
        .. actions
            .Where(action => action.ChangesHoldings && action.ExDate.DayNumber >= Range.First - 6 && action.ExDate.DayNumber <= lastDay)
            .OrderBy(action => action.ExDate),
    ];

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
