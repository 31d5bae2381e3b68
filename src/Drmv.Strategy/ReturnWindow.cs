using System.Numerics;
using System.Runtime.CompilerServices;
using Drmv.Strategy.Solver;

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

    private const int MaxKeptReturns = 2_048;

    /// <summary>Makes a window from a copy of the given returns.</summary>
    /// <param name="lastWeek">The Friday that names the newest week. It fixes which bootstrap draws each week gets.</param>
    /// <param name="tickers">The assets' names, each once.</param>
    /// <param name="returnsByAsset">All of the first asset's returns, oldest first, then the second's, and so on.</param>
    /// <exception cref="ArgumentException">The sizes do not fit, a name repeats, or a return is not a number of at least −1.</exception>
    public ReturnWindow(DateOnly lastWeek, IReadOnlyList<string> tickers, ReadOnlySpan<double> returnsByAsset)
    {
        ArgumentNullException.ThrowIfNull(tickers);
        var order = TickerOrder.Of([.. tickers]);
        if (tickers.Count is 0 or > MaxAssets || order.HasRepeats)
        {
            throw new ArgumentException($"A window needs 1 to {MaxAssets} tickers, each named once.", nameof(tickers));
        }

        Weeks = Math.DivRem(returnsByAsset.Length, tickers.Count, out var spare);
        if (spare != 0 || Weeks is < MinWeeks or > MaxWeeks)
        {
            throw new ArgumentException($"Each ticker needs the same number of returns, from {MinWeeks} to {MaxWeeks}.", nameof(returnsByAsset));
        }

        if (IndexOfImpossible(returnsByAsset) is >= 0 and var place)
        {
            throw new ArgumentException($"{tickers[place / Weeks]} has a return that is below −1 or not a number.", nameof(returnsByAsset));
        }

        LastWeek = lastWeek;
        (Tickers, SortedTickers, SortedOrder) = (order.Given, order.Sorted, order.Places);
        Values = GC.AllocateUninitializedArray<double>(returnsByAsset.Length);
        returnsByAsset.CopyTo(Values);
    }

    /// <summary>The Friday that names the newest week.</summary>
    public DateOnly LastWeek { get; }

    /// <summary>The assets, in the order that weights follow.</summary>
    public IReadOnlyList<string> Tickers { get; }

    /// <summary>The number of weeks: the paper's N.</summary>
    public int Weeks { get; }

    /// <summary>A small window keeps its matrix, since a sweep solves it many times. A large one borrows the memory for each solve.</summary>
    internal RiskMatrix? KeptRisk => Values.Length <= MaxKeptReturns ? field ??= new(Values, SortedOrder, isPooled: false) : null;

    internal int Assets => SortedOrder.Length;

    /// <summary>Asset after asset, as the constructor takes them. Never written to.</summary>
    internal double[] Values { get; }

    /// <summary>The solver takes the assets in this order, so that the order they were given in changes no bit of an answer.</summary>
    internal string[] SortedTickers { get; }

    /// <summary>The place in <see cref="Tickers"/> of each of <see cref="SortedTickers"/>.</summary>
    internal int[] SortedOrder { get; }

    /// <summary>One asset's returns, oldest first.</summary>
    public ReadOnlySpan<double> ReturnsOf(int asset) => Values.AsSpan(asset * Weeks, Weeks);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int IndexOfImpossible(ReadOnlySpan<double> returns)
    {
        var start = 0;
        while (start + Vector<double>.Count <= returns.Length
            && new Vector<double>(returns[start..]) is var lanes
            && Vector.GreaterThanOrEqualAll(lanes, new(-1)) && Vector.LessThanOrEqualAll(lanes, new(double.MaxValue)))
        {
            start += Vector<double>.Count;
        }

        for (; start < returns.Length; start++)
        {
            if (returns[start] is not (>= -1 and <= double.MaxValue))
            {
                return start;
            }
        }

        return -1;
    }
}
