using System.Text.RegularExpressions;
using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Holdings;

/// <summary>Knows the words that stand in a symbol's place for cash, totals and titles.</summary>
internal static partial class RowLabels
{
    private static readonly HashSet<string> Totals = CellText.Set(
        "total totals subtotal grandtotal accounttotal accountstotal positionstotal portfoliototal totalvalue totalaccountvalue accountvalue "
        + "netaccountvalue portfoliovalue totalportfoliovalue totalportfolio totalmarketvalue totalequity totalassets netliquidation "
        + "netliquidationvalue netassetvalue stockvalue sum summe gesamt gesamtwert totaal totale totalt summa razem итого 合計 合计");

    private static readonly HashSet<string> CashWords = CellText.Set(
        "cash bargeld barbestand guthaben kontostand verrechnungskonto liquiditat liquidites liquidita especes encaisse efectivo contant "
        + "contanten kontant kontanter kontosaldo barmittel cashbestand likvida likvider caixa dinheiro gotowka hotovost kateinen nakit денежные 現金 现金 "
        + "預り金 可用资金 예수금");

    /// <summary>Words that leave a label with one of the cash words meaning cash.</summary>
    private static readonly HashSet<string> CashQualifiers = CellText.Set(
        "and in on at to for of investments investment money market balance balances equivalents equivalent sweep vehicle core available "
        + "uninvested free settled fund funds ftx total account net ending closing current position holdings hand bank deposits brokerage "
        + "invest trade trading withdraw withdrawal alternatives credit value held your is amount solde saldo disponible disponibile medel средства");

    private static readonly HashSet<string> AssetGroups = CellText.Set(
        "equities stocks etfs funds mutualfunds options bonds fixedincome cash positions holdings balances summary");

    public static bool IsTotal(string label) => label != "SUM" && Totals.Contains(CellText.Key(Heading.Of(label).BareKey));

    /// <summary>Whether a label is like "Total equities" or "AAPL Total", which a fund's name can also be.</summary>
    public static bool MayBeSubtotal(string label) => Subtotal().IsMatch(label);

    /// <summary>Whether a title heads a part of an account, rather than another account.</summary>
    public static bool IsAssetGroup(string title) => AssetGroups.Contains(CellText.Key(title)) || TitleClues.NamesKind(title);

    public static bool IsPending(string label) => CellText.Key(label) == "pendingactivity";

    /// <summary>Whether a label has only words for cash and currencies, as "Cash &amp; Cash Investments" and "USD Cash" do.</summary>
    public static bool IsCashLabel(string label) =>
        WordsOf(label) is var words
        && words.Exists(CashWords.Contains)
        && words.TrueForAll(word => CashWords.Contains(word) || CashQualifiers.Contains(word) || CurrencyUnits.Named(word) is not null);

    public static bool IsCash(string symbol, string description) =>
        IsCashLabel(symbol) || IsCashLabel(description) || CurrencyOf(symbol.Length > 0 ? symbol : description) is not null || symbol is [not '*', .., '*', '*'];

    /// <summary>Whether an asset class is money itself.</summary>
    public static bool IsCashClass(string assetClass) => CellText.Key(assetClass) is "cash" or "currency" or "currencies" or "forex" or "fx";

    /// <summary>The currency of a label such as USD, "US Dollar" or "Cash (EUR)". Only the main codes count alone, as NOK is also Nokia.</summary>
    public static string? CurrencyOf(string label)
    {
        if (IsCashLabel(label))
        {
            return WordsOf(label).Select(word => label.Contains("GBp", StringComparison.Ordinal) ? "GBp" : CurrencyUnits.Named(word))
                .Concat(label.Where("£€¥".Contains).Select(sign => CurrencyUnits.Named($"{sign}")))
                .FirstOrDefault(currency => currency is not null);
        }

        // Plaid writes dollars as CUR:USD.
        var code = label.StartsWith("CUR:", StringComparison.Ordinal) ? label[4..] : label.Trim('$', '*');
        var isShare = code.Length < 3 || (code == label && code.Length <= 4 && (Currencies.IsAlsoTicker(code) || code is "EURO" or "USX" or "PHP" or "RON"));
        return isShare || code.AsSpan().ContainsAny('.', '-', '/') && !code.Contains(' ') ? null : CurrencyUnits.Named(code);
    }

    /// <summary>American money-market funds have five letters, ending in XX.</summary>
    public static bool IsMoneyMarket(string symbol, string description, string assetClass) =>
        symbol.ToUpperInvariant() is [_, _, _, 'X', 'X'] || Sweep().IsMatch(CellText.Key($"{symbol} {description} {assetClass}"));

    /// <summary>The symbol in a name such as "Apple Inc (AAPL)", but not the exchange in "AAPL (NASDAQ)".</summary>
    public static string? SymbolInName(string name) =>
        Bracketed().Match(name) is { Success: true, Groups: [_, { Value: var inner }] }
        && (inner.Length < 3 || name.Any(char.IsLower) || Listing.Of(name).Exchange is null) ? inner : null;

    private static List<string> WordsOf(string label) => [.. Words().Matches(AsOf().Replace(label, "")).Select(word => CellText.Key(word.Value))];

    [GeneratedRegex(@"\bas (of|at) .*", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex AsOf();

    [GeneratedRegex(@"(?i:cash)|[A-Z]{3}(?=CASH|Cash)|\p{Lu}?\p{Ll}+|\p{Lu}+|[\p{Lo}]+|\d+")]
    private static partial Regex Words();

    [GeneratedRegex(@"^(sub-?)?totals?[ :(]| (sub-?)?totals?:?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Subtotal();

    [GeneratedRegex("moneymarket|sweep|bankdeposit|insureddeposit|settlementfund|moneyaccount")]
    private static partial Regex Sweep();

    [GeneratedRegex(@". \(([A-Z][A-Z0-9.:/-]{0,15})\)$")]
    private static partial Regex Bracketed();
}
