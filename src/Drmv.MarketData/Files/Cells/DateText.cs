using System.Globalization;

namespace Drmv.MarketData.Files.Cells;

/// <summary>A date as written, before its column shows whether the day or the month comes first.</summary>
/// <param name="DayFirst">The reading with the day first, with the time of day as written; null where that is no date.</param>
/// <param name="MonthFirst">The reading with the month first. Both are the same where the spelling leaves no choice.</param>
/// <param name="NeedsOrder">Whether the day and the month are both numbers that stand before the year.</param>
/// <param name="HasShortYear">Whether the year has two digits.</param>
internal readonly record struct DateText(DateTime? DayFirst, DateTime? MonthFirst, bool NeedsOrder = false, bool HasShortYear = false)
{
    private const int Longest = 80;

    public bool IsDate => DayFirst is not null || MonthFirst is not null;

    /// <summary>
    /// Parses a date that is one in any column. A zone is passed over: the clock as written is the nearest to the exchange's.
    /// </summary>
    public static DateText Parse(ReadOnlySpan<char> cell)
    {
        if (cell.Length is < 6 or > Longest)
        {
            return default;
        }

        if (cell is [_, _, _, _, '-', _, _, '-', _, _])
        {
            return Fixed(Make(Number(cell[..4]), Number(cell[5..7]), Number(cell[8..]), default));
        }

        var colon = cell.IndexOf(':');
        if (colon < 0)
        {
            // Most cells that are tried as dates are prices.
            return cell.Contains('.') && NumberText.TryParse(cell, '.', out _, out _) ? default : ParseDay(cell, default);
        }

        var clockAt = cell[..colon].TrimEnd("0123456789").Length;
        if (!TryParseClock(cell[clockAt..], out var time))
        {
            return default;
        }

        // Unix and Java put the year after the time.
        var day = ParseDay(cell[..clockAt].TrimEnd('T'), time);
        return day.IsDate || cell is not [.., ' ', _, _, _, _] ? day : ParseDay(string.Concat(cell[..clockAt], cell[^4..]), time);
    }

    /// <summary>Parses a spreadsheet's serial number or a Unix time, which are dates only in a column known to hold them.</summary>
    public static DateText ParseCount(ReadOnlySpan<char> cell)
    {
        if (!NumberText.TryParse(cell, cell.Contains(',') ? ',' : '.', out var count, out var currency) || currency is not null)
        {
            return default;
        }

        return Fixed(count switch
        {
            >= 10_000 and < 73_000 => DateTime.FromOADate(count),
            >= 1.8e7 and < 2.2e7 when count % 1 == 0 => Make((int)count / 10_000, (int)count / 100 % 100, (int)count % 100, default),
            >= 1e8 and < 4e9 => DateTime.UnixEpoch.AddSeconds(count),
            >= 1e11 and < 4e12 => DateTime.UnixEpoch.AddMilliseconds(count),
            _ => null,
        });
    }

    private static DateText Fixed(DateTime? date) => new(date, date);

    private static DateText ParseDay(ReadOnlySpan<char> text, TimeSpan time)
    {
        Span<int> numbers = stackalloc int[3];
        Span<int> lengths = stackalloc int[3];
        var (count, month) = (0, 0);
        for (int i = 0, start = 0; i < text.Length; start = i)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                while (i < text.Length && char.IsAsciiDigit(text[i]))
                {
                    i++;
                }

                if (count == 3)
                {
                    return default;
                }

                (numbers[count], lengths[count]) = (Number(text[start..i]), i - start);
                count++;
            }
            else if (char.IsLetter(text[i]))
            {
                while (i < text.Length && char.IsLetter(text[i]))
                {
                    i++;
                }

                // A weekday comes before the month, and "mar" is Tuesday as well as March.
                var word = CellText.Key(text[start..i]);
                if (DateNames.Month(word) is > 0 and var named)
                {
                    month = named;
                }
                else if (!DateNames.IsFiller(word))
                {
                    return default;
                }
            }
            else if (!char.IsWhiteSpace(text[i++]) && text[start] is not ('-' or '/' or '.' or ',' or '\'' or '_'))
            {
                return default;
            }
        }

        // Commas between three groups of digits are those of a number, or of cells that were not split.
        return count == 3 && text.TrimEnd(", ").LastIndexOf(',') > text.IndexOfAnyInRange('0', '9')
            ? default
            : Arrange(numbers[..count], lengths[..count], month, time);
    }

    private static DateText Arrange(ReadOnlySpan<int> n, ReadOnlySpan<int> lengths, int month, TimeSpan time)
    {
        var year = lengths is [.., 2] ? n[^1] + (n[^1] < 50 ? 2000 : 1900) : n.IsEmpty ? 0 : n[^1];
        return lengths switch
        {
            [8] when month == 0 => Fixed(Make(n[0] / 10_000, n[0] / 100 % 100, n[0] % 100, time)),
            [4, <= 2, <= 2] when month == 0 => Fixed(Make(n[0], n[1], n[2], time)),
            [<= 2, <= 2, 2 or 4] when month == 0 =>
                new DateText(Make(year, n[1], n[0], time), Make(year, n[0], n[1], time), NeedsOrder: true, lengths[2] == 2),
            [4, <= 2] when month > 0 => Fixed(Make(n[0], month, n[1], time)),
            [<= 2, 2 or 4] when month > 0 => Fixed(Make(year, month, n[0], time)) with { HasShortYear = lengths[1] == 2 },
            _ => default,
        };
    }

    private static bool TryParseClock(ReadOnlySpan<char> text, out TimeSpan time)
    {
        var colon = text.IndexOf(':');
        var hour = Number(text[..colon]);
        var minute = text.Length >= colon + 3 ? Number(text.Slice(colon + 1, 2)) : -1;
        var suffix = text.TrimStart("0123456789:.").TrimStart();
        if (suffix is ['a' or 'A' or 'p' or 'P', 'm' or 'M', ..] && hour is >= 1 and <= 12)
        {
            hour = (hour % 12) + (suffix[0] is 'p' or 'P' ? 12 : 0);
        }

        var isClock = hour is >= 0 and < 24 && minute is >= 0 and < 60 && !suffix.ContainsAny(',', ';', '\t');
        time = isClock ? new TimeSpan(hour, minute, 0) : default;
        return isClock;
    }

    private static int Number(ReadOnlySpan<char> digits) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1;

    private static DateTime? Make(int year, int month, int day, TimeSpan time) =>
        year is >= 1800 and < 2200 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day) + time
            : null;
}
