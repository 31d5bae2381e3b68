using System.Runtime.CompilerServices;
using Drmv.MarketData.Calendar;
using Drmv.MarketData.Quality;

namespace Drmv.MarketData;

/// <summary>One asset's checked prices over the weeks of a <see cref="WeeklyPrices"/>.</summary>
public sealed class AssetWeeks
{
    private const int NoBar = -1;

    private readonly WeekRange range;
    private readonly LastSessions sessions;
    private readonly bool isWeekly;
    private readonly BarSlice bars;
    private readonly int[] closingBars;
    private readonly double[] adjustedCloses;

    internal AssetWeeks(DatedSeries series, WeekRange range, LastSessions sessions, WeekOptions options)
    {
        this.range = range;
        this.sessions = sessions;
        isWeekly = series.IsWeekly;
        Currency = series.Source.Currency is { Length: > 0 } currency ? currency : null;
        Ticker = series.Source.Ticker;
        Column = series.Source.Column;

        var editable = new EditableSeries(series, range, options);
        BarChecks.Apply(editable);
        SplitAudit.Apply(editable);
        JumpChecks.Apply(editable);
        DividendAudit.Apply(editable);
        Caveat = TradedCloseAudit.Apply(editable);
        IsAsTraded = editable.IsAsTraded;
        HasOpens = !series.IsWeekly && OpenChecks.Apply(editable);

        bars = editable.Slice;
        closingBars = new int[range.Count];
        adjustedCloses = new double[range.Count];
        FindCloses(bars.Span[..editable.CountInRange]);

        AnomalyChecks.Apply(editable, adjustedCloses);
        Actions = editable.Actions;
        Findings = [.. editable.Findings.OrderBy(finding => finding.Date)];
    }

    /// <summary>The ticker, as the series spells it.</summary>
    public string Ticker { get; }

    /// <summary>The column or field that the adjusted closes were read from.</summary>
    public string? Column { get; }

    /// <summary>The currency of the prices, or null where the source does not name it. Case matters: GBp is pence.</summary>
    public string? Currency { get; }

    /// <summary>Whether the bars carry <see cref="Bar.Close"/> as traded, and <see cref="Actions"/> lists every dividend and split.</summary>
    public bool IsAsTraded { get; }

    /// <summary>Whether the bars are daily and have opens. A single bar may still lack its own.</summary>
    public bool HasOpens { get; }

    /// <summary>One close for each week from <see cref="WeeklyPrices.FirstWeek"/>. NaN where the week has no price: none is filled in.</summary>
    public ReadOnlySpan<double> AdjustedCloses => adjustedCloses;

    /// <summary>The dividends and splits of the days kept, oldest first.</summary>
    public IReadOnlyList<CorporateAction> Actions { get; }

    /// <summary>What looks wrong or was mended, oldest first.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>Why closes that the source gives as traded are not used so.</summary>
    internal string? Caveat { get; }

    /// <summary>A week's last bar; null where it has none or is out of range. A weekly row is dated on its week's last session.</summary>
    /// <param name="week">The week's Friday.</param>
    public Bar? CloseOf(DateOnly week)
    {
        var friday = DatedSeries.FridayOf(week.DayNumber);
        var index = friday >= range.First && friday <= range.Last ? closingBars[range.IndexOf(friday)] : NoBar;
        return index == NoBar ? null : bars.Span[index];
    }

    /// <summary>Whether the week's close is of <see cref="WeeklyPrices.LastSessionOf"/> or later. A weekly row always is.</summary>
    /// <param name="week">The week's Friday.</param>
    public bool TradedInLastSession(DateOnly week) =>
        CloseOf(week) is { } close && (isWeekly || close.Date >= sessions.Of(DatedSeries.FridayOf(week.DayNumber)));

    /// <summary>The bar of one day, if it is among those kept.</summary>
    public Bar? BarOn(DateOnly day) => FirstFrom(day.DayNumber) is { } bar && bar.Date == day ? bar : null;

    /// <summary>The first bar kept that is strictly later than a day.</summary>
    public Bar? FirstBarAfter(DateOnly day) => FirstFrom(day.DayNumber + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCloses(ReadOnlySpan<Bar> inRange)
    {
        Array.Fill(closingBars, NoBar);
        Array.Fill(adjustedCloses, double.NaN);
        var firstDay = range.First - 6;
        for (var i = 0; i < inRange.Length; i++)
        {
            var week = (inRange[i].Date.DayNumber - firstDay) / 7;
            closingBars[week] = i;
            adjustedCloses[week] = inRange[i].AdjustedClose;
        }
    }

    private Bar? FirstFrom(int day)
    {
        var index = bars.CountBefore(day);
        return index < bars.Count ? bars.Span[index] : null;
    }
}
