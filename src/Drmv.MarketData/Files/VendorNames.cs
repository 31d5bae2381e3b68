using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Files;

/// <summary>Finds the ticker inside a name that a vendor made up. The series keeps the whole name, and answers to the ticker too.</summary>
internal static class VendorNames
{
    /// <summary>Exchanges, and the words that TradingView, MarketWatch and India's NSE put beside a ticker.</summary>
    private static readonly HashSet<string> Labels = CellText.Set(
        "AMEX ARCA NYSEARCA BATS CBOE OTC LSE XETR FWB EURONEXT SIX MIL BME TSX TSXV ASX HKEX TSE NSE BSE BINANCE COINBASE DLY EQ CSV");

    /// <param name="name">A file's name without its extension, or a heading.</param>
    /// <param name="isFileName">A heading has only the forms of Bloomberg and Google.</param>
    public static string? TickerIn(string name, bool isFileName)
    {
        if (!isFileName && !name.AsSpan().ContainsAny(' ', ':'))
        {
            return null;
        }

        // A browser numbers the second download of a name.
        name = name is [.. var first, '(', >= '1' and <= '9', ')'] ? first : name;
        var words = name.Split([' ', '_', ',', ':', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
        return words switch
        {
            [var ticker, .., "Equity" or "Index"] when words.Length <= 3 && CellText.LooksLikeTicker(ticker) => ticker,
            [var exchange, var ticker] when IsLabel(exchange) && name.Contains(':') => ticker,
            _ when !isFileName => null,
            [.., "STOCK" or "FUND" or "INDEX", { Length: 2 }, _, var ticker] => ticker,
            [var ticker, .. var rest] when rest.Length > 0 && Array.TrueForAll(rest, IsPadding) => ticker,
            _ => OnlyCapitals(words),
        };
    }

    /// <summary>The one word in capitals that is no label, with its class of shares if a letter follows.</summary>
    private static string? OnlyCapitals(string[] words)
    {
        var pieces = words.SelectMany(word => CellText.LooksLikeTicker(word) ? [word] : word.Split('-'));
        return pieces.Where(piece => CellText.LooksLikeTicker(piece) && !IsLabel(piece) && !IsInterval(piece) && piece.Any(char.IsAsciiLetter)).ToList() switch
        {
            [var ticker] => ticker,
            [{ Length: > 1 } company, { Length: 1 } shareClass] => $"{company}-{shareClass}",
            _ => null,
        };
    }

    private static bool IsLabel(string word) => Labels.Contains(word) || FileNames.NotTickers.Contains(word) || (word.Length == 3 && Currencies.Find(word) is not null && !Currencies.IsAlsoTicker(word));

    private static bool IsInterval(string word) => word is [>= '1' and <= '9', 'D' or 'W' or 'Y'];

    private static bool IsPadding(string word) => word.Split('-').All(piece =>
        piece.All(char.IsAsciiDigit) || FileNames.Padding.Contains(CellText.Key(piece)) || CellText.Key(piece).TrimEnd("0123456789".ToCharArray()) == "sheet");
}
