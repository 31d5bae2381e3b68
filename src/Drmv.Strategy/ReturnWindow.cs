namespace Drmv.Strategy;

/// <summary>The weekly simple returns of some assets over consecutive weeks: the paper's R.</summary>
public sealed class ReturnWindow
{
    /// <summary>The most assets that a window holds.</summary>
    public const int MaxAssets = 10_000;

    /// <summary>The fewest weeks that a window holds.</summary>
    public const int MinWeeks = 2;

    /// <summary>The most weeks that a window holds.</summary>
    public const int MaxWeeks = 2_600;

    /// <summary>Makes a window from a copy of the given returns.</summary>
    /// <param name="lastWeek">The Friday that names the newest week. It fixes which bootstrap draws each week gets.</param>
    /// <param name="tickers">The assets' names, each once.</param>
    /// <param name="returnsByAsset">All of the first asset's returns, oldest first, then the second's, and so on.</param>
    /// <exception cref="ArgumentException">The sizes do not fit, a name repeats, or a return is not a number of at least −1.</exception>
    public ReturnWindow(DateOnly lastWeek, IReadOnlyList<string> tickers, ReadOnlySpan<double> returnsByAsset)
    {
        ArgumentNullException.ThrowIfNull(tickers);
        string[] names = [.. tickers];
        (SortedTickers, SortedOrder) = Sort(names);
        if (names.Length is 0 or > MaxAssets || HasRepeat(SortedTickers))
        {
            throw new ArgumentException($"A window needs 1 to {MaxAssets} tickers, each named once.", nameof(tickers));
        }

        Weeks = Math.DivRem(returnsByAsset.Length, tickers.Count, out var spare);
        if (spare != 0 || Weeks is < MinWeeks or > MaxWeeks)
        {
            throw new ArgumentException($"Each ticker needs the same number of returns, from {MinWeeks} to {MaxWeeks}.", nameof(returnsByAsset));
        }

        for (var i = 0; i < returnsByAsset.Length; i++)
        {
            if (!(returnsByAsset[i] >= -1 && double.IsFinite(returnsByAsset[i])))
            {
                throw new ArgumentException($"{tickers[i / Weeks]} has a return that is below −1 or not a number.", nameof(returnsByAsset));
            }
        }

        LastWeek = lastWeek;
        Tickers = Array.AsReadOnly(names);
        Values = returnsByAsset.ToArray();
    }

    /// <summary>The Friday that names the newest week.</summary>
    public DateOnly LastWeek { get; }

    /// <summary>The assets, in the order that weights follow.</summary>
    public IReadOnlyList<string> Tickers { get; }

    /// <summary>The number of weeks: the paper's N.</summary>
    public int Weeks { get; }

    internal int Assets => SortedOrder.Length;

    /// <summary>Asset after asset, as the constructor takes them. Never written to.</summary>
    internal double[] Values { get; }

    /// <summary>The solver takes the assets in this order, so that the order they were given in changes no bit of an answer.</summary>
    internal string[] SortedTickers { get; }

    /// <summary>The place in <see cref="Tickers"/> of each of <see cref="SortedTickers"/>.</summary>
    internal int[] SortedOrder { get; }

    /// <summary>One asset's returns, oldest first.</summary>
    public ReadOnlySpan<double> ReturnsOf(int asset) => Values.AsSpan(asset * Weeks, Weeks);

    private static (string[] Tickers, int[] Order) Sort(string[] tickers)
    {
        string[] sorted = [.. tickers];
        int[] order = [.. Enumerable.Range(0, sorted.Length)];
        Array.Sort(sorted, order, StringComparer.OrdinalIgnoreCase);
        return (sorted, order);
    }

    private static bool HasRepeat(string[] sorted) =>
        Enumerable.Range(1, sorted.Length - 1).Any(i => string.Equals(sorted[i - 1], sorted[i], StringComparison.OrdinalIgnoreCase));
}
