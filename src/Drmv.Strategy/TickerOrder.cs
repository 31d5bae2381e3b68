namespace Drmv.Strategy;

/// <summary>A window's tickers as given, and in the one order in which every model reads them.</summary>
internal sealed class TickerOrder
{
    /// <summary>A replay has the same tickers for weeks on end, and keeps each week's, so they are sorted and stored once.</summary>
    private static TickerOrder? _last;

    private readonly string[] _given;

    private TickerOrder(string[] given)
    {
        (_given, Given) = (given, Array.AsReadOnly(given));
        (Sorted, Places) = (given, [.. Enumerable.Range(0, given.Length)]);
        if (!IsAscending(given))
        {
            Sorted = [.. given];
            Array.Sort(Sorted, Places, StringComparer.OrdinalIgnoreCase);
            HasRepeats = !IsAscending(Sorted);
        }
    }

    public IReadOnlyList<string> Given { get; }

    public string[] Sorted { get; }

    /// <summary>Where each of <see cref="Sorted"/> stands in <see cref="Given"/>.</summary>
    public int[] Places { get; }

    public bool HasRepeats { get; }

    public static TickerOrder Of(string[] tickers) => _last is { } last && last._given.AsSpan().SequenceEqual(tickers) ? last : _last = new(tickers);

    private static bool IsAscending(string[] tickers)
    {
        var next = 1;
        while (next < tickers.Length && string.Compare(tickers[next - 1], tickers[next], StringComparison.OrdinalIgnoreCase) < 0)
        {
            next++;
        }

        return next >= tickers.Length;
    }
}
