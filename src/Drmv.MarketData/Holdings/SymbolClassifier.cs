using Drmv.MarketData;
using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Holdings;

/// <summary>Tells what a row's symbol stands for. One of the portfolio's tickers is always that ticker.</summary>
internal sealed class SymbolClassifier(IReadOnlyCollection<string> tickers)
{
    private static readonly HashSet<string> Totals = CellText.Set(
        "total totals subtotal grandtotal accounttotal accountstotal positionstotal portfoliototal totalvalue totalaccountvalue "
        + "sum summe gesamt");

    private static readonly HashSet<string> CashNames = CellText.Set(
        "cash cashcashinvestments cashandcashinvestments cashandmoneymarket cashbalance cashequivalents cashandcashequivalents "
        + "cashcashequivalents cashsweep corecash availablecash uninvestedcash");

    private static readonly HashSet<string> Derivatives = CellText.Set(
        "opt option options equityandindexoptions fop fut future futures war warrant warrants cfd cfds bond bonds");

    private static readonly HashSet<string> AssetGroups = CellText.Set(
        "equities stocks etfs funds mutualfunds options bonds fixedincome cash positions holdings");

    private readonly ILookup<string, string> byKey = tickers.ToLookup(TickerSymbol.Key);

    public static bool IsTotal(string label) => label != "SUM" && Totals.Contains(CellText.Key(label));

    /// <summary>Whether a title heads a part of an account, rather than another account.</summary>
    public static bool IsAssetGroup(string title) => AssetGroups.Contains(CellText.Key(title));

    public static bool IsPending(string label) => CellText.Key(label) == "pendingactivity";

    /// <summary>Whether an asset class is one whose rows may bear a share's symbol without being that share.</summary>
    public static bool IsDerivative(string assetClass) => Derivatives.Contains(CellText.Key(assetClass));

    public static bool IsCash(string symbol, string description, string assetClass) =>
        CashNames.Contains(CellText.Key(symbol))
        || CashNames.Contains(CellText.Key(description))
        || CurrencyOf(symbol) is not null
        || symbol is [not '*', .., '*', '*']
        || (CellText.Key(assetClass) == "cash" && symbol.Length == 0);

    /// <summary>The currency of a symbol such as USD, $USD or "USD Cash". Only the main codes count alone, as NOK is also Nokia.</summary>
    public static string? CurrencyOf(string symbol) =>
        CellText.Key(symbol).Replace("cash", "", StringComparison.Ordinal) is { Length: 3 } code
        && (symbol.Length > 3 || code is "usd" or "eur" or "gbp" or "chf" or "jpy" or "cad" or "aud")
        && !symbol.AsSpan().ContainsAny('.', '-', '/')
            ? Currencies.Find(code)
            : null;

    /// <summary>American money-market funds have five letters, ending in XX.</summary>
    public static bool IsMoneyMarket(string symbol, string description, string assetClass) =>
        symbol.ToUpperInvariant() is [_, _, _, 'X', 'X']
        || CellText.Key(description).Contains("moneymarket", StringComparison.Ordinal)
        || CellText.Key(assetClass).Contains("moneymarket", StringComparison.Ordinal)
        || CashNames.Contains(CellText.Key(assetClass));

    /// <summary>The portfolio's spelling of the symbol, or null where it is not one of the tickers.</summary>
    public string? InPortfolio(string symbol)
    {
        var matches = byKey[TickerSymbol.Key(symbol.Trim('*'))];
        return matches.FirstOrDefault(ticker => ticker.Equals(symbol, StringComparison.OrdinalIgnoreCase)) ?? matches.FirstOrDefault();
    }
}
