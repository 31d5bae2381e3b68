namespace Drmv.MarketData.Files.Cells;

/// <summary>Currency signs and codes.</summary>
internal static class Currencies
{
    private static readonly HashSet<string> Codes = CellText.Set(
        "USD EUR GBP JPY CHF CAD AUD NZD HKD SGD CNY CNH INR KRW TWD SEK NOK DKK ISK PLN CZK HUF RON TRY RUB UAH ILS ZAR BRL MXN ARS "
        + "CLP COP PEN IDR MYR THB PHP VND AED SAR QAR KWD EGP NGN KES PKR");

    /// <summary>The code for a sign or code, with pence as GBp. Null where the text is neither.</summary>
    public static string? Find(ReadOnlySpan<char> text) => text switch
    {
        "$" or "US$" or "$US" => "USD",
        "€" => "EUR",
        "£" or "￡" => "GBP",
        "p" or "GBp" or "GBX" or "GBx" or "gbx" or "pence" or "Pence" => "GBp",
        "ZAc" or "ZAC" or "ZAX" => "ZAc",
        "ILA" or "ILa" => "ILA",
        "¥" or "￥" or "円" => "JPY",
        "元" => "CNY",
        "₹" or "Rs" => "INR",
        "₩" or "원" => "KRW",
        "₽" => "RUB",
        "₺" => "TRY",
        "₪" => "ILS",
        "zł" => "PLN",
        "Kč" => "CZK",
        "Fr" => "CHF",
        "C$" or "CA$" => "CAD",
        "A$" or "AU$" => "AUD",
        "NZ$" => "NZD",
        "HK$" => "HKD",
        "S$" => "SGD",
        "R$" => "BRL",
        "kr" => "kr",
        { Length: 3 } => Codes.TryGetValue(text.ToString().ToUpperInvariant(), out var code) ? code : null,
        _ => null,
    };

    /// <summary>Whether a code is better known as a share: NOK is Nokia, and COP is ConocoPhillips.</summary>
    public static bool IsAlsoTicker(string code) => code.ToUpperInvariant() is "NOK" or "COP" or "PEN" or "CNH" or "SAR";

    /// <summary>Splits "Close (EUR)" or "Close in EUR" into the heading and its currency.</summary>
    public static (string Heading, string? Currency) SplitFrom(string heading)
    {
        if (heading is [_, .., ' ', 'i', 'n', ' ', _, _, _] && Find(heading.AsSpan()[^3..]) is { } code)
        {
            return (heading[..^7], code);
        }

        var open = heading.AsSpan().LastIndexOfAny('(', '[');
        return open > 0 && heading[^1] is ')' or ']' && Find(heading.AsSpan()[(open + 1)..^1].Trim()) is { } currency
            ? (heading[..open].TrimEnd(), currency)
            : (heading, null);
    }
}
