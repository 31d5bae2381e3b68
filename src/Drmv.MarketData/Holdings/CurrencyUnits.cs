using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Holdings;

/// <summary>Compares currencies, and converts between one and its hundredth. There are no exchange rates here.</summary>
internal static class CurrencyUnits
{
    private static readonly (string Major, string Minor)[] Hundredths = [("GBP", "GBp"), ("ZAR", "ZAc"), ("ILS", "ILA"), ("USD", "USX")];
    private static readonly HashSet<string> Dollars = CellText.Set("USD CAD AUD NZD HKD SGD TWD MXN ARS CLP COP");
    private static readonly HashSet<string> Crowns = CellText.Set("SEK NOK DKK ISK");

    private static readonly Dictionary<string, string> Names = (
        "usdollar:USD unitedstatesdollar:USD cdn:CAD canadiandollar:CAD australiandollar:AUD newzealanddollar:NZD hongkongdollar:HKD singaporedollar:SGD "
        + "euro:EUR pound:GBP sterling:GBP poundsterling:GBP poundssterling:GBP britishpound:GBP swissfranc:CHF yen:JPY japaneseyen:JPY swedishkrona:SEK "
        + "norwegiankrone:NOK danishkrone:DKK polishzloty:PLN chineseyuan:CNY indianrupee:INR mexicanpeso:MXN brazilianreal:BRL southafricanrand:ZAR")
        .Split(' ').ToDictionary(entry => entry[..^4], entry => entry[^3..]);

    /// <summary>The currency of a code, a sign or a name. $ stays as it is, since it serves many.</summary>
    public static string? Named(string text) => text == "$" ? text : Currencies.Find(text) ?? CellText.Key(text) switch
    {
        "pence" or "gbx" or "pencesterling" => "GBp",
        "zac" or "zax" => "ZAc",
        "ila" or "agorot" => "ILA",
        "usx" => "USX",
        var key => Names.GetValueOrDefault(key.TrimEnd('s')),
    };

    /// <summary>The currency that stands beside a number's digits.</summary>
    public static string? Beside(string number) =>
        !NumberText.TryParse(number, '.', out _, out var currency) && !NumberText.TryParse(number, ',', out _, out currency) ? null
        : currency == "USD" && !number.Contains("US", StringComparison.OrdinalIgnoreCase) ? "$"
        : currency;

    /// <summary>The first that names one currency for sure, or else the first shared sign.</summary>
    public static string? Clearest(params string?[] currencies) =>
        Array.Find(currencies, currency => currency is not null && !IsSharedSign(currency)) ?? Array.Find(currencies, currency => currency is not null);

    public static bool IsSharedSign(string? currency) => currency is "$" or "kr";

    public static string? Major(string? currency) => Array.Find(Hundredths, pair => pair.Minor == currency).Major ?? currency;

    public static bool IsMinor(string? currency) => Major(currency) != currency;

    /// <summary>The hundredth in which a currency's shares are commonly quoted.</summary>
    public static string? QuotedMinor(string? currency) => Major(currency) is var major and not "USD" ? Array.Find(Hundredths, pair => pair.Major == major).Minor : null;

    public static bool Differ(string? one, string? other) =>
        (Major(one), Major(other)) is ({ } first, { } second) && first != second && !Covers(first, second) && !Covers(second, first);

    /// <summary>The amount in another unit of its currency, or null for another currency. An unnamed one is taken to be the same.</summary>
    public static decimal? In(this CurrencyAmount money, string? unit) =>
        Differ(money.Currency, unit) ? null
        : money.Currency is null || unit is null || IsMinor(money.Currency) == IsMinor(unit) ? money.Amount
        : IsMinor(unit) ? money.Amount * 100
        : money.Amount / 100;

    public static CurrencyAmount InMajor(this CurrencyAmount money) => new(money.In(Major(money.Currency))!.Value, Major(money.Currency));

    /// <summary>The different currencies among these. A shared sign counts only where no code explains it.</summary>
    public static List<string> Distinct(IEnumerable<string?> currencies)
    {
        var all = currencies.Select(Major).OfType<string>().Distinct().ToList();
        return all.FindAll(currency => !all.Exists(other => Covers(currency, other)));
    }

    private static bool Covers(string sign, string code) => (sign == "$" && Dollars.Contains(code)) || (sign == "kr" && Crowns.Contains(code));
}
