using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Files;

/// <summary>What a file's name says about its ticker.</summary>
internal static class FileNames
{
    private static readonly string[] Extensions = [".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls"];
    private static readonly char[] Joints = [' ', '-', '_'];

    /// <summary>Words that downloads put around a ticker.</summary>
    internal static readonly HashSet<string> Padding = CellText.Set(
        "historical history historicaldata historicalquotes data price prices quotes stock daily weekly adjusted "
        + "download export copy ohlc ohlcv");

    /// <summary>Capitals that stand beside a name without being its ticker.</summary>
    internal static readonly HashSet<string> NotTickers = CellText.Set("AB AG SA SE NV AS ASA PLC INC LTD ETF ADR US UK EU NYSE NASDAQ");

    /// <summary>Whether a file in a folder is one to read. Hidden files, a spreadsheet's lock files and notes are not.</summary>
    public static bool IsPriceFile(string path)
    {
        var name = Path.GetFileName(path);
        var stem = Stem(path);
        return stem.Length < name.Length
            && name is not (['.', ..] or ['~', '$', ..])
            && CellText.Key(stem) is not ("readme" or "license" or "licence" or "notes");
    }

    /// <summary>The name without its extensions. A ticker may have a dot of its own, as in VOD.L.csv.gz.</summary>
    public static string Stem(string path)
    {
        var name = Path.GetFileName(path);
        name = name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;
        var extension = Array.Find(Extensions, extension => name.EndsWith(extension, StringComparison.OrdinalIgnoreCase));
        return name.Length > extension?.Length ? name[..^extension.Length] : name;
    }

    /// <summary>The one ticker that a name stands for: VOO for yahoo-VOO, but BRK-B for BRK-B, and never just B.</summary>
    public static string Ticker(string stem)
    {
        var parts = stem.Split(Joints, StringSplitOptions.RemoveEmptyEntries);
        if (parts is [.. var before, var symbol, "us", "d" or "w"])
        {
            // Stooq writes spy_us_d, and brk-b_us_d for a class of shares.
            return (symbol.Length == 1 && before is [.., { Length: <= 4 } company] ? $"{company}-{symbol}" : symbol).ToUpperInvariant();
        }

        var first = Array.FindIndex(parts, part => !Padding.Contains(CellText.Key(part)));
        if (first < 0)
        {
            return stem;
        }

        var last = Array.FindLastIndex(parts, part => !Padding.Contains(CellText.Key(part)) && part is not ['(', .., ')']);
        var year = Array.FindIndex(parts, first + 1, StartsWithYear);
        last = Math.Max(first, year > 0 ? Math.Min(last, year - 1) : last);
        var core = Span(stem, parts, first, last);

        // Among words in lower case, one run of capitals is the ticker.
        var from = Array.FindIndex(parts, first, IsCapitals);
        var to = Array.FindLastIndex(parts, last, IsCapitals);
        if (from < 0 || from > to || core.Contains(' ') || !Array.TrueForAll(parts[from..to], IsCapitals))
        {
            return core;
        }

        var capitals = Span(stem, parts, from, to);
        return capitals.Length > 1 && !NotTickers.Contains(parts[from]) && Currencies.Find(capitals) is null ? capitals : core;
    }

    private static bool StartsWithYear(string part) => part is ['1', '9', _, _, ..] or ['2', '0', _, _, ..] && part.All(char.IsAsciiDigit);

    private static bool IsCapitals(string part) => CellText.LooksLikeTicker(part) && part.Any(char.IsAsciiLetter);

    /// <summary>The stretch of the name from one part to another, with the joints that it has.</summary>
    private static string Span(string stem, string[] parts, int first, int last)
    {
        var (start, end) = (0, 0);
        for (var i = 0; i <= last; i++)
        {
            var at = stem.IndexOf(parts[i], end, StringComparison.Ordinal);
            (start, end) = (i == first ? at : start, at + parts[i].Length);
        }

        return stem[start..end];
    }
}
