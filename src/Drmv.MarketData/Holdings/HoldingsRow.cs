using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Holdings;

/// <summary>A table's current row, seen through its header. It is valid until the table moves on.</summary>
internal sealed class HoldingsRow(TableReader table, TableRow cells, HoldingsHeader header, DecimalMark mark)
{
    /// <summary>Far beyond any account, and small enough that sums cannot overflow.</summary>
    private const decimal Largest = 1e15m;

    public HoldingsHeader Header => header;

    public string Source => table.Source;

    public string Place => FileErrors.Place(table.Source, cells.Line);

    public string Symbol { get; } = cells[header.Symbol] is var text && (text.Trim('-', '–', '—') is "" or "N/A" or "n/a") ? "" : text;

    public string Description => cells[header.Description];

    public string AssetClass => cells[header.AssetClass];

    public string Detail => CellText.Key(cells[header.Detail]);

    public string Date => cells[header.Date];

    public string? Currency => Currencies.Find(cells[header.Currency]) ?? SignOf(header.Value) ?? SignOf(header.Quantity);

    public bool IsTotal =>
        SymbolClassifier.IsTotal(Symbol)
        || SymbolClassifier.IsTotal(cells[header.AccountNumber])
        || (Symbol.Length == 0 && Array.Exists(cells.Cells, SymbolClassifier.IsTotal))
        || (header.IsInStatement && cells[1] != "Data");

    public bool IsPending => SymbolClassifier.IsPending(Symbol.Length > 0 ? Symbol : Description);

    public string this[int column] => cells[column];

    /// <summary>Whether the row is a title, a footer or a row of units. A symbol with no amount is none of these.</summary>
    public bool IsNote(SymbolClassifier symbols, bool isAboveHeader)
    {
        var filled = cells.Cells.Count(cell => cell.Length > 0);
        var columns = Enumerable.Range(0, cells.Cells.Length);
        if (cells[0].StartsWith('#') || (filled == 1 && AccountListBuilder.HasAccountNumber(string.Concat(cells.Cells))))
        {
            return !columns.Any(column => header.IsAmount(column) && NumberText.IsNumber(cells[column]));
        }

        var isSymbol = !isAboveHeader && (CellText.LooksLikeTicker(Symbol.TrimStart('$').TrimEnd('*')) || SymbolClassifier.IsCash(Symbol, "", ""));
        if (isSymbol || symbols.InPortfolio(Symbol) is not null || columns.Any(HoldsFigure))
        {
            return false;
        }

        // Prose has spaces where a row has a symbol or an account's number.
        var isCutOff = table.Count > 1 && table.Count < header.Row.FilledWidth && Symbol.Length == 0;
        return isCutOff
            ? cells[header.AccountNumber].Count(' ') >= 3
            : filled == 1 || Symbol.Length == 0 || Symbol.Contains(' ') || cells[header.Quantity].Contains(' ');
    }

    /// <summary>The number in a column, or null for a gap. Anything else is refused as not being <paramref name="what"/>.</summary>
    public decimal? Amount(int column, string what = "an amount")
    {
        if (NumberText.IsGap(table[column]))
        {
            return null;
        }

        return TryAmount(column)
            ?? throw FileErrors.Of($"{FileErrors.Place(Source, cells.Line, column, header.Row[column])}: {mark.Explain(table, column, what)}");
    }

    public decimal? TryAmount(int column) =>
        mark.For(table, column) is not '\0' and var found
        && NumberText.TryParseExact(table[column], found, out var amount)
        && Math.Abs(amount) < Largest
            ? amount
            : null;

    /// <summary>Refuses a quantity such as 2.000 where the row's own price and value show that its mark was misread.</summary>
    public void CheckThousands(decimal? quantity, decimal? value)
    {
        var ratio = (double?)value / ((double?)quantity * (double?)TryAmount(header.Price));
        if (ratio is (> 950 and < 1050) or (> 0.00095 and < 0.00105) && cells[header.Quantity] is [.., '.' or ',', _, _, _] text)
        {
            throw FileErrors.Of($"{Place}: the quantity {FileErrors.Quote(text)} is out by a thousand times against the price and the value. "
                + "Write it without a thousands mark, and with the decimal mark of the other columns.");
        }
    }

    /// <summary>The amount of unsettled trades, which some exports put in a column of their own choosing.</summary>
    public decimal PendingAmount()
    {
        var numbers = Enumerable.Range(0, cells.Cells.Length).Where(column => column > header.Symbol && NumberText.IsNumber(cells[column]));
        return Amount(numbers.ToList() is [var only] ? only : header.Value) ?? 0;
    }

    /// <summary>A mistyped amount such as "12 sh" counts, so that its row is refused rather than passed over.</summary>
    private bool HoldsFigure(int column) =>
        header.IsAmount(column)
            ? cells[column].Any(char.IsDigit) && cells[column].Count(char.IsLetter) < 8
            : NumberText.IsNumber(cells[column]);

    /// <summary>The currency whose sign a cell bears. A dollar sign serves too many currencies to say.</summary>
    private string? SignOf(int column) =>
        NumberText.TryParse(table[column], mark.For(table, column), out _, out var currency) && !cells[column].Contains('$')
            ? currency
            : null;
}
