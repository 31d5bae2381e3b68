using System.Globalization;
using System.Runtime.CompilerServices;

namespace Drmv.MarketData.Files.Cells;

/// <summary>Parses a number as people write it, given its decimal mark.</summary>
internal static class NumberText
{
    private const int Longest = 64;
    private const int ExactDigits = 15;
    private const string OtherThousandsMarks = " \u00A0\u202F\u2009'’";

    private static readonly HashSet<string> Gaps = new(
        "null|nan|na|n/a|n.a.|n/d|nd|none|nil|<na>|#n/a|#na|#n/a n/a|\\n|missing|k.a.|.|..".Split('|'), StringComparer.OrdinalIgnoreCase);

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Whether the cell says that there is no value.</summary>
    public static bool IsGap(ReadOnlySpan<char> cell) =>
        cell.TrimStart("$€£ ").Trim("-–—").IsEmpty || Gaps.GetAlternateLookup<ReadOnlySpan<char>>().Contains(cell);

    /// <summary>Whether the cell is a number under either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> cell) =>
        (cell.ContainsAnyInRange('0', '9') || cell.ContainsAnyInRange('０', '９'))
        && (TryParse(cell, '.', out _, out _) || TryParse(cell, ',', out _, out _));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<char> cell, char mark, out double value, out string? currency)
    {
        // Nearly every cell is a few digits and a mark. Both sides of this division are exact, so it rounds as double.Parse does.
        var (digits, markAt, plain) = (0L, -1, cell.Length is > 0 and <= ExactDigits);
        for (var i = 0; plain && i < cell.Length; i++)
        {
            if (char.IsAsciiDigit(cell[i]))
            {
                digits = (digits * 10) + (cell[i] - '0');
            }
            else
            {
                plain = cell[i] is '.' or ',' && markAt < 0 && i > 0;
                markAt = i;
            }
        }

        if (!plain)
        {
            return TryParseInFull(cell, mark, out value, out currency);
        }

        var isThousands = markAt >= 0 && cell[markAt] != mark;
        value = markAt < 0 || isThousands ? digits : digits / PowersOfTen[cell.Length - markAt - 1];
        currency = null;
        return !isThousands || (markAt <= 3 && cell.Length - markAt == 4 && cell[0] != '0');
    }

    /// <summary>The same, with no rounding, for money and quantities.</summary>
    public static bool TryParseExact(ReadOnlySpan<char> cell, char mark, out decimal value)
    {
        Span<char> plain = stackalloc char[Longest + 1];
        var length = MakePlain(cell, mark, plain, out _);
        return decimal.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    /// <summary>Parses a split as 4:1, 4/1 or 4-for-1, into the new shares for each old one.</summary>
    public static bool TryParseRatio(ReadOnlySpan<char> cell, out double ratio)
    {
        var rest = cell.TrimStart("0123456789.");
        var at = cell.Length - rest.Length;
        var oldAt = rest.IndexOfAnyInRange('0', '9');
        ratio = oldAt > 0 && rest[..oldAt].Trim(" -") is ":" or "/" or "for" or "For"
            && TryParse(cell[..at], '.', out var newShares, out _) && TryParse(rest[oldAt..], '.', out var oldShares, out _)
                ? newShares / oldShares
                : double.NaN;
        return ratio > 0 && double.IsFinite(ratio);
    }

    private static bool TryParseInFull(ReadOnlySpan<char> cell, char mark, out double value, out string? currency)
    {
        Span<char> plain = stackalloc char[Longest + 1];
        var length = MakePlain(cell, mark, plain, out currency);
        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    /// <summary>Writes the number with only a sign, a point and an exponent. Returns its length, or 0 where it is no number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int MakePlain(ReadOnlySpan<char> cell, char mark, Span<char> plain, out string? currency)
    {
        currency = null;
        if (cell.Length > Longest)
        {
            return 0;
        }

        Span<char> text = stackalloc char[cell.Length];
        var (first, end) = (-1, 0);
        for (var i = 0; i < cell.Length; i++)
        {
            text[i] = cell[i] is '−' or '–' ? '-' : CellText.Narrow(cell[i]);
            if (char.IsAsciiDigit(text[i]))
            {
                (first, end) = (first < 0 ? i : first, i + 1);
            }
        }

        if (first < 0)
        {
            return 0;
        }

        // The mark of .5 belongs to the number, but not that of Rs.5.
        first -= first > 0 && text[first - 1] == mark && (first == 1 || !char.IsLetter(text[first - 2])) ? 1 : 0;
        var negative = false;
        if (end - first < text.Length && !TryReadSurround(text[..first], text[end..], out negative, out currency))
        {
            return 0;
        }

        plain[0] = negative ? '-' : '+';
        var length = CopyDigits(text[first..end], mark, plain[1..]);
        return length == 0 ? 0 : length + 1;
    }

    /// <summary>Reads what stands around the digits: a sign or an accountant's brackets, and a currency.</summary>
    private static bool TryReadSurround(ReadOnlySpan<char> before, ReadOnlySpan<char> after, out bool negative, out string? currency)
    {
        const string Signs = "+-() \u00A0\u202F";
        var minuses = before.Count('-') + after.Count('-') + before.Count('(');
        negative = minuses > 0;
        var leading = before.Trim(Signs);
        var trailing = after.Trim(Signs);
        var sign = (leading.IsEmpty ? trailing : leading).TrimEnd('.');
        currency = Currencies.Find(sign);
        if (leading is "$" && !trailing.IsEmpty)
        {
            currency = Currencies.Find(trailing);
        }
        else if (!leading.IsEmpty && !trailing.IsEmpty)
        {
            return false;
        }

        return minuses <= 1 && before.Count('(') == after.Count(')') && (currency is not null || leading.Length + trailing.Length == 0);
    }

    /// <summary>Drops thousands marks, which must part the digits in threes, or in the Indian twos before a last three.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CopyDigits(ReadOnlySpan<char> number, char mark, Span<char> plain)
    {
        var (length, group, grouped, i) = (0, 0, false, 0);
        for (; i < number.Length && number[i] != mark && number[i] is not ('e' or 'E'); i++)
        {
            if (char.IsAsciiDigit(number[i]))
            {
                plain[length++] = number[i];
                group++;
                continue;
            }

            var isGroupWhole = grouped ? group == 3 || (group == 2 && number[i] == ',') : group is >= 1 and <= 3 && number[0] != '0';
            if (!isGroupWhole || !(number[i] is '.' or ',' || OtherThousandsMarks.Contains(number[i])))
            {
                return 0;
            }

            (group, grouped) = (0, true);
        }

        for (; i < number.Length; i++)
        {
            if (number[i] != mark && number[i] is not ((>= '0' and <= '9') or 'e' or 'E' or '+' or '-'))
            {
                return 0;
            }

            plain[length++] = number[i] == mark ? '.' : number[i];
        }

        return grouped && group != 3 ? 0 : length;
    }
}
