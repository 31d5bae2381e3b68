using System.Runtime.CompilerServices;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Layout;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Files;

/// <summary>Streams the rows of a table whose layout is known into its series.</summary>
internal sealed class PriceTableReader
{
    private readonly PriceLayout layout;
    private readonly PriceFileOptions options;
    private readonly TableHead head;
    private readonly DateColumn dates;
    private readonly DecimalMark mark = new();
    private readonly int[] numberColumns;
    private readonly int[] groupOfSlot;
    private readonly bool[] isRead;
    private readonly PriceGrid grid;
    private readonly List<FileSeries> series = [];
    private readonly Dictionary<string, FileSeries> byTicker = new(StringComparer.OrdinalIgnoreCase);

    private PriceTableReader(PriceLayout layout, PriceFileOptions options)
    {
        this.layout = layout;
        this.options = options;
        head = layout.Head;
        dates = new DateColumn(head, options.DateOrder);
        isRead = new bool[Math.Max(layout.NamedWidth, head.Width)];
        var (columns, groups) = (new List<int>(), new List<int>());
        for (var group = 0; group < layout.Groups.Count; group++)
        {
            foreach (var column in layout.Groups[group].NumberColumns())
            {
                columns.Add(column);
                groups.Add(group);
                isRead[column] = true;
            }
        }

        (numberColumns, groupOfSlot) = (columns.ToArray(), groups.ToArray());
        grid = new PriceGrid(numberColumns, isRead.Length);
        if (layout.TickerColumn < 0)
        {
            series = layout.Groups.ConvertAll(group => new FileSeries(head.Source, group.Ticker, group, grid, options.Returns));
        }
    }

    public static List<FileSeries> Read(
        TableSource source, PriceLayout layout, PriceFileOptions options, List<string> warnings, CancellationToken cancellationToken)
    {
        var reader = new PriceTableReader(layout, options);
        reader.Survey(source, cancellationToken);
        reader.ReadRows(source, warnings, cancellationToken);
        if (layout.SpareTextColumn < 0 || !reader.series[0].RepeatsADate())
        {
            return reader.series;
        }

        var asLong = layout with { TickerColumn = layout.SpareTextColumn, SpareTextColumn = -1 };
        var parted = Read(source, asLong, options, [], cancellationToken);
        return parted.Exists(one => one.RepeatsADate()) ? reader.series : parted;
    }

    /// <summary>Reads ahead as far as it takes to learn the decimal mark and the order of day and month: usually a few rows.</summary>
    private void Survey(TableSource source, CancellationToken cancellationToken)
    {
        using var table = source.Open();
        while (!(mark.IsSettled && dates.IsSettled) && table.Read())
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (table.Line < head.FirstLine || !dates.Observe(table[head.DateColumn]))
            {
                continue;
            }

            for (var column = 0; column < isRead.Length && !mark.IsSettled; column++)
            {
                if (column != head.DateColumn && column != layout.TickerColumn)
                {
                    mark.Observe(table, column, isRead[column]);
                }
            }
        }
    }

    private void ReadRows(TableSource source, List<string> warnings, CancellationToken cancellationToken)
    {
        using var table = source.Open();
        var checks = new RowValidator(layout, isRead, warnings);
        while (table.Read())
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (table.Line < head.FirstLine)
            {
                continue;
            }

            var date = dates.Parse(table[head.DateColumn]);
            if (!date.IsDate)
            {
                checks.PassUndated(table);
                continue;
            }

            if (checks.HasPassedFooter && StartsAnotherTableOfReturns(table, date))
            {
                warnings.Add($"{FileErrors.Place(head.Source, table.Line)}: another table starts here. Only the first was read.");
                return;
            }

            if (layout.Groups is [{ Open: >= 0 }] && EventRows.IsEvent(table[head.DateColumn + 1]))
            {
                checks.PassEvent();
                continue;
            }

            checks.CheckDated(table);
            CheckOtherDates(table, date);
            var owner = layout.TickerColumn < 0 ? null : SeriesOf(table);
            ReadNumbers(table, (owner?.Grid ?? grid).AddRow(dates.Resolve(date, table)), owner);
        }

        checks.CheckEnd(table);
        dates.CheckWhole();
    }

    /// <summary>Kenneth French's files hold several tables of the same days, each under its title.</summary>
    private bool StartsAnotherTableOfReturns(TableReader table, DateText date) =>
        grid.Rows > 0 && dates.Resolve(date, table) == grid.TimeOf(0) && (options.Returns is not null || series.Exists(one => one.LooksLikeReturns));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadNumbers(TableReader table, Span<double> numbers, FileSeries? owner)
    {
        var sharedMark = table.Separator == '\0' ? '\0' : mark.Known;
        for (var slot = 0; slot < numbers.Length; slot++)
        {
            var column = numberColumns[slot];
            var cell = table[column];
            numbers[slot] = double.NaN;
            if (cell.IsEmpty)
            {
                continue;
            }

            var target = owner ?? series[groupOfSlot[slot]];
            var cellMark = sharedMark != '\0' ? sharedMark : mark.For(table, column);
            if (cellMark == '\0' || !NumberText.TryParse(cell, cellMark, out var number, out var currency))
            {
                numbers[slot] = ReadOddCell(table, column, target);
                continue;
            }

            numbers[slot] = options.Returns switch
            {
                null => number,
                _ when ReturnSeries.IsMissing(number) => double.NaN,
                var unit => unit == ReturnUnit.Percent ? number / 100 : number,
            };
            target.HasNumbers = true;
            if ((currency is not null || target.Columns.CurrencyColumn >= 0) && !target.Columns.IsAction(column))
            {
                NoteCurrency(table, column, target, currency);
            }
        }
    }

    /// <summary>Reads a cell that is no plain number. A bad one is NaN, spoils only its own series, and stops a run only if that is asked for.</summary>
    private double ReadOddCell(TableReader table, int column, FileSeries target)
    {
        var cell = table[column];
        if (column == target.Columns.SplitRatio && NumberText.TryParseRatio(cell, out var ratio))
        {
            return ratio;
        }

        var isPercent = NumberText.TryParse(cell.TrimEnd("% "), mark.Known == ',' ? ',' : '.', out var percent, out _) && cell is [.., '%'];
        if (isPercent && options.Returns is not null)
        {
            target.HasNumbers = true;
            return percent / 100;
        }

        // CRSP writes a letter for a return that it lacks.
        if (!NumberText.IsGap(cell) && !(options.Returns is not null && cell is "B" or "C"))
        {
            var wanted = options.Returns is not null ? "a return" : target.Columns.IsAction(column) ? "a dividend or a split" : "a price";
            target.Fault ??= $"{Place(table, column, target)}: {mark.Explain(table, column, wanted)}{(isPercent ? $" {LayoutWarnings.IfReturns}" : "")}";
            target.HasNumbers = target.HasNumbers || NumberText.IsNumber(cell);
        }

        return double.NaN;
    }

    private void NoteCurrency(TableReader table, int column, FileSeries target, string? sign)
    {
        // A sign such as $ serves many currencies, so a column that names one is believed first.
        var named = table[target.Columns.CurrencyColumn];
        var currency = NumberText.IsGap(named) ? sign : Currencies.Find(named) ?? CellText.Clean(named);
        target.Currency ??= currency;
        if (currency is not null && currency != target.Currency)
        {
            target.Fault ??= $"{Place(table, column, target)}: the price is in {currency}, but earlier ones are in {target.Currency}. "
                + "Give all of a ticker's prices in one currency.";
        }
    }

    private string Place(TableReader table, int column, FileSeries target)
    {
        var heading = layout.Header[column];
        var isNamed = heading.Contains(target.Ticker, StringComparison.OrdinalIgnoreCase);
        return FileErrors.Place(head.Source, table.Line, column, isNamed ? heading : $"{heading} of {target.Ticker}");
    }

    private FileSeries SeriesOf(TableReader table)
    {
        var cell = table[layout.TickerColumn];
        if (byTicker.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var found))
        {
            return found;
        }

        var ticker = CellText.Clean(cell);
        if (ticker.Length is 0 or > 200)
        {
            var place = FileErrors.Place(head.Source, table.Line, layout.TickerColumn, layout.Header[layout.TickerColumn]);
            throw FileErrors.Of($"{place}: the row has no ticker. Fill it in, or remove the row.");
        }

        if (!byTicker.TryGetValue(ticker, out found))
        {
            byTicker[ticker] = found = new FileSeries(head.Source, ticker, layout.Groups[0], grid.Empty(), options.Returns);
            series.Add(found);
        }

        return series.Count <= FileLimits.Assets ? found : throw FileLimits.TooManyAssets(head.Source);
    }

    private void CheckOtherDates(TableReader table, DateText date)
    {
        foreach (var column in layout.OtherDateColumns)
        {
            if (!table[column].IsEmpty && dates.Parse(table[column]) is var other
                && (other.DayFirst?.Date != date.DayFirst?.Date || other.MonthFirst?.Date != date.MonthFirst?.Date))
            {
                throw FileErrors.At(head.Source, table.Line, $"the row has two dates, {FileErrors.Quote(table[head.DateColumn])} and "
                    + $"{FileErrors.Quote(table[column])}. Keep one column of dates, or give each ticker a file of its own.");
            }
        }
    }
}
