using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Holdings;

/// <summary>A row, seen through its header.</summary>
internal sealed class HoldingsRow(StoredRow row, HoldingsHeader header, DecimalMark mark, TitleClues titles)
{
    /// <summary>Far beyond any account, and small enough that sums cannot overflow.</summary>
    public const decimal Largest = 1e15m;

    public HoldingsHeader Header => header;

    public TitleClues Titles => titles;

    public TableRow Cells => row.Text;

    public string Place => row.Place;

    /// <summary>What identifies the asset: its symbol, or else its ISIN, or in a table with neither its name.</summary>
    public string Symbol => field ??= FindSymbol();

    public string Isin => Cells[header.Isin];

    public string Description => Cells[header.Description];

    public string AssetClass => Cells[header.AssetClass];

    public string Detail => CellText.Key(Cells[header.Detail]);

    public bool IsTotal =>
        RowLabels.IsTotal(Symbol)
        || RowLabels.IsTotal(Cells[header.AccountNumber])
        || (Symbol.Length == 0 && Array.Exists(Cells.Cells, RowLabels.IsTotal));

    public bool IsSubtotal =>
        (header.IsInStatement && Cells[1] != "Data")
        || (NumberText.IsGap(Cells[header.Price]) && (header.Symbol >= 0 || NumberText.IsGap(Cells[header.Quantity]))
            && (Symbol.Length > 0 ? RowLabels.MayBeSubtotal(Symbol) : NumberText.IsGap(Cells[header.Quantity]) && Array.Exists(Cells.Cells, RowLabels.MayBeSubtotal)));

    public bool IsPending => RowLabels.IsPending(Symbol.Length > 0 ? Symbol : Description);

    /// <summary>Whether the row names no asset, or has a date in its place, as a lot does below its position.</summary>
    public bool IsUnnamed => Symbol.Length > 0 ? IsDate(Symbol) : Description.Length == 0 || IsDate(Description);

    public bool HasAmount => header.Columns.Any(column => header.IsAmount(column) && NumberText.IsNumber(Cells[column]));

    public string this[int column] => Cells[column];

    public static bool IsDate(string cell) => !NumberText.IsNumber(cell) && DateText.Parse(cell).IsDate;

    /// <summary>Whether the row is a title, a footer or a row of units. A symbol with no amount is none of these.</summary>
    public bool IsNote(TickerIndex tickers, bool isAboveHeader)
    {
        var filled = Cells.Cells.Count(cell => cell.Length > 0);
        if (Cells[0].StartsWith('#') || (filled == 1 && AccountListBuilder.HasAccountNumber(string.Concat(Cells.Cells))))
        {
            return !HasAmount;
        }

        var isSymbol = !isAboveHeader && (CellText.LooksLikeTicker(Symbol.TrimStart('$').TrimEnd('*')) || RowLabels.IsCash(Symbol, ""));
        var isSummaryLine = row.Count == 2 && header.Row.FilledWidth > 3 && Symbol.Contains(' ') && CurrencyUnits.Beside(Cells[1]) is not null;
        if (isSummaryLine && !isSymbol && !tickers.MayBeTicker(Symbol))
        {
            return true;
        }

        if (isSymbol || tickers.Exact(Symbol) is not null || Enumerable.Range(0, row.Count).Any(HoldsFigure))
        {
            return false;
        }

        // Prose has spaces where a row has a symbol or an account's number.
        var isCutOff = row.Count > 1 && row.Count < header.Row.FilledWidth && Symbol.Length == 0;
        return isCutOff
            ? Array.Exists(Cells.Cells, cell => cell.Count(' ') >= 3 && (cell != Description || cell.EndsWith('.')))
            : filled == 1 || Symbol.Length == 0 || Symbol.Contains(' ') || Cells[header.Quantity].Contains(' ');
    }

    public void RequireWidth(int usual)
    {
        if (row.IsRagged(header.Row.FilledWidth, usual) && !(Cells.FilledWidth == header.Value + 1 && row.Count > header.Value && header.Row[header.Value].Length == 0))
        {
            throw FileErrors.Ragged(row.Source, row.Line, row.Count, header.Row.FilledWidth);
        }
    }

    public string PlaceOf(int column) => FileErrors.Place(row.Source, row.Line, column, header.Row[column]);

    /// <summary>The number in a column, or null for a gap. Anything else is refused as not being <paramref name="what"/>.</summary>
    public decimal? Amount(int column, string what = "an amount") =>
        NumberText.IsGap(row[column]) ? null : TryAmount(column) ?? throw FileErrors.Of($"{PlaceOf(column)}: {mark.Explain(row, column, what)}");

    public decimal? TryAmount(int column) =>
        mark.For(row, column) is not '\0' and var found
        && NumberText.TryParseExact(row[column], found, out var amount)
        && Math.Abs(amount) < Largest
            ? amount
            : null;

    /// <summary>The currency that a cell's own sign or its heading gives.</summary>
    public string? CurrencyAt(int column) =>
        column < 0 ? null : CurrencyUnits.Clearest(CurrencyUnits.Beside(Cells[column]), header.Headings[column].Currency);

    /// <summary>The column of the row's one number, which is its amount if the row is cash. Otherwise -1.</summary>
    public int LoneNumberColumn() =>
        header.Columns.Where(column => NumberText.IsNumber(Cells[column]) && column != header.AccountNumber).ToList() is [var only]
        && only != header.Price && !header.Headings[only].IsAboutResults
            ? only
            : -1;

    /// <summary>The amount of unsettled trades, which some exports put in a column of their own choosing.</summary>
    public decimal PendingAmount()
    {
        var numbers = Enumerable.Range(0, row.Count).Where(column => column > header.Symbol && NumberText.IsNumber(Cells[column]));
        return Amount(numbers.ToList() is [var only] ? only : header.Value) ?? 0;
    }

    private string FindSymbol()
    {
        var text = TradeWords.WithoutShort(Cells[header.Symbol]);
        text = text.Trim('-', '–', '—') is "" or "N/A" or "n/a" ? Isin : text;
        text = text.Length == 0 && header is { Symbol: < 0, Isin: < 0 } ? Description : text;
        return RowLabels.SymbolInName(text) is { } inner && CurrencyUnits.Named(inner) is null && !ContractText.HintsAtOption(text) ? inner : text;
    }

    /// <summary>A mistyped amount such as "12 sh" counts, so that its row is refused rather than passed over.</summary>
    private bool HoldsFigure(int column) =>
        header.IsAmount(column)
            ? Cells[column].Any(char.IsDigit) && Cells[column].Count(char.IsLetter) < 8 && !IsDate(Cells[column])
            : NumberText.IsNumber(Cells[column]);
}
