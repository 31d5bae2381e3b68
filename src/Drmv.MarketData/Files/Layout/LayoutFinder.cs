using System.Globalization;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Files.Layout;

/// <summary>Works out a table's shape from its header and its first rows.</summary>
internal sealed class LayoutFinder
{
    /// <summary>Up to this many columns, Open, High and Low together are fields. In a wider table they can all be tickers.</summary>
    private const int MostFieldColumns = 12;

    private readonly TableHead head;
    private readonly HeaderRows header;

    private LayoutFinder(TableHead head)
    {
        this.head = head;
        header = new HeaderRows(head);
    }

    public static PriceLayout Find(TableHead head)
    {
        var layout = new LayoutFinder(head).Choose();
        if (layout.Groups.Count > FileLimits.Assets)
        {
            throw FileLimits.TooManyAssets(head.Source);
        }

        return layout.Groups.Find(group => group.RepeatedHeading is not null) is { } repeated
            ? throw Refusal.At(head.Source, layout.Header.Line, $"{Refusal.Quote(repeated.RepeatedHeading)} heads more than one column, "
                + "and nothing says whose prices each holds. Head each column with its ticker.")
            : layout;
    }

    private PriceLayout Choose()
    {
        if (header.FindFields() is { } fields)
        {
            return Stacked(fields) ?? ByField(fields, "");
        }

        var names = header.FindNames()!;
        return NamesFields(names) ? ByField(names, "") : Joined(names) ?? Wide(names);
    }

    /// <summary>Whether headings that could be tickers are not, judging by the company they keep.</summary>
    private bool NamesFields(Row row)
    {
        var columns = Columns(row);
        if (columns.Count > MostFieldColumns && !columns.Exists(column => IsTickerColumn(row, column)))
        {
            return false;
        }

        var fields = columns.ConvertAll(column => Headings.FieldOf(row[column]));
        return columns.Exists(column => IsTickerColumn(row, column))
            || (fields.Contains(Field.Open) && fields.Contains(Field.High) && fields.Contains(Field.Low) && fields.Count(f => f == Field.Unknown) < 3)
            || (fields.Contains(Field.MaybePrice) && fields.TrueForAll(f => f is not (Field.Unknown or Field.Open or Field.Low)))
            || (fields is [Field.Volume or Field.Other] && !Words.LooksLikeTicker(row[columns[0]]));
    }

    private bool IsTickerColumn(Row row, int column) => Headings.FieldOf(row[column]) switch
    {
        Field.Ticker => row[column].Length > 4 || !head.HoldsNumbers(column),
        Field.AssetName => head.HoldsWords(column),
        _ => false,
    };

    /// <summary>A row of fields and a row of tickers, either way up.</summary>
    private PriceLayout? Stacked(Row fields)
    {
        if (header.FindNames(except: fields) is not { } tickers || Columns(fields).Exists(column => IsTickerColumn(fields, column)))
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
            var isTicker = names.Distinct().Count() == 1
                && (Headings.FieldOf(tickers[head.DateColumn]) == Field.Ticker || (Words.LooksLikeTicker(names[0]) && names.Count == fieldNames.Count));
            return isTicker ? ByField(fields, names[0]) : null;
        }

        // A merged cell has its text in the first of its columns only.
        var (upper, lower) = fields.Line < tickers.Line ? (fields, tickers) : (tickers, fields);
        var cells = new List<(int, string, Field, string)>();
        var spanning = "";
        for (var column = 0; column < lower.Cells.Length; column++)
        {
            spanning = upper[column].Length > 0 && column != head.DateColumn ? upper[column] : spanning;
            var (ticker, heading) = ReferenceEquals(upper, fields) ? (lower[column], spanning) : (spanning, lower[column]);
            if (column != head.DateColumn && lower[column].Length > 0)
            {
                cells.Add((column, ticker, Headings.FieldOf(heading), heading));
            }
        }

        return ByTicker(lower, cells);
    }

    /// <summary>Headings that each hold a ticker and a field.</summary>
    private PriceLayout? Joined(Row row)
    {
        var columns = Columns(row);
        var cells = new List<(int Column, string Ticker, Field Field, string Heading)>();
        foreach (var column in columns)
        {
            if (Headings.Split(row[column]) is var (ticker, field))
            {
                cells.Add((column, ticker, field, row[column]));
            }
        }

        if (cells.Count * 2 <= columns.Count || !cells.Exists(cell => cell.Field.IsClose()))
        {
            return null;
        }

        // "Close USD" names a currency, not a ticker.
        if (cells.TrueForAll(cell => cell.Ticker == cells[0].Ticker) && Currencies.Find(cells[0].Ticker) is { } currency)
        {
            var layout = ByTicker(row, cells.ConvertAll(cell => cell with { Ticker = "" }));
            layout.Groups[0].Currency = currency;
            return layout;
        }

        return ByTicker(row, cells);
    }

    private PriceLayout ByTicker(Row row, List<(int Column, string Ticker, Field Field, string Heading)> cells)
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
        return priced.Count > 0 ? new PriceLayout(head, row, priced) { OtherDateColumns = OtherDates(row, all: true) } : throw NoClose(row);
    }

    /// <summary>One column for each field: one ticker's file, or a long table.</summary>
    private PriceLayout ByField(Row row, string ticker)
    {
        var group = new ColumnGroup(ticker);
        var columns = Columns(row);
        foreach (var column in columns)
        {
            var field = Headings.FieldOf(row[column]);
            var joined = field == Field.Unknown ? Headings.Split(row[column]) : null;

            // Beside a plain Close, a heading such as "Adjusted Close EUR" is still the one to prefer.
            Add(group, joined?.Field == Field.AdjustedClose ? Field.AdjustedClose : field, column, row[column]);
        }

        var named = columns.FindAll(column => Headings.FieldOf(row[column]) is Field.Ticker or Field.AssetName && head.Sample[0][column].Length > 0);
        var tickerColumn = named.OrderBy(column => Headings.FieldOf(row[column])).ThenBy(column => !Words.LooksLikeTicker(head.Sample[0][column])).FirstOrDefault(-1);
        var unknown = columns.FindAll(column => Headings.FieldOf(row[column]) == Field.Unknown);
        if (!group.HasClose && tickerColumn >= 0 && columns.FindAll(column => column != tickerColumn && head.HoldsNumbers(column)) is [var only]
            && unknown.Contains(only))
        {
            Add(group, Field.Price, only, row[only]);
        }

        return !group.HasClose ? throw NoClose(row) : new PriceLayout(head, row, [group])
        {
            TickerColumn = tickerColumn,
            HasLooseNames = Headings.FieldOf(row[tickerColumn]) == Field.AssetName,
            SpareTextColumn = tickerColumn >= 0 ? -1 : Enumerable.Range(0, head.Width)
                .Where(column => column != head.DateColumn && Headings.FieldOf(row[column]) == Field.Unknown)
                .FirstOrDefault(column => head.HoldsWords(column) && head.Sample.TrueForAll(sample => sample[column].Length > 0), -1),
            OtherDateColumns = OtherDates(row, all: false),
        };
    }

    /// <summary>One column for each ticker.</summary>
    private PriceLayout Wide(Row row)
    {
        var otherDates = OtherDates(row, all: true);
        var groups = new List<ColumnGroup>();
        for (var column = 0; column < row.FilledWidth && groups.Count <= FileLimits.Assets; column++)
        {
            if (column == head.DateColumn || otherDates.Contains(column) || IsRowNumber(row[column], column))
            {
                continue;
            }

            if (row[column].Length > 0)
            {
                var group = new ColumnGroup(Currencies.SplitFrom(row[column]).Heading);
                Add(group, Field.AdjustedClose, column, row[column]);
                groups.Add(group);
            }
            else if (head.HoldsNumbers(column))
            {
                throw Refusal.Of($"{Refusal.Place(head.Source, row.Line, column, "")}: the column has numbers but no heading. Head it with its ticker.");
            }
        }

        return groups.Count > 0 ? new PriceLayout(head, row, groups) { OtherDateColumns = otherDates } : throw NoClose(row);
    }

    private bool IsRowNumber(string heading, int column)
    {
        if (heading.StartsWith("Unnamed:", StringComparison.Ordinal))
        {
            return true;
        }

        var isCounter = heading.Length <= 5 && Words.Key(heading) is "" or "index" or "id" or "no" or "nr" or "row" or "n" or "x" or "1";
        return isCounter
            && (column < head.DateColumn || !Words.LooksLikeTicker(heading))
            && head.Sample.TrueForAll(row => int.TryParse(row[column], NumberStyles.None, CultureInfo.InvariantCulture, out _));
    }

    /// <summary>Where each ticker has its own column of dates, reading them all by the first would put prices on the wrong days.</summary>
    private List<int> OtherDates(Row row, bool all)
    {
        var columns = new List<int>();
        for (var column = 0; column < head.Width; column++)
        {
            var isNamedAlike = row[column].Equals(row[head.DateColumn], StringComparison.OrdinalIgnoreCase);
            var cell = head.Sample[0][column];
            if (column != head.DateColumn
                && (isNamedAlike || (all && !NumberText.IsNumber(cell)))
                && TableHead.IsDate(cell, head.CountsAreDates))
            {
                columns.Add(column);
            }
        }

        return columns;
    }

    private List<int> Columns(Row row) =>
        Enumerable.Range(0, row.Cells.Length).Where(column => column != head.DateColumn && row[column].Length > 0).ToList();

    private void Add(ColumnGroup group, Field field, int column, string heading)
    {
        group.Add(field, column, heading);
        if (field.IsClose())
        {
            group.Currency ??= header.CurrencyOf(column, heading);
        }
    }

    private MarketDataException NoClose(Row row) =>
        Refusal.At(head.Source, row.Line, $"no column of closing prices was found among {Refusal.Quote(string.Join(", ", header.Names(row).Take(12)))}. "
            + "Head it Close or Adj Close.");
}
