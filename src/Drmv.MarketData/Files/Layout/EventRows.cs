using System.Text.RegularExpressions;

namespace Drmv.MarketData.Files.Layout;

/// <summary>Knows the rows such as "0.25 Dividend" that Yahoo's page of prices has among them.</summary>
internal static partial class EventRows
{
    /// <summary>Whether the cell after a row's date names an event.</summary>
    public static bool IsEvent(ReadOnlySpan<char> cell) => cell is [_, .., >= 'A' and <= 'z'] && Event().IsMatch(cell);

    [GeneratedRegex(@"^[\d.,:/]+\s?(dividend|stock splits?|capital gains?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Event();
}
