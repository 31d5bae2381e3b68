using System.Text.RegularExpressions;
using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Holdings;

/// <summary>What a table's other columns hold, whatever their headings: trades, short sales, contracts and currencies.</summary>
internal sealed partial class ColumnClues
{
    private static readonly HashSet<string> ShortWords = CellText.Set("short shrt sht shortposition shortsale soldshort shortstock leerverkauf court corto");
    private static readonly HashSet<string> NotHeldWords = CellText.Set("closed cancelled canceled filled unvested expired watchlist watching");
    private static readonly HashSet<string> NoWords = CellText.Set("n no false");

    private readonly HoldingsHeader header;

    /// <summary>The columns that may say what kind of row it is.</summary>
    private readonly int[] open;
    private readonly int[] directions;
    private readonly int[] letteredDirections;
    private readonly int[] letteredRights;
    private readonly int[] contractTerms;
    private readonly int[] currencies;

    public ColumnClues(HoldingsHeader header)
    {
        this.header = header;
        int[] placed = [header.Symbol, header.Isin, header.Quantity, header.Value, header.Price, header.AccountNumber, header.AccountName, header.Exchange];
        var unplaced = header.Columns.Except(placed).Skip(header.IsInStatement ? 2 : 0).Where(column => !Head(column).IsAboutOpinions).ToList();
        open = [.. unplaced.Where(column => !Head(column).IsAboutNotes || header.CellsOf(column).All(cell => !cell.Contains(' ')))];
        directions = [.. open.Where(column => column != header.Description && !Head(column).IsAboutPeriods)];
        letteredDirections = [.. directions.Where(column => Head(column).IsAny(HeadingKeys.Side) || HoldsBoth(column, "l", "s"))];
        letteredRights = [.. open.Where(column => header.FilledCellsOf(column).All(IsRightLetter))];
        contractTerms = [.. open.Where(column => Head(column).IsAboutContracts)];
        currencies = [.. unplaced.Where(HoldsCurrencies)];
        SignOfTrades = unplaced.Select(SignOfTradesIn).FirstOrDefault(sign => sign is not null);
    }

    public string? SignOfTrades { get; }

    /// <summary>The column that marks the row as a short sale, or -1.</summary>
    public int ShortColumn(TableRow row) => directions.FirstOrDefault(
        column => CellText.Key(row[column]) is var key
            && (ShortWords.Contains(key)
                || (key is "s" or "sh" && letteredDirections.Contains(column))
                || (Head(column).IsAny(HeadingKeys.Short) && !IsBlankOrZero(row[column]) && !NoWords.Contains(key))),
        -1);

    /// <summary>The column that marks the row as something not held today, or -1.</summary>
    public int NotHeldColumn(TableRow row) =>
        directions.FirstOrDefault(column => NotHeldWords.Contains(CellText.Key(row[column])) && !Head(column).Mentions("market", "fund"), -1);

    /// <summary>The kind of contract that the row is for sure, if it is one.</summary>
    public string? Contract(TableRow row)
    {
        if (open.FirstOrDefault(column => ContractText.IsKind(row[column]), -1) is >= 0 and var kind)
        {
            return row[kind];
        }

        var isOption = contractTerms.Any(column => !IsBlankOrZero(row[column]))
            || open.Any(column => ContractText.DescribesOption(row[column]))
            || open.Any(column => IsRightLetter(row[column]) && Head(column).IsAny(HeadingKeys.Right))
            || open.Any(column => Head(column).IsAny(HeadingKeys.Multiplier) && NumberText.TryParse(row[column], '.', out var size, out _) && size > 1);
        return isOption ? "option" : null;
    }

    /// <summary>The column whose cell could mean a call or a put, and could mean something else, or -1.</summary>
    public int OptionHintColumn(TableRow row) => open.FirstOrDefault(
        column => ContractText.HintsAtOption(row[column])
            || (IsRightLetter(row[column]) && letteredRights.Contains(column) && header.FilledCellsOf(column).Count() < header.CellsOf(column).Count()),
        -1);

    /// <summary>The currency in which the row's asset trades.</summary>
    public string? TradingCurrency(TableRow row) => CurrencyIn(row, IsOfPrice) ?? CurrencyIn(row, column => !IsOfValue(column));

    /// <summary>The currency that a column gives for the amount in another.</summary>
    public string? CurrencyOfValue(TableRow row, int amount) =>
        CurrencyIn(row, column => column == amount - 1 && header.Row[amount].Length == 0)
        ?? (amount == header.LocalValue ? null : CurrencyIn(row, IsOfValue));

    public bool IsCurrencyColumn(int column) => currencies.Contains(column);

    public static bool IsBlankOrZero(string cell) => NumberText.IsGap(cell) || (cell.Contains('0') && cell.AsSpan().Trim("$€£%0., ").IsEmpty);

    private static bool IsRightLetter(string cell) => cell is "C" or "P" or "c" or "p" or "CE" or "PE";

    [GeneratedRegex(@"^((you|market|limit|stop|trade|stock|order)[ _:-]+)*(buy|sell|bought|sold|bot|sld|sale|bto|stc|sto|btc(?=$)|kauf|verkauf|achat|vente|koop|"
        + @"aankoop|verkoop|compra|venta|venda|acquisto|vendita|köp|köpt|sälj|sålt|kjøp|salg|køb|kupno|sprzedaż|redemption|disposal)($|[ _:-])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TradeWord();

    [GeneratedRegex(@"^(hold|neutral|(strong|moderate) ?(buy|sell)|(out|under) ?perform|(over|under) ?weight)$|^buy (and|&) hold",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Advice();

    private Heading Head(int column) => header.Headings[column];

    private bool HoldsBoth(int column, string one, string other) => header.FilledCellsOf(column).Select(cell => CellText.Key(cell)).ToHashSet().SetEquals([one, other]);

    private string? SignOfTradesIn(int column)
    {
        var cells = header.FilledCellsOf(column).ToList();
        var isLettered = HoldsBoth(column, "b", "s") || (Head(column).IsAny(HeadingKeys.Side) && cells.Contains("B"));

        // BTC and STO are also a coin and an exchange, and a remark or a company's name may start with Buy.
        var words = cells.FindAll(cell => TradeWord().IsMatch(cell) && cell is not ("BTC" or "STO") && !ShortWords.Contains(CellText.Key(cell)));
        words.RemoveAll(cell => Head(column).IsAboutNotes && cell.Contains(' '));
        var isProse = column == header.Description || Head(column).IsAboutNotes;
        var isOfPurchases = Head(column).IsAboutPurchase && words.Distinct().Count() == 1;
        var isTrades = isLettered
            || (words.Count > 0 && !isOfPurchases && !cells.Exists(Advice().IsMatch) && (!isProse || words.Count * 2 > header.CellsOf(column).Count()));
        return isTrades ? $"{header.NameOf(column)} holds {FileErrors.Few([.. (isLettered ? cells : words).Distinct().Select(cell => FileErrors.Quote(cell))])}" : null;
    }

    private bool HoldsCurrencies(int column) =>
        column == header.Currency
        || (column != header.Description && !Head(column).IsAboutPurchase && !Head(column).IsAboutResults && !Head(column).Mentions("underlying", "exposure")
            && header.FilledCellsOf(column).ToList() is { Count: > 0 } cells
            && cells.Count(cell => cell != "p" && CurrencyUnits.Named(cell) is not null) * 2 > cells.Count);

    private bool IsOfPrice(int column) =>
        Head(column).Mentions("price", "local", "lokal", "trading", "quote", "listing", "instrument") || Head(column).IsAny(HeadingKeys.Price);

    private bool IsOfValue(int column) => !IsOfPrice(column) && Head(column).Mentions("value", "base", "account", "report", "portfolio");

    /// <summary>A code that is not known here is still not the prices' currency.</summary>
    private string? CurrencyIn(TableRow row, Func<int, bool> fits) =>
        currencies.Where(fits).OrderBy(column => column != header.Currency).Select(column => row[column])
            .Select(cell => CurrencyUnits.Named(cell) ?? (cell.Length == 3 && cell.All(char.IsAsciiLetterUpper) ? cell : null))
            .FirstOrDefault(currency => currency is not null);
}
