using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Files.Layout;

/// <summary>Tells the rows above the prices apart: titles, fields, tickers and units.</summary>
internal sealed class HeaderRows
{
    private const int MaxStacked = 6;

    private readonly TableHead head;
    private readonly List<TableRow> rows;
    private readonly TableRow? units;
    private readonly string? currency;

    public HeaderRows(TableHead head)
    {
        this.head = head;
        rows = head.Above.TakeLast(MaxStacked).Where(row => Names(row).Any()).Select(SpellOut).ToList();

        // A table of exchange rates has currencies for its only headings.
        units = rows.Count > 1 ? rows.FindLast(IsUnits) : null;
        rows.RemoveAll(row => ReferenceEquals(row, units));
        currency = head.Above.SkipLast(1).Select(StatedCurrency).FirstOrDefault(stated => stated is not null);
        if (rows.Count == 0)
        {
            throw FileErrors.At(head.Source, head.FirstLine, "the prices start with no header above them. "
                + "Add one, such as Date,Close or Date,AAPL,MSFT.");
        }

        if (rows[^1].Line == head.Above[^1].Line && HoldsPrices(rows[^1]))
        {
            throw DateColumn.NotADate(head, rows[^1].Line, rows[^1][head.DateColumn]);
        }
    }

    /// <summary>The row that says which columns are closes, if there is one.</summary>
    public TableRow? FindFields() =>
        Enumerable.Reverse(rows)
            .Where(row => Names(row).Any(name => Headings.FieldOf(name).IsSurelyClose()))
            .Where(row => ReferenceEquals(row, rows[^1]) || !IsDetail(row))
            .MaxBy(row => Names(row).Count(name => Headings.FieldOf(name) != Field.Unknown));

    /// <summary>
    /// The row that best names the columns, leaving out <paramref name="except"/>: the fullest, then the most like tickers.
    /// </summary>
    public TableRow? FindNames(TableRow? except = null)
    {
        var candidates = rows.FindAll(row => !ReferenceEquals(row, except));

        // Bloomberg has each field twice: by its name, and by its code.
        if (except is not null && candidates.FindAll(row => !Names(row).Any(name => Headings.FieldOf(name).IsSurelyClose())) is { Count: > 0 } others)
        {
            candidates = others;
        }

        return candidates.Count <= 1 ? candidates.FirstOrDefault() : Enumerable.Reverse(candidates).MaxBy(Rank);
    }

    public string? CurrencyOf(int column, string heading) =>
        Currencies.SplitFrom(heading).Currency ?? (units is null ? null : Currencies.Find(units[column].AsSpan().Trim("()[]"))) ?? currency;

    /// <summary>The row's cells outside the column of dates.</summary>
    public IEnumerable<string> Names(TableRow row) => row.Cells.Where((cell, column) => column != head.DateColumn && cell.Length > 0);

    /// <summary>Undoes the Close.1 that pandas makes of a second Close, and the o, h, l, c of some services.</summary>
    private static TableRow SpellOut(TableRow row)
    {
        var cells = row.Cells;
        var isTerse = cells.Length <= 12 && Array.TrueForAll(["o", "h", "l", "c"], letter => Array.IndexOf(cells, letter) >= 0);
        return new TableRow(row.Line, Array.ConvertAll(cells, cell => cell switch
        {
            "o" when isTerse => "Open",
            "c" when isTerse => "Close",
            _ => Unnumbered(cell),
        }));
    }

    /// <summary>The currency of a title such as "Currency in USD" or "Currency: GBp", which holds for the whole table.</summary>
    private static string? StatedCurrency(TableRow row) =>
        string.Join(' ', row.Cells.Take(20)).Split([' ', ':', '=', '(', ')', '#'], StringSplitOptions.RemoveEmptyEntries) switch
        {
            [.., var label, "in", var code] when Headings.FieldOf(label) is Field.Currency or Field.Price => Currencies.Find(code),
            [.., var label, var code] when Headings.FieldOf(label) == Field.Currency => Currencies.Find(code),
            _ => null,
        };

    private static string Unnumbered(string cell) =>
        cell.AsSpan().TrimEnd("0123456789") is [.. var name, '.'] && name.Length + 1 < cell.Length
        && Headings.FieldOf(name.ToString()) != Field.Unknown
            ? name.ToString()
            : cell;

    private bool IsUnits(TableRow row) =>
        !Headings.NamesDates(row[head.DateColumn]) && Headings.FieldOf(row[head.DateColumn]) != Field.Ticker && Names(row).All(IsUnit);

    private static bool IsUnit(string cell) =>
        cell.AsSpan().Trim("()[]") is var unit
        && (Currencies.Find(unit) is not null || unit.Trim("-–—:%#").IsEmpty
            || CellText.Key(unit) is "shares" or "units" or "points" or "pts");

    /// <summary>Whether the row is a label and its value, as in "Field,Close", rather than headings.</summary>
    private bool IsDetail(TableRow row) => row.Cells.Length < head.Width && !Headings.NamesDates(row[head.DateColumn]);

    private int Rank(TableRow row)
    {
        var label = row[head.DateColumn];
        var likeness = (Headings.FieldOf(label) == Field.Ticker ? 4 : 0)
            + (Names(row).All(CellText.LooksLikeTicker) ? 2 : 0)
            + (Headings.NamesDates(label) ? 1 : 0);
        return (Names(row).Distinct().Count() * 8) + likeness;
    }

    /// <summary>Whether the row is one of prices whose date is wrong. Tickers can be whole numbers, but not under other tickers.</summary>
    private bool HoldsPrices(TableRow row)
    {
        var label = row[head.DateColumn];
        var numbers = Names(row).Where(name => NumberText.IsNumber(name)).ToList();
        if (numbers.Count == 0 || Headings.FieldOf(label) is Field.Date or Field.Ticker)
        {
            return false;
        }

        return label.Any(char.IsAsciiDigit)
            || (numbers.Count * 2 >= Names(row).Count() && numbers.Exists(number => !number.All(char.IsAsciiDigit)))
            || rows.Exists(other => Headings.NamesDates(other[head.DateColumn]) && other.Cells.Length >= head.Width);
    }
}
