using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Files.Layout;

/// <summary>Works out a table's shape from its header and its first rows.</summary>
internal sealed class LayoutFinder
{
    /// <summary>Up to this many columns, Open, High and Low together are fields. In a wider table they can all be tickers.</summary>
    private const int MaxFieldColumns = 12;

    private readonly TableHead head;
    private readonly HeaderRows header;
    private readonly PriceFileOptions options;

    private LayoutFinder(TableHead head, PriceFileOptions options)
    {
        this.head = head;
        this.options = options;
        header = new HeaderRows(head);
    }

    public static PriceLayout Find(TableHead head, PriceFileOptions options)
    {
        var layout = new LayoutFinder(head, options).Choose();
        if (layout.Groups.Count > FileLimits.Assets)
        {
            throw FileLimits.TooManyAssets(head.Source);
        }

        return layout.Groups.Find(group => group.RepeatedHeading is not null) is { } repeated
            ? throw FileErrors.At(head.Source, layout.Header.Line, $"{FileErrors.Quote(repeated.RepeatedHeading)} heads more than one column, "
                + "and nothing says whose prices each holds. Head each column with its ticker.")
            : layout;
    }

    private PriceLayout Choose()
    {
        if (options.Layout == TableLayout.Wide)
        {
            return Wide(header.FindNames()!);
        }

        if (header.FindFields() is { } fields)
        {
            return Stacked(fields) ?? ByField(fields, "");
        }

        var names = header.FindNames()!;
        return options.Layout == TableLayout.Fields || NamesFields(names) ? ByField(names, "") : Joined(names) ?? Wide(names);
    }

    /// <summary>Whether the headings are one ticker's fields. OPEN and LOW are tickers too, so the other headings decide.</summary>
    private bool NamesFields(TableRow row)
    {
        var columns = head.NamedColumns(row);
        if (columns.Exists(column => IsTickerColumn(row, column)))
        {
            return true;
        }

        if (columns.Count > MaxFieldColumns)
        {
            return false;
        }

        var fields = columns.ConvertAll(column => Headings.FieldOf(row[column]));
        int Count(Field wanted) => fields.FindAll(field => field == wanted).Count;
        var hasTickers = columns.Exists(column => CellText.LooksLikeTicker(row[column]) && Headings.FieldOf(row[column]) == Field.Unknown);
        return (Count(Field.Open) > 0 && Count(Field.High) > 0 && Count(Field.Low) > 0 && Count(Field.Unknown) < 3)
            || (Count(Field.MaybePrice) == 1 && !hasTickers && columns.Exists(column => Headings.IsNeverTicker(row[column])))
            || (fields.Count > 1 && Count(Field.Unknown) == 0 && !columns.Exists(column => CellText.LooksLikeTicker(row[column])))
            || (Count(Field.MaybePrice) == 1 && Count(Field.Unknown) + Count(Field.Open) + Count(Field.Low) == 0)
            || (fields is [Field.Volume or Field.Other or (>= Field.ListedDividend and <= Field.Figure)] && !CellText.LooksLikeTicker(row[columns[0]]));
    }

    /// <summary>SYM and NAME can be tickers themselves, so what the column holds decides.</summary>
    private bool IsTickerColumn(TableRow row, int column) => Headings.FieldOf(row[column]) switch
    {
        Field.Ticker => row[column].Length > 4 || head.HoldsWords(column),
        Field.AssetName => head.HoldsWords(column),
        Field.AssetNumber => true,
        _ => false,
    };

    /// <summary>A row of fields and a row of tickers, either way up.</summary>
    private PriceLayout? Stacked(TableRow fields)
    {
        if (header.FindNames(except: fields) is not { } tickers
            || head.NamedColumns(fields).Exists(column => IsTickerColumn(fields, column)))
        {
            return null;
        }

        var names = header.Names(tickers).ToList();
        var fieldNames = header.Names(fields).ToList();
        var closes = fieldNames.FindAll(name => Headings.FieldOf(name).IsSurelyClose());
        var fieldsSpan = fields.Line < tickers.Line && names.Count > fieldNames.Count;
        if (closes.Distinct().Count() == closes.Count && !fieldsSpan)
        {
            // With one close there is one series, and the other row may be only a title.
            var isTicker = Headings.FieldOf(tickers[head.DateColumn]) == Field.Ticker
                || (CellText.LooksLikeTicker(names[0]) && names.Count == fieldNames.Count);
            return isTicker && names.Distinct().Count() == 1 ? ByField(fields, names[0]) : null;
        }

        // A merged cell has its text in the first of its columns only.
        var (upper, lower) = fields.Line < tickers.Line ? (fields, tickers) : (tickers, fields);
        var cells = new List<(int, string, Field, string)>();
        var spanning = "";
        for (var column = 0; column < lower.Cells.Length; column++)
        {
            var isLabel = column == head.DateColumn && (Headings.FieldOf(upper[column]) != Field.Unknown || upper[column + 1].Length > 0);
            spanning = upper[column].Length > 0 && !isLabel ? upper[column] : spanning;
            var (ticker, heading) = ReferenceEquals(upper, fields) ? (lower[column], spanning) : (spanning, lower[column]);
            if (column != head.DateColumn && lower[column].Length > 0)
            {
                cells.Add((column, ticker, Headings.FieldOf(heading), heading));
            }
        }

        return ByTicker(lower, cells);
    }

    /// <summary>Headings that each hold a ticker and a field.</summary>
    private PriceLayout? Joined(TableRow row)
    {
        var columns = head.NamedColumns(row);
        var cells = new List<(int Column, string Ticker, Field Field, string Heading)>();
        foreach (var column in columns)
        {
            if (Headings.Split(row[column]) is var (ticker, field))
            {
                cells.Add((column, ticker, field, row[column]));
            }
        }

        var others = columns.Count(column => Headings.FieldOf(row[column]) == Field.Unknown || CellText.LooksLikeTicker(row[column]));
        if (cells.Count * 2 <= others || !cells.Exists(cell => AsRead(cell.Field).IsClose()))
        {
            return null;
        }

        // "Close USD" names a currency, not a ticker.
        var name = cells[0].Ticker;
        if (cells.TrueForAll(cell => cell.Ticker == name) && Currencies.Find(name) is { } currency && !Currencies.IsAlsoTicker(name))
        {
            var layout = ByTicker(row, cells.ConvertAll(cell => cell with { Ticker = "" }));
            layout.Groups[0].Currency = currency;
            return layout;
        }

        return ByTicker(row, cells);
    }

    private PriceLayout ByTicker(TableRow row, List<(int Column, string Ticker, Field Field, string Heading)> cells)
    {
        var groups = new Dictionary<string, ColumnGroup>(StringComparer.OrdinalIgnoreCase);
        foreach (var (column, ticker, field, heading) in cells)
        {
            if (!groups.TryGetValue(ticker, out var group))
            {
                groups[ticker] = group = new ColumnGroup(ticker);
            }

            Add(group, field, column, heading);
        }

        var priced = groups.Values.Where(group => group.HasClose).ToList();
        if (priced.Count > 1 && priced.Find(group => group.Ticker.Length == 0) is { } unnamed)
        {
            throw NoHeading(row, unnamed.NumberColumns()[0]);
        }

        return priced.Count > 0
            ? new PriceLayout(head, row, priced) { OtherDateColumns = SideColumns.OtherDates(head, row, anyHeading: true) }
            : throw NoClose(row);
    }

    /// <summary>One column for each field: one ticker's file, or a long table.</summary>
    private PriceLayout ByField(TableRow row, string ticker)
    {
        var group = new ColumnGroup(ticker);
        var columns = head.NamedColumns(row);
        foreach (var column in columns)
        {
            // Beside a plain Close, "Adj Close EUR" is still the one to prefer.
            var isAdjusted = Headings.Split(row[column]) is (var rest, Field.AdjustedClose) && Currencies.Find(rest) is not null;
            Add(group, isAdjusted ? Field.AdjustedClose : Headings.FieldOf(row[column]), column, row[column]);
        }

        var tickerColumn = SideColumns.Tickers(head, row);
        var numeric = columns.FindAll(column => column != tickerColumn && head.HoldsNumbers(column));
        if (!group.HasClose && (tickerColumn >= 0 || options.Layout == TableLayout.Fields) && numeric is [var only] && Headings.FieldOf(row[only]) == Field.Unknown)
        {
            Add(group, Field.MaybePrice, only, row[only]);
        }

        group.HasSignedPrices = options.Returns is null && CellText.Key(group.CloseHeading) == "prc" && columns.Exists(column => Headings.FieldOf(row[column]) == Field.AssetNumber);
        return !group.HasClose ? throw NoClose(row) : new PriceLayout(head, row, [group])
        {
            TickerColumn = tickerColumn,
            HasLooseNames = Headings.FieldOf(row[tickerColumn]) == Field.AssetName,
            SpareTextColumn = tickerColumn < 0 ? SideColumns.SpareText(head, row) : -1,
            OtherDateColumns = SideColumns.OtherDates(head, row, anyHeading: false),
        };
    }

    /// <summary>One column for each ticker.</summary>
    private PriceLayout Wide(TableRow row)
    {
        var doubts = options.Layout is null ? new WideColumns(head, row) : null;
        if (doubts is not null)
        {
            LayoutWarnings.RefuseHalfFields(head, row);
            LayoutWarnings.RefuseBars(head, row);
        }

        var otherDates = SideColumns.OtherDates(head, row, anyHeading: true);
        var groups = new List<ColumnGroup>();
        for (var column = 0; column < row.FilledWidth && groups.Count <= FileLimits.Assets; column++)
        {
            if (column == head.DateColumn || otherDates.Contains(column) || doubts?.Figures.Contains(column) == true || SideColumns.IsRowNumber(head, row[column], column))
            {
                continue;
            }

            if (row[column].Length > 0)
            {
                var group = new ColumnGroup(Currencies.SplitFrom(row[column]).Heading) { Fault = doubts?.Fault(column), IsGuess = doubts is not null };
                group.Add(Field.AdjustedClose, column, row[column]);
                group.Currency = header.CurrencyOf(column, row[column]);
                groups.Add(group);
            }
            else if (head.HoldsNumbers(column))
            {
                throw NoHeading(row, column);
            }
        }

        return groups.Count > 0
            ? new PriceLayout(head, row, groups) { OtherDateColumns = otherDates, FigureColumns = [.. doubts?.Figures.Order().ToList() ?? []] }
            : throw NoClose(row);
    }

    /// <summary>In a file of returns, their column takes the place of the adjusted close, and prices and actions are not read.</summary>
    private Field AsRead(Field field) => options.Returns is null ? field : field switch
    {
        Field.Return => Field.AdjustedClose,
        Field.MaybePrice or Field.Currency => field,
        _ => Field.Other,
    };

    private void Add(ColumnGroup group, Field field, int column, string heading)
    {
        field = AsRead(field);

        // Such a heading can also stand over notes or dates.
        if (field is Field.ListedDividend or Field.ListedSplit && head.HoldsWords(column) && !head.Sample.Exists(row => NumberText.TryParseRatio(row[column], out _)))
        {
            return;
        }

        group.Add(field, column, heading);
        if (field.IsClose())
        {
            group.Currency ??= header.CurrencyOf(column, heading);
        }
    }

    private MarketDataException NoHeading(TableRow row, int column) =>
        FileErrors.Of($"{FileErrors.Place(head.Source, row.Line, column, "")}: the column has numbers but no ticker. Head it with its ticker.");

    private MarketDataException NoClose(TableRow row) =>
        FileErrors.At(head.Source, row.Line, $"no column of {(options.Returns is null ? "closing prices" : "returns")} was found among "
            + $"{FileErrors.Quote(string.Join(", ", header.Names(row).Take(12)))}. "
            + (options.Returns is not null ? "Head it Return, or leave PriceFileOptions.Returns unset."
                : header.Names(row).Any(name => Headings.FieldOf(name) == Field.Return) ? $"Head it Close or Adj Close. {LayoutWarnings.IfReturns}"
                : $"Head it Close or Adj Close. {WideColumns.IfAssets}"));
}
