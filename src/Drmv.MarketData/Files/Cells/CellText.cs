using System.Text;

namespace Drmv.MarketData.Files.Cells;

/// <summary>Puts headings and tickers in the forms by which they are compared.</summary>
internal static class CellText
{
    private const string Accented = "àáâãäåąçćčèéêëęěìíîïıłñńòóôõöøřśšşùúûüýźżž";
    private const string Unaccented = "aaaaaaaccceeeeeeiiiiilnnoooooorsssuuuuyzzz";

    /// <summary>
    /// A cell as a name: one line, ordinary spaces and letters, and no apostrophe or ="…" that only told a spreadsheet it was text.
    /// </summary>
    public static string Clean(ReadOnlySpan<char> cell)
    {
        if (!cell.ContainsAnyExceptInRange('(', '~'))
        {
            return cell.ToString();
        }

        var text = new StringBuilder(cell.Length);
        cell = cell is ['=', '"', .., '"'] ? cell[1..].Trim('"') : cell;
        foreach (var c in cell is ['\'', .. var rest] ? rest.TrimEnd('\'') : cell)
        {
            text.Append(char.IsWhiteSpace(c) || char.IsControl(c) ? ' ' : Narrow(c));
        }

        return text.Replace("\"\"", "\"").ToString().Trim();
    }

    /// <summary>Only the letters and digits, in lower case and unaccented, so that Adj. Close and adj_close are one heading.</summary>
    public static string Key(ReadOnlySpan<char> heading)
    {
        var key = new StringBuilder(heading.Length);
        foreach (var c in heading)
        {
            var lower = char.ToLowerInvariant(Narrow(c));
            if (char.IsLetterOrDigit(lower) || lower == '%')
            {
                key.Append(lower > 'z' && Accented.IndexOf(lower) is >= 0 and var at ? Unaccented[at] : lower);
            }
        }

        return key.ToString();
    }

    /// <summary>One spelling for BRK.B, BRK-B, BRK/B, BRK B and brk_b.</summary>
    public static string TickerKey(string ticker) =>
        ticker.Trim().ToUpperInvariant().Replace('.', '-').Replace('/', '-').Replace(' ', '-').Replace('_', '-');

    /// <summary>Whether text is written as tickers are: short, in capitals, with no spaces.</summary>
    public static bool LooksLikeTicker(string text) =>
        text.Length is > 0 and <= 16
        && text.Any(char.IsAsciiLetterOrDigit)
        && text.All(c => char.IsAsciiLetterUpper(c) || char.IsAsciiDigit(c) || ".-^=/:&_".Contains(c));

    /// <summary>The ordinary form of a full-width character.</summary>
    public static char Narrow(char c) => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c;

    public static HashSet<string> Set(string spaced) => new(spaced.Split(' '), StringComparer.Ordinal);
}
