using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Holdings;

/// <summary>What a table's other columns hold, whatever their headings: trades, short sales, contracts and currencies.</summary>
internal sealed class ColumnClues
{
    /// <summary>The initials of buy and sell in English, German and the Romance languages.</summary>
    private static readonly string[] TradeLetters = ["bs", "kv", "av", "cv"];
    private static readonly HashSet<string> NotHeldWords = CellText.Set("closed cancelled canceled filled unvested expired watchlist watching");
    private static readonly HashSet<string> NoWords = CellText.Set("n no false");
    private static readonly HashSet<string> HeldWords = CellText.Set("long l buy bought cash margin flat none");

    private readonly HoldingsHeader header;

    /// <summary>The columns that may say what kind of row it is.</summary>
    private readonly int[] open;
    private readonly int[] directions;
    private readonly int[] letteredDirections;
    private readonly int[] sides;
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
        sides = [.. directions.Where(column => header.CellsOf(column).Any(cell => CellText.Key(cell) == "long"))];
        letteredRights = [.. open.Where(column => header.FilledCellsOf(column).All(IsRightLetter))];
        contractTerms = [.. open.Where(column => Head(column).IsAboutContracts)];
        currencies = [.. unplaced.Where(HoldsCurrencies)];
        SignOfTrades = unplaced.Select(SignOfTradesIn).FirstOrDefault(sign => sign is not null);
    }

    public string? SignOfTrades { get; }

    /// <summary>The column that marks the row as a short sale, or -1.</summary>
    public int ShortColumn(TableRow row) => header.Columns.FirstOrDefault(
        column => column == header.Symbol || column == header.Description ? TradeWords.EndsInShort(row[column])
            : column == header.AccountName ? Head(column).Is("accounttype") && TradeWords.IsShort(row[column])
            : directions.Contains(column) && MarksShort(column, row[column]),
        -1);

    /// <summary>Beside rows that are marked long, the column where this row has a word that is not known, or -1.</summary>
    public int UnknownSideColumn(TableRow row) =>
        sides.FirstOrDefault(column => CellText.Key(row[column]) is { Length: > 0 } key && !NumberText.IsGap(row[column]) && !HeldWords.Contains(key), -1);

    public bool HoldsOnlyPurchases(int column) => header.FilledCellsOf(column).All(TradeWords.IsPurchase);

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

        var isOption = (header.Quantity >= 0 && Head(header.Quantity).IsAboutContracts)
            || contractTerms.Any(column => !IsBlankOrZero(row[column]))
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

    private Heading Head(int column) => header.Headings[column];

    private bool MarksShort(int column, string cell) =>
        TradeWords.IsShort(cell)
        || (cell is "S" or "s" or "SH" or "Sh" or "sh" && letteredDirections.Contains(column))
        || (cell is "-1" && Head(column).IsAny(HeadingKeys.Side))
        || (Head(column).IsAny(HeadingKeys.Short) && !IsBlankOrZero(cell) && !NoWords.Contains(CellText.Key(cell)));

    private bool HoldsBoth(int column, string one, string other) => header.FilledCellsOf(column).Select(cell => CellText.Key(cell)).ToHashSet().SetEquals([one, other]);

    private string? SignOfTradesIn(int column)
    {
        var cells = header.FilledCellsOf(column).ToList();
        var isLettered = Array.Exists(TradeLetters, pair => HoldsBoth(column, pair[..1], pair[1..]))
            || (Head(column).IsAny(HeadingKeys.Side) && cells.Contains("B"));

        // A remark or a company's name may start with Buy.
        var words = cells.FindAll(cell => TradeWords.IsTrade(cell) && !(Head(column).IsAboutNotes && cell.Contains(' ')));
        var isProse = column == header.Description || Head(column).IsAboutNotes;
        var isOfLots = HoldsOnlyPurchases(column) && (header.IsPricedToday || Head(column).IsAboutPurchase);
        var isTrades = isLettered
            || (words.Count > 0 && !isOfLots && !cells.Exists(TradeWords.IsAdvice) && (!isProse || words.Count * 2 > header.CellsOf(column).Count()));
        return isTrades ? $"{header.NameOf(column)} holds {FileErrors.Few([.. (isLettered ? cells : words).Distinct().Select(cell => FileErrors.Quote(cell))])}"
            : header.Value < 0 && !Head(column).IsAboutResults && !Head(column).IsAboutPurchase && header.HoldsPayments(column)
                ? $"{header.NameOf(column)} holds what each row paid or received"
            : null;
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
