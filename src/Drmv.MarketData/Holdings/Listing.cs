using System.Text.RegularExpressions;
using Drmv.MarketData.Holdings;

namespace Drmv.MarketData;

/// <summary>A symbol, parted from the prefix or suffix that names its exchange.</summary>
public sealed partial class Listing
{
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
        text = text.EndsWith("l_EQ", StringComparison.Ordinal) ? $"{text[..^4]}.L" : text;
        text = Preferred().Replace(ShareMarker().Replace(text.ToUpperInvariant(), ""), "-P$1");
        if (text.Split(':', StringSplitOptions.TrimEntries) is [{ Length: > 0 } left, { Length: > 0 } right])
        {
            // Short names of exchanges are also symbols, as in NYSE:T and T:CA.
            var (before, after) = (Exchange.Named(left), Exchange.Named(right));
            return after is not null && right.Length > 1 && (before is null || left.Length < 3 || right is ['X', _, _, _])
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

    [GeneratedRegex(@"[./_ -]+")]
    private static partial Regex Separators();

    [GeneratedRegex(@"( EQUITY|[_-]EQ)$")]
    private static partial Regex ShareMarker();

    [GeneratedRegex(@"[./ -]PR[./ -]?([A-Z])\b")]
    private static partial Regex Preferred();

    [GeneratedRegex(@"^[A-Z]{2}[A-Z0-9]{9}[0-9]$")]
    private static partial Regex Isin();
}
