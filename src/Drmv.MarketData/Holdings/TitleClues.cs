using System.Text.RegularExpressions;
using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Holdings;

/// <summary>What the titles above a row say about it, as "Options", "Short positions" and "All amounts in CAD" do.</summary>
internal readonly partial record struct TitleClues(string? Contract, bool IsShort, string? Currency)
{
    /// <summary>The clues below one more title. A currency holds until another is named.</summary>
    public TitleClues Below(string title)
    {
        var currencies = Code().Matches(title).Select(code => Currencies.IsAlsoTicker(code.Value) ? null : Currencies.Find(code.Value)).OfType<string>();
        var kind = Filler().Replace(title, "");
        return new(
            ContractText.IsKind(kind) ? kind.Trim(' ', ':').ToLowerInvariant() : null,
            TradeWords.IsShort(kind),
            currencies.Distinct().ToList() is [var only] ? only : Currency);
    }

    /// <summary>Whether a title heads one kind of position, or ends such a part.</summary>
    public static bool NamesKind(string title) =>
        default(TitleClues).Below(title) is { Contract: not null } or { IsShort: true } || CellText.Key(Filler().Replace(title, "")) == "long";

    [GeneratedRegex(@"\b[A-Z]{3}\b")]
    private static partial Regex Code();

    [GeneratedRegex(@"\b(my|open|positions?|holdings|summary)\b|\(\d+\)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Filler();
}
