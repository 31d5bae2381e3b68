using System.Text.RegularExpressions;
using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Holdings;

/// <summary>Knows the words for purchases, sales and short positions, in the languages that exports commonly have.</summary>
internal static partial class TradeWords
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const string Start = "^((you|market|limit|stop|trade|stock|order)[ _:-]+)*(";
    private const string End = ")($|[ _:-])";

    public static bool IsPurchase(string cell) => Purchase().IsMatch(cell) && !IsSale(cell);

    /// <summary>BTC and STO are also a coin and an exchange, and a button may offer both sides.</summary>
    public static bool IsTrade(string cell) =>
        (Purchase().IsMatch(cell) || IsSale(cell)) && cell is not ("BTC" or "STO") && !IsShort(cell) && CellText.Key(cell) is not ("buysell" or "sellbuy");

    public static bool IsShort(string cell) => Short().IsMatch(CellText.Key(cell));

    /// <summary>Whether a name ends in a mark such as "(short)". A fund's name may have the word anywhere else.</summary>
    public static bool EndsInShort(string name) => ShortMark().IsMatch(name);

    public static string WithoutShort(string name) => ShortMark().Replace(name, "");

    public static bool IsAdvice(string cell) => Advice().IsMatch(cell);

    private static bool IsSale(string cell) => Sale().IsMatch(cell);

    [GeneratedRegex(Start + "buy|bought|bot|bto|btc(?=$)|kauf|achat|koop|aankoop|compra|acquisto|köp|köpt|kjøp|kjøpt|køb|købt|kupno|nákup|osto|alış|покупка|매수"
        + End + "|^(現物|株式|证券)?[買买][付入い]?$", AnyCase)]
    private static partial Regex Purchase();

    [GeneratedRegex(Start + "sell|sold|sld|sale|stc|sto|verkauf|vente|verkoop|venta|venda|vendita|sälj|sålt|salg|solgt|sprzedaż|prodej|myynti|satış|продажа|매도"
        + "|redemption|redeemed|disposal|disposed|disposition|liquidation|withdrawal|(transfer(red)?|deliver(y|ed)?)[ _-]?out" + End + "|^(現物|株式|证券)?[売卖賣][付却出り]?$", AnyCase)]
    private static partial Regex Sale();

    [GeneratedRegex("^((sold|sell)?(shorts?|shorted|shrt|sht)(positions?|sales?|sell|sold|stocks?|equity|equities)?|leer(verkauf|position)?|courte?|cort[oa]|kort|vendeur"
        + "|vendid[oa]|(vente)?adecouvert|scoperto|krotka|шорт|売建|空头)$")]
    private static partial Regex Short();

    [GeneratedRegex(@"( [-–] short| ?[(\[]short[)\]])$", AnyCase)]
    private static partial Regex ShortMark();

    [GeneratedRegex(@"^(hold|neutral|(strong|moderate) ?(buy|sell)|(out|under) ?perform|(over|under) ?weight)$|^buy (and|&) hold", AnyCase)]
    private static partial Regex Advice();
}
