using System.Globalization;

namespace Drmv.MarketData.Files;

/// <summary>Builds the error messages of the file readers.</summary>
internal static class FileErrors
{
    private const int LongestQuote = 60;

    public static MarketDataException Of(string message) => new(MarketDataFault.BadData, message);

    public static MarketDataException At(string source, int line, string problem) => Of($"{Place(source, line)}: {problem}");

    /// <summary>A row with too few or too many cells, any of which could have slipped into the wrong column.</summary>
    public static MarketDataException Ragged(string source, int line, int cells, int headings) =>
        At(source, line, string.Create(CultureInfo.InvariantCulture, $"the header has {headings} columns, but the row has {cells}. ")
            + (cells < headings
                ? "The file may be cut off: complete the row, with empty cells for gaps, or remove it."
                : "Put quotes around numbers that hold the separator, and give every column a heading."));

    public static string Place(string source, int line) => string.Create(CultureInfo.InvariantCulture, $"{source}, line {line}");

    public static string Place(string source, int line, int column, string heading) =>
        string.Create(CultureInfo.InvariantCulture, $"{source}, line {line}, column {column + 1}")
        + (heading.Length > 0 ? $" ({heading})" : "");

    /// <summary>Quotes a file's text, cut short and without the control characters that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text[..Math.Min(text.Length, LongestQuote)].ToArray().Select(c => char.IsControl(c) ? ' ' : c).ToArray();
        return $"'{new string(shown)}{(text.Length > LongestQuote ? "..." : "")}'";
    }

    /// <summary>The first few names, and a count of the rest.</summary>
    public static string Few(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(3))
        + (names.Count > 3 ? string.Create(CultureInfo.InvariantCulture, $" and {names.Count - 3} more") : "");
}
