using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Holdings;

/// <summary>What the rows under a header are.</summary>
internal enum SectionKind
{
    /// <summary>Nothing that is held: another part of a statement, or no table at all.</summary>
    Other,
    Positions,

    /// <summary>Cash balances, by account.</summary>
    Cash,

    /// <summary>The cash and the total of an account that it does not name.</summary>
    Summary,

    /// <summary>Trades also have symbols and quantities, and some exports list them below the positions.</summary>
    Trades,
}

/// <summary>
/// A header row of a holdings file, which may have several. Headings place the columns, and what the columns hold settles the rest.
/// Each column is -1 where there is none.
/// </summary>
internal sealed class HoldingsHeader
{
    private readonly List<TableRow> body;

    /// <param name="row">A row for which <see cref="MayBe"/> holds.</param>
    /// <param name="body">The rows below it, up to the next such row.</param>
    /// <param name="tickers">The portfolio.</param>
    public HoldingsHeader(TableRow row, List<TableRow> body, TickerIndex tickers)
    {
        (Row, Headings) = (row, Array.ConvertAll(row.Cells, Heading.Of));
        this.body = body.FindAll(below => Array.Exists(below.Cells, cell => NumberText.IsNumber(cell)));
        Price = FindNumbers(HeadingKeys.Price);
        Value = FindNumbers(HeadingKeys.Value);
        LocalValue = FindNumbers(HeadingKeys.LocalValue);
        Value = Value < 0 ? LocalValue : Value;
        Quantity = FindQuantity();
        Isin = Find(HeadingKeys.Isin);
        Symbol = FindSymbol(tickers);
        Description = Find(HeadingKeys.Description, column => column != Symbol && column != Quantity && column != Value);
        (Cash, Total) = (Find(HeadingKeys.Cash), Find(HeadingKeys.Total));
        (AccountNumber, AccountName) = (Find(HeadingKeys.AccountNumber), Find(HeadingKeys.AccountName));
        (AssetClass, Currency, Exchange) = (Find(HeadingKeys.AssetClass), Find(HeadingKeys.Currency), Find(HeadingKeys.Exchange));
        (Detail, Day) = (Find(HeadingKeys.Detail), Find(HeadingKeys.Day));
        Clues = new ColumnClues(this);
        Section = FindSection();
    }

    public TableRow Row { get; }

    public Heading[] Headings { get; }

    public ColumnClues Clues { get; }

    public SectionKind Section { get; }

    /// <summary>What shows that the rows are trades, if anything does.</summary>
    public string? SignOfTrades => FindTradeHeading() is >= 0 and var column ? $"it has {NameOf(column)}" : Clues.SignOfTrades;

    /// <summary>Whether a heading names today's price or value, which a list of trades has no use for.</summary>
    public bool IsPricedToday => Find(HeadingKeys.Today) >= 0;

    public int Symbol { get; }

    public int Isin { get; }

    public int Quantity { get; }

    public int Value { get; }

    public int LocalValue { get; }

    public int Price { get; }

    public int Cash { get; }

    public int Total { get; }

    public int AccountNumber { get; }

    public int AccountName { get; }

    public int Description { get; }

    public int AssetClass { get; }

    public int Currency { get; }

    public int Exchange { get; }

    /// <summary>The column that tells a position's summary from its lots.</summary>
    public int Detail { get; }

    /// <summary>The column that says which day the row describes.</summary>
    public int Day { get; }

    public bool NamesAccounts => AccountNumber >= 0 || AccountName >= 0;

    /// <summary>Whether the table is one part of a statement, whose rows start with the part's name and then Header, Data or Total.</summary>
    public bool IsInStatement => Row[1] == "Header";

    public IEnumerable<int> Columns => Enumerable.Range(0, Headings.Length);

    /// <summary>Whether a row has no numbers, and headings that a table of ours would have.</summary>
    public static bool MayBe(TableRow row)
    {
        if (Array.Exists(row.Cells, cell => NumberText.IsNumber(cell)) || row.Cells.Count(cell => !NumberText.IsGap(cell)) < 2)
        {
            return false;
        }

        var headings = Array.ConvertAll(row.Cells, Heading.Of);
        bool Has(params string[][] groups) => Array.Exists(headings, heading => Array.Exists(groups, heading.IsAny));
        return row[1] == "Header"
            || Has(HeadingKeys.Quantity, HeadingKeys.Value, HeadingKeys.LocalValue)
            || (Has(HeadingKeys.Symbol) && Has(HeadingKeys.Trade, ["action"]))
            || (Has(HeadingKeys.Cash) && Has(HeadingKeys.AccountNumber, HeadingKeys.AccountName, HeadingKeys.Currency, HeadingKeys.Total));
    }

    public bool IsAmount(int column) =>
        Section == SectionKind.Positions ? column == Quantity || column == Value || column == LocalValue : column == Cash;

    public string NameOf(int column) =>
        Row[column].Length > 0 ? $"the column {FileErrors.Quote(Row[column])}" : FormattableString.Invariant($"column {column + 1}");

    /// <summary>A column's cell in each row that has figures.</summary>
    public IEnumerable<string> CellsOf(int column) => body.Select(row => row[column]);

    public IEnumerable<string> FilledCellsOf(int column) => CellsOf(column).Where(cell => !NumberText.IsGap(cell));

    /// <summary>Refuses a header on which a column that is read stands twice, as it does where tables are set side by side.</summary>
    public void CheckDistinct(string source)
    {
        foreach (var column in (int[])[Symbol, Quantity >= 0 ? Quantity : Value])
        {
            if (column >= 0 && Row[column].Length > 0 && Headings.Count(other => other.Key == Headings[column].Key) > 1)
            {
                throw FileErrors.At(source, Row.Line, $"{FileErrors.Quote(Row[column])} heads more than one column. Keep one of them.");
            }
        }
    }

    /// <summary>The column with the first of the keys that any fitting column has.</summary>
    public int Find(string[] keys, Func<int, bool>? fits = null) =>
        Columns.Where(column => Headings[column].IsAny(keys) && fits?.Invoke(column) != false)
            .OrderBy(column => Array.FindIndex(keys, Headings[column].Is))
            .FirstOrDefault(-1);

    /// <summary>Whether a column has the quantity times the price, with a minus where it was paid out.</summary>
    public bool HoldsPayments(int column)
    {
        var ratios = body.Select(row => Rough(row[column]) / Math.Abs(Rough(row[Quantity]) * Rough(row[Price]))).Where(double.IsFinite).ToList();
        return ratios.Count(ratio => Math.Abs(ratio) is > 0.95 and < 1.05) * 2 > ratios.Count
            && body.Exists(row => Rough(row[column]) * Rough(row[Quantity]) < 0);
    }

    /// <summary>Positions that are priced today may still list how each was bought, and its next dividend.</summary>
    private int FindTradeHeading()
    {
        var column = Find(HeadingKeys.Trade, column => !(IsPricedToday && (Headings[column].Is("tradeprice") || Clues.HoldsOnlyPurchases(column))));
        return column < 0 && Value < 0 && !IsPricedToday ? Find(HeadingKeys.Activity) : column;
    }

    private SectionKind FindSection()
    {
        var isNamed = Symbol >= 0 || Isin >= 0 || (Description >= 0 && Quantity >= 0);
        var hasPositions = isNamed && (Quantity >= 0 || Value >= 0);
        return IsInStatement && !(hasPositions && CellText.Key(Row[0]) is "openpositions" or "positions") ? SectionKind.Other
            : isNamed && SignOfTrades is not null ? SectionKind.Trades
            : hasPositions ? SectionKind.Positions
            : Cash < 0 || isNamed ? SectionKind.Other
            : NamesAccounts ? SectionKind.Cash
            : SectionKind.Summary;
    }

    private bool HoldsNumbers(int column) => CellsOf(column).Any(cell => NumberText.IsNumber(cell));

    /// <summary>Some exports put a currency under the heading, and its amount in the next column, which has none.</summary>
    private int FindNumbers(string[] keys)
    {
        bool IsShifted(int column) => !HoldsNumbers(column) && column + 1 < Headings.Length && Row[column + 1].Length == 0 && HoldsNumbers(column + 1);
        var found = Find(keys, column => HoldsNumbers(column) || IsShifted(column));
        return found < 0 ? Find(keys) : IsShifted(found) ? found + 1 : found;
    }

    /// <summary>Under any heading, the column that gives the value when it is multiplied by the price is the quantity.</summary>
    private int FindQuantity()
    {
        bool GivesValue(int column)
        {
            var ratios = body.Select(row => Rough(row[LocalValue >= 0 ? LocalValue : Value]) / (Rough(row[column]) * Rough(row[Price])))
                .Where(double.IsFinite).ToList();
            return ratios.Count(ratio => ratio is (> 0.99 and < 1.01) or (> 0.0099 and < 0.0101)) * 2 > ratios.Count;
        }

        var headed = FindNumbers(HeadingKeys.Quantity);
        if (headed >= 0 && (HoldsNumbers(headed) || !Headings[headed].IsAny(["position", "holding", "holdings"])))
        {
            return headed;
        }

        var unplaced = Columns.Where(column => column != Price && column != Value && column != LocalValue && !Headings[column].IsAboutResults);
        return Price < 0 || Value < 0 ? -1 : unplaced.FirstOrDefault(GivesValue, -1);
    }

    private static bool IsCapitalised(string cell) => cell is [>= 'A' and <= 'Z', >= 'a' and <= 'z', ..];

    private static double Rough(string cell) =>
        NumberText.TryParse(cell, '.', out var number, out _) || NumberText.TryParse(cell, ',', out number, out _) ? number : double.NaN;

    /// <summary>Where no heading names a column of symbols, or that column has names, it is the one with the portfolio's tickers.</summary>
    private int FindSymbol(TickerIndex tickers)
    {
        var headed = Find(HeadingKeys.Symbol, column => column != Quantity);
        if (headed >= 0 && FilledCellsOf(headed).Any(cell => CellText.LooksLikeTicker(cell) || tickers.MayBeTicker(cell)))
        {
            return headed;
        }

        var (best, count) = Columns
            .Where(column => column != Quantity && column != Value && column != Isin && !Headings[column].Mentions("underlying", "benchmark"))
            .Where(column => !Headings[column].IsAboutOpinions && !Headings[column].IsAboutAccounts && !Headings[column].IsAny(HeadingKeys.Currency))
            .Select(column => (column, Count: FilledCellsOf(column).Count(cell => !IsCapitalised(cell) && tickers.MayBeTicker(cell))))
            .DefaultIfEmpty()
            .MaxBy(candidate => candidate.Count);
        return count > 0 ? best : headed;
    }
}
