using System.Buffers;
using System.Runtime.CompilerServices;
using Drmv.MarketData.Files.Layout;

namespace Drmv.MarketData.Files;

/// <summary>One ticker's share of a table. Its bars are made only if it is asked for.</summary>
internal sealed class FileSeries(string source, string ticker, ColumnGroup columns, PriceGrid grid, ReturnUnit? returns)
{
    private PriceSeries? built;

    public string Source { get; } = source;

    public string Ticker { get; set; } = ticker;

    /// <summary>The file's or sheet's name, where the table names no ticker and <see cref="Ticker"/> was taken from that.</summary>
    public string? NamedAfter { get; set; }

    public ColumnGroup Columns { get; } = columns;

    /// <summary>The currency that the rows show.</summary>
    public string? Currency { get; set; }

    /// <summary>What is wrong with its heading, or with the first bad cell.</summary>
    public string? Fault { get; set; } = columns.Fault;

    public bool HasNumbers { get; set; }

    /// <summary>Whether the closes are not known to be adjusted. Set by <see cref="Build"/>.</summary>
    public bool HasPlainCloses { get; private set; }

    /// <summary>Whether dates were moved by a day, back to their exchange's. Set by <see cref="Build"/>.</summary>
    public bool HasMovedDates { get; private set; }

    /// <summary>The first day that lacks a return between two that have one. Set by <see cref="Build"/>.</summary>
    public DateOnly? FirstMissingReturn { get; private set; }

    /// <summary>Whether returns that are read as percent are all so small that they may be fractions. Set by <see cref="Build"/>.</summary>
    public bool HasTinyReturns { get; private set; }

    public bool IsOfReturns => returns is not null;

    public bool LooksLikeReturns =>
        ColumnValues.Of(MakeBars([.. Enumerable.Range(0, grid.Rows)], Columns.Adjusted >= 0, keepsClose: false, shift: 0)).LookLikeReturns;

    /// <summary>Shared by the series of a wide table. In a long one, each has its own, so that its rows lie together.</summary>
    public PriceGrid Grid => grid;

    public bool RepeatsADate()
    {
        var seen = new HashSet<DateTime>();
        return !Enumerable.Range(0, grid.Rows).Select(grid.TimeOf).All(seen.Add);
    }

    public PriceSeries Build()
    {
        if (Fault is not null)
        {
            throw FileErrors.Of(Fault);
        }

        if (built is null)
        {
            var buffer = ArrayPool<int>.Shared.Rent(grid.Rows);
            built = Assemble(buffer);
            ArrayPool<int>.Shared.Return(buffer);
        }

        return built;
    }

    private PriceSeries Assemble(Span<int> buffer)
    {
        // A gap in the adjusted closes is never filled from the plain ones, which are on another scale.
        var rows = PricedRows(Columns.Adjusted, buffer);
        var isAdjusted = !rows.IsEmpty || Columns.Close < 0;
        rows = isAdjusted ? rows : PricedRows(Columns.Close, buffer);
        HasPlainCloses = !isAdjusted && !Columns.HasAppliedSplits && !rows.IsEmpty && !IsOfReturns;

        var shift = SessionDates.FindShift(grid, rows);
        HasMovedDates = shift != 0;
        var series = new PriceSeries
        {
            Ticker = Ticker,
            Bars = MakeBars(rows, isAdjusted, keepsClose: false, shift),
            Currency = Columns.Currency ?? Currency,
            Column = isAdjusted ? Columns.AdjustedHeading : Columns.CloseHeading,
        };
        if (IsOfReturns)
        {
            FirstMissingReturn = FindGap(rows, shift);
            HasTinyReturns = returns == ReturnUnit.Percent && series.Bars.All(bar => Math.Abs(bar.AdjustedClose) < 0.005);
            return series with { Bars = ReturnSeries.Compound(series.Bars, $"{Source}: {Ticker}") };
        }

        RefuseOtherThanPrices(ColumnValues.Of(series.Bars));
        return Columns.HasActions ? FileActions.AddTo(series, MakeBars(rows, isAdjusted, keepsClose: true, shift), grid, Columns, shift) : series;
    }

    private void RefuseOtherThanPrices(ColumnValues values)
    {
        if (values.LookLikeReturns)
        {
            throw FileErrors.Of($"{Source}: the numbers of {Ticker} fall below zero, as returns do and prices cannot. {LayoutWarnings.IfReturns}");
        }

        if (Columns.IsGuess && values.Oddity is { } oddity)
        {
            throw FileErrors.Of($"{Source}: the numbers under {FileErrors.Quote(Ticker)} {oddity}. "
                + $"{LayoutWarnings.HeadTheCloses} Otherwise remove the column, or list the assets in PriceRequest.Tickers. "
                + $"{LayoutWarnings.IfReturns} {WideColumns.IfAssets}");
        }
    }

    private DateOnly? FindGap(ReadOnlySpan<int> rows, int shift)
    {
        var priced = rows.ToArray().Select(grid.TimeOf).ToHashSet();
        var (first, last) = rows.IsEmpty ? default : (grid.TimeOf(rows[0]), grid.TimeOf(rows[^1]));
        var gaps = Enumerable.Range(0, grid.Rows).Select(grid.TimeOf).Where(time => time > first && time < last && !priced.Contains(time));
        return gaps.Min(time => (DateOnly?)SessionDates.Of(time, shift));
    }

    /// <summary>The rows that have a number in the column, oldest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> PricedRows(int column, Span<int> buffer)
    {
        var (count, isSorted) = (0, true);
        for (var row = 0; column >= 0 && row < grid.Rows; row++)
        {
            if (!double.IsNaN(grid[row, column]))
            {
                isSorted &= count == 0 || grid.TimeOf(buffer[count - 1]) <= grid.TimeOf(row);
                buffer[count++] = row;
            }
        }

        if (!isSorted)
        {
            SortByTime(buffer[..count]);
        }

        return buffer[..count];
    }

    private void SortByTime(Span<int> rows) =>
        rows.Sort((a, b) => grid.TimeOf(a).CompareTo(grid.TimeOf(b)) is not 0 and var order ? order : a - b);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Bar[] MakeBars(ReadOnlySpan<int> rows, bool isAdjusted, bool keepsClose, int shift)
    {
        var bars = new Bar[rows.Length];
        var count = 0;
        foreach (var row in rows)
        {
            var date = SessionDates.Of(grid.TimeOf(row), shift);
            var close = Columns.HasSignedPrices ? Math.Abs(grid[row, Columns.Close]) : grid[row, Columns.Close];
            var price = isAdjusted ? grid[row, Columns.Adjusted] : close;
            if (count == 0 || bars[count - 1].Date != date || bars[count - 1].AdjustedClose != price)
            {
                var scaled = !keepsClose ? price : isAdjusted ? close : double.NaN;
                var open = Columns.Open >= 0 ? grid[row, Columns.Open] * (scaled / close)
                    : isAdjusted ? grid[row, Columns.AdjustedOpen] * (scaled / price)
                    : double.NaN;

                // Vendors write 0 for an open that they lack.
                bars[count++] = new Bar(date, price, scaled, open > 0 && double.IsFinite(open) ? open : double.NaN);
            }
        }

        Array.Resize(ref bars, count);
        return bars;
    }
}
