using Drmv.MarketData.Reference;

namespace Drmv.MarketData;

/// <summary>Which tickers were in an index on each day.</summary>
public sealed class IndexMembership
{
    private readonly Dictionary<string, Member> members = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>A membership from values.</summary>
    /// <param name="spells">Each from its first day in to its first day out, which is null for a present member. A ticker may have several.</param>
    /// <param name="source">Where they are from, for people to read.</param>
    public IndexMembership(IEnumerable<(string Ticker, DateOnly Start, DateOnly? End)> spells, string source)
    {
        ArgumentNullException.ThrowIfNull(spells);
        ArgumentNullException.ThrowIfNull(source);
        Source = source;
        foreach (var (ticker, start, end) in spells)
        {
            if (string.IsNullOrWhiteSpace(ticker) || end < start)
            {
                throw new ArgumentException($"Each spell needs a ticker, and must not end before it starts: see '{ticker}' from {start:O}.", nameof(spells));
            }

            var key = KeyOf(ticker);
            members.TryAdd(key, new Member(ticker, []));
            members[key].Spells.Add((start, end));
        }
    }

    /// <summary>Where the members are from, for people to read.</summary>
    public string Source { get; }

    /// <summary>Reads rows of a ticker, its first day in the index, and its first day out, which is blank for a present member.</summary>
    /// <param name="path">A CSV, TSV, TXT, gzip or xlsx file.</param>
    /// <exception cref="MarketDataException">The file cannot be read for sure. The message names the place and the fix.</exception>
    public static IndexMembership Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new(MembersFile.Read(path), path);
    }

    /// <summary>Whether a ticker was a member on a day. BRK.B, BRK-B and BRKB are one ticker.</summary>
    public bool Contains(string ticker, DateOnly date) =>
        (members.TryGetValue(ticker, out var member) || members.TryGetValue(KeyOf(ticker), out member)) && member.IsIn(date);

    /// <summary>The members on a day, each once, as the source first spells them.</summary>
    public IReadOnlyList<string> On(DateOnly date) => [.. members.Values.Where(member => member.IsIn(date)).Select(member => member.Ticker)];

    private static string KeyOf(string ticker) =>
        TickerSymbol.Key(ticker) is var key && key is [.. var root, '-', 'A' or 'B' or 'C'] ? root + key[^1] : key;

    private sealed record Member(string Ticker, List<(DateOnly Start, DateOnly? End)> Spells)
    {
        public bool IsIn(DateOnly date)
        {
            foreach (var (start, end) in Spells)
            {
                if (date >= start && (end is null || date < end))
                {
                    return true;
                }
            }

            return false;
        }
    }
}
