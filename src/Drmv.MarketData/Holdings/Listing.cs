using System.Text.RegularExpressions;
using Drmv.MarketData.Holdings;

namespace Drmv.MarketData;

/// <summary>A symbol, parted from the prefix or suffix that names its exchange.</summary>
public sealed partial class Listing
{
    private static readonly Dictionary<char, string> Trading212Suffixes =
        new() { ['l'] = ".L", ['d'] = ".DE", ['p'] = ".PA", ['a'] = ".AS", ['e'] = ".MC", ['m'] = ".MI", ['s'] = ".SW" };

    private Listing(string symbol, Exchange? exchange) => (Symbol, Exchange) = (Separators().Replace(symbol.Trim('.', ' '), "-"), exchange);

    /// <summary>The symbol at its exchange, in capitals, with a hyphen before any share class: RCI-B for TSX:RCI.B.</summary>
    public string Symbol { get; }

    /// <summary>The usual currency of the exchange. Null where the symbol names no exchange that is known.</summary>
    public string? Currency => Exchange?.Currency;

    internal Exchange? Exchange { get; }

    /// <summary>What all spellings of the symbol share: BRKB for BRK-B, and 700 for Hong Kong's 0700.</summary>
    internal string Root => Symbol.Replace("-", "", StringComparison.Ordinal).TrimStart('0');

    /// <summary>Reads spellings such as BRK/B, RY.TO, NYSE:T, AAPL:xnas, VOD LN Equity and AAPL_US_EQ.</summary>
    public static Listing Of(string ticker)
    {
        ArgumentNullException.ThrowIfNull(ticker);
        var text = ticker.Trim('*', ' ', '$');
        text = Trading212().Replace(text, match => Trading212Suffixes[match.Value[0]]);
        text = ShareMarker().Replace(Bloomberg().Replace(text.ToUpperInvariant(), " US"), "");
        text = NamedClass().Replace(Preferred().Replace(text, "-P$1"), "-$1");
        if (Marked().Match(text) is { Success: true, Groups: var parts } && Exchange.Named(parts["exchange"].Value) is { } marked)
        {
            return new(parts["symbol"].Value, marked);
        }

        if (text.Split(':', StringSplitOptions.TrimEntries) is [{ Length: > 0 } left, { Length: > 0 } right])
        {
            // Short names of exchanges are also symbols, as in NYSE:T and T:CA.
            var (before, after) = (Exchange.Named(left), Exchange.Named(right));
            return after is not null && right.Length > 1 && (before is null || left.Length < 3 || right is "US" or ['X', _, _, _])
                ? new(left, after)
                : new(right, before ?? new(left, null));
        }

        // One letter after a hyphen or a space is a share class.
        var cut = text.AsSpan().LastIndexOfAny(".-_ ");
        var suffix = text[(cut + 1)..];
        return cut > 0 && (text[cut] == '.' || suffix.Length > 1) && suffix.All(char.IsLetter) && Exchange.Named(suffix) is { } exchange
            ? new(text[..cut], exchange)
            : new(text, null);
    }

    internal static bool IsIsin(string text) => Isin().IsMatch(text);

    [GeneratedRegex(@"[./_ '’\p{Pd}]+")]
    private static partial Regex Separators();

    [GeneratedRegex(@"( EQUITY|[_-]EQ)$")]
    private static partial Regex ShareMarker();

    [GeneratedRegex(@"(?<=[A-Z0-9])[ldpaems]_EQ$")]
    private static partial Regex Trading212();

    /// <summary>Bloomberg's American exchanges. UN alone marks a trust's units.</summary>
    [GeneratedRegex(@" (U[WQPAR]|UN(?= EQUITY))\b")]
    private static partial Regex Bloomberg();

    /// <summary>An exchange before the symbol, or after it in brackets or after @.</summary>
    [GeneratedRegex(@"^(?<exchange>US|HK|NYSE|NASDAQ|TSX|XETRA)[.:/ _-](?<symbol>\S+)$|^(?<exchange>S[HZ])\.?(?<symbol>\d{6})$"
        + @"|^(?<symbol>\S+?) ?[(\[@](?<exchange>[A-Z ]{2,})[)\]]?$")]
    private static partial Regex Marked();

    [GeneratedRegex(@"[ -]+CL(?:ASS)?[ .-]?([A-Z])$")]
    private static partial Regex NamedClass();

    [GeneratedRegex(@"(?:[./ -]PR[./ -]?|(?<=\w)\^)([A-Z])\b")]
    private static partial Regex Preferred();

    [GeneratedRegex(@"^[A-Z]{2}[A-Z0-9]{9}[0-9]$")]
    private static partial Regex Isin();
}
