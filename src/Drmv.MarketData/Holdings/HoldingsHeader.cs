using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Holdings;

/// <summary>What the rows under a header are.</summary>
internal enum SectionKind
{
    Positions,
    Cash,

    /// <summary>Trades also have symbols and quantities, and some exports list them below the positions.</summary>
    Trades,

    /// <summary>Another part of a statement.</summary>
    Other,
}

/// <summary>A header row of a holdings file, which may have several. Each column is -1 where the row has none.</summary>
internal sealed class HoldingsHeader
{
    private static readonly string[] SymbolKeys =
        Keys("symbol ticker tickersymbol symbolticker symbolcusip stocksymbol securitysymbol tickers "
        + "symbols symbole simbolo kurzel instrument financialinstrument code stock security asset fund holding");

    private static readonly string[] QuantityKeys =
        Keys("quantity qty shares sharesheld numberofshares noofshares sharequantity quantityheld "
        + "units unitsheld position stuck stuckzahl anzahl quantite cantidad quantita quantidade aantal antal");

    private static readonly string[] ValueKeys = Keys("marketvalue mktval mktvalue currentvalue positionvalue totalvalue value "
        + "positionvalueinbase marktwert kurswert wert valeur valor waarde");

    private static readonly string[] PriceKeys = Keys("lastprice price shareprice currentprice markprice marketprice closeprice");
    private static readonly string[] CashKeys = Keys("endingcash cashbalance cash");
    private static readonly string[] NumberKeys = Keys("accountnumber accountno accountid clientaccountid account acct konto depot");
    private static readonly string[] NameKeys = Keys("accountname accountalias accountnickname accountnamenumber portfolio accounttype");
    private static readonly string[] DescriptionKeys = Keys("description securitydescription investmentname securityname name");
    private static readonly string[] ClassKeys = Keys("securitytype assettype assetclass assetcategory");
    private static readonly string[] CurrencyKeys = Keys("currency currencyprimary ccy wahrung");
    private static readonly string[] SideKeys = Keys("side longshort");
    private static readonly string[] DetailKeys = Keys("levelofdetail datadiscriminator");
    private static readonly string[] DayKeys = Keys("reportdate asofdate asof");
    private static readonly string[] TradeKeys = Keys("transactiontype transcode buysell settlementdate tradeprice tradeid");

    /// <summary>For each column, the keys of its heading and of the heading's parts outside and inside brackets.</summary>
    private readonly string[][] keys;

    private HoldingsHeader(TableRow row)
    {
        Row = row;
        keys = Array.ConvertAll(row.Cells, KeysOf);
        Symbol = Find(SymbolKeys);
        Quantity = Find(QuantityKeys);
        Value = Find(ValueKeys);
        Price = Find(PriceKeys);
        Cash = Find(CashKeys);
        AccountNumber = Find(NumberKeys);
        AccountName = Find(NameKeys);
        Description = Find(DescriptionKeys);
        AssetClass = Find(ClassKeys);
        Currency = Find(CurrencyKeys);
        Side = Find(SideKeys);
        Detail = Find(DetailKeys);
        Day = Find(DayKeys);
        Date = Find(["date"]);
    }

    public TableRow Row { get; }

    public SectionKind Section { get; private set; }

    public int Symbol { get; }

    public int Quantity { get; }

    public int Value { get; }

    public int Price { get; }

    public int Cash { get; }

    public int AccountNumber { get; }

    public int AccountName { get; }

    public int Description { get; }

    public int AssetClass { get; }

    public int Currency { get; }

    public int Side { get; }

    /// <summary>The column that tells a position's summary from its lots.</summary>
    public int Detail { get; }

    /// <summary>The column that says which day the row describes.</summary>
    public int Day { get; }

    /// <summary>A column of dates that could be those of lots, of trades or of snapshots.</summary>
    public int Date { get; }

    /// <summary>Whether the table is one part of a statement, whose rows start with the part's name and then Header, Data or Total.</summary>
    public bool IsInStatement => Row[1] == "Header";

    /// <summary>The header that the row is, if it is one.</summary>
    public static HoldingsHeader? From(TableRow row)
    {
        if (row.FilledWidth < 2 || Array.Exists(row.Cells, cell => NumberText.IsNumber(cell)))
        {
            return null;
        }

        var header = new HoldingsHeader(row);
        var hasPositions = header.Symbol >= 0 && (header.Quantity >= 0 || header.Value >= 0);
        var isTrades = header.Find(TradeKeys) >= 0 || (header.Find(["action"]) >= 0 && header.Value < 0);
        SectionKind? section = header.IsInStatement && !(hasPositions && CellText.Key(row[0]) is "openpositions" or "positions") ? SectionKind.Other
            : header.Symbol >= 0 && isTrades ? SectionKind.Trades
            : hasPositions ? SectionKind.Positions
            : header.Cash >= 0 && header.Symbol < 0 && (header.AccountNumber >= 0 || header.AccountName >= 0) ? SectionKind.Cash
            : null;
        header.Section = section ?? SectionKind.Other;
        return section is null ? null : header;
    }

    public bool IsAmount(int column) => Section == SectionKind.Cash ? column == Cash : column == Quantity || column == Value;

    /// <summary>Refuses a header on which a column that is read stands twice, as it does where tables are set side by side.</summary>
    public void CheckDistinct(string source)
    {
        foreach (var column in (int[])[Symbol, Quantity >= 0 ? Quantity : Value])
        {
            if (column >= 0 && keys.Count(other => other[0] == keys[column][0]) > 1)
            {
                throw FileErrors.At(source, Row.Line, $"{FileErrors.Quote(Row[column])} heads more than one column. Keep one of them.");
            }
        }
    }

    private static string[] Keys(string spaced) => spaced.Split(' ');

    /// <summary>"Qty (Quantity)" and "Value (USD)" go by their first parts, but "Value (%)" and "Value (Cost)" are something else.</summary>
    private static string[] KeysOf(string heading)
    {
        var whole = CellText.Key(heading);
        if (heading.Split('(', ')') is not [var outside, var inside, ""])
        {
            return Currencies.Find(heading.Split(' ', '_')[^1]) is not null && whole.Length > 3 ? [whole, whole[..^3]] : [whole];
        }

        var (first, second) = (CellText.Key(outside), CellText.Key(inside));
        var isRestated = second.Length == 0
            || Currencies.Find(inside) is not null
            || ((string[][])[SymbolKeys, QuantityKeys, ValueKeys]).Any(group => group.Contains(first) && group.Contains(second));
        return isRestated ? [whole, first] : [whole];
    }

    /// <summary>The column with the first of the keys that any column has.</summary>
    private int Find(string[] wanted) =>
        wanted.Select(key => Array.FindIndex(keys, column => column.Contains(key))).FirstOrDefault(column => column >= 0, -1);
}
