namespace Drmv.MarketData.Files.Tables;

/// <summary>Tells what separates the cells of a text file.</summary>
internal static class Separators
{
    /// <summary>The comma comes last, as it also stands inside numbers, dates and prose.</summary>
    private const string Candidates = "\t;|,";

    private const int LinesToSample = 100;

    public static char Detect(ReadOnlySpan<char> start)
    {
        if (start.TrimStart("\uFEFF\"") is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var declared, ..] && Candidates.Contains(declared))
        {
            return declared;
        }

        var agreeing = new int[Candidates.Length];
        var lines = 0;
        var most = 0;
        for (var i = 0; i < agreeing.Length; i++)
        {
            agreeing[i] = LinesThatAgree(start, Candidates[i], out lines);
            most = Math.Max(most, agreeing[i]);
        }

        if (most * 4 < lines && LinesThatAgree(start, ' ', out _) > most * 2)
        {
            return ' ';
        }

        for (var i = 0; i < agreeing.Length; i++)
        {
            if (agreeing[i] > 0 && agreeing[i] * 10 >= most * 7)
            {
                return Candidates[i];
            }
        }

        return ',';
    }

    /// <summary>The size of the largest group of lines that the candidate splits into the same number of cells.</summary>
    private static int LinesThatAgree(ReadOnlySpan<char> text, char candidate, out int lines)
    {
        var linesByCount = new Dictionary<int, int>();
        var most = 0;
        lines = 0;
        foreach (var line in text.EnumerateLines())
        {
            if (line.IsWhiteSpace())
            {
                continue;
            }

            if (CountOutsideQuotes(line.Trim(' '), candidate) is > 0 and var count)
            {
                linesByCount.TryGetValue(count, out var before);
                linesByCount[count] = before + 1;
                most = Math.Max(most, before + 1);
            }

            if (++lines == LinesToSample)
            {
                break;
            }
        }

        return most;
    }

    private static int CountOutsideQuotes(ReadOnlySpan<char> line, char candidate)
    {
        if (candidate != ' ' && !line.Contains('"'))
        {
            return line.Count(candidate);
        }

        var (count, quoted, previous) = (0, false, '\0');
        foreach (var c in line)
        {
            quoted ^= c == '"';
            count += c == candidate && !quoted && !(c == ' ' && previous == ' ') ? 1 : 0;
            previous = c;
        }

        return count;
    }
}
