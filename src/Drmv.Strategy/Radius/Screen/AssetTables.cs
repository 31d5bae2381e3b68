using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Drmv.Strategy.Radius.Screen;

/// <summary>
/// One asset rounded to 16 bits, as the kernels read it. For each run of steps k, and within it for each resample, a kernel writes
/// Σₖ ⌊weightₖ · table[Cₖ] / 65536⌋, which times the run's unit is close to Σₖ (xₖ₊₁ − xₖ)·(−P[Cₖ]). A run's weights add up to 65535,
/// so the sum fits 16 bits.
/// </summary>
internal unsafe struct AssetTables
{
    /// <summary>The longest window whose N + 1 table entries can be reached by a byte with its sign bit clear.</summary>
    public const int MaxWeeks = 127;

    /// <summary>The entries that one 128-bit shuffle can reach.</summary>
    public const int SegmentLength = 16;

    /// <summary>Each step's product is rounded down, so a sum starts afresh after this many, to keep long windows as precise.</summary>
    public const int StepsPerRun = 24;

    private const int MaxRuns = (MaxWeeks - 2) / StepsPerRun + 1;

    private const double FullScale = ushort.MaxValue;

    // Leaving out a run this narrow costs less than a thousandth of a unit.
    private const double NegligibleShare = 1e-9;

    /// <summary>The table's low bytes.</summary>
    public fixed byte Low[MaxWeeks + 1];

    /// <summary>The table's high bytes.</summary>
    public fixed byte High[MaxWeeks + 1];

    /// <summary>Where, within a tile, the counts of the week with the k-th smallest return start.</summary>
    public fixed uint Rows[MaxWeeks];

    /// <summary>Each weight twice, because spreading 32 bits over a vector costs only a load.</summary>
    public fixed uint Weights[MaxWeeks];

    /// <summary>What 1 in each run's sum is worth.</summary>
    public fixed double Units[MaxRuns];

    public int Weeks { get; private set; }

    public static int Runs(int weeks) => (weeks - 2) / StepsPerRun + 1;

    /// <summary>The width, in its own units, of an interval that holds the error of a run's sum for every resample.</summary>
    /// <remarks>
    /// Rounding the table is worth ±½, as the weights add up to less than 65536. The weights are differences of rounded positions,
    /// so, summing by parts, they are worth ±½ times the table's rise and fall over 65536: ±1. Each product loses
    /// less than 1.
    /// </remarks>
    public static int ErrorWidth(int weeks) => 1 + 2 + Math.Min(weeks - 1, StepsPerRun);

    /// <summary>Rounds an asset whose returns are not all equal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<double> x, ReadOnlySpan<double> prefix, ReadOnlySpan<ushort> order, ResampleCounts counts)
    {
        var depth = 0.0;
        foreach (var sum in prefix)
        {
            depth = double.MaxNative(depth, -sum);
        }

        Weeks = x.Length;
        var perDepth = -FullScale / depth;
        for (var c = 0; c < prefix.Length; c++)
        {
            var entry = Round(prefix[c] * perDepth);
            Low[c] = (byte)entry;
            High[c] = (byte)(entry >> 8);
        }

        for (var run = 0; run < Runs(x.Length); run++)
        {
            var start = run * StepsPerRun;
            var end = Math.Min(start + StepsPerRun, x.Length - 1);
            var range = x[end] - x[start];
            var matters = range > NegligibleShare * (x[^1] - x[0]);
            Units[run] = matters ? range * depth * (65536 / (FullScale * FullScale)) : 0;
            var perRange = matters ? FullScale / range : 0;
            var previous = 0u;
            for (var k = start; k < end; k++)
            {
                var position = Round((x[k + 1] - x[start]) * perRange);
                Weights[k] = (position - previous) * 0x10001;
                Rows[k] = (uint)(counts.SlotOf(order[k]) * CountTiles.Width);
                previous = position;
            }
        }
    }

    /// <summary>
    /// Replaces each segment by its exclusive-or with the one before. A shuffle that gives zero for a negative index then finds
    /// entry c as the exclusive-or, over all segments s, of the look-ups at c − 16s.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ChainSegments()
    {
        for (var c = Weeks & -SegmentLength; c > 0; c -= SegmentLength)
        {
            (Vector128.LoadUnsafe(ref Low[c]) ^ Vector128.LoadUnsafe(ref Low[c - SegmentLength])).StoreUnsafe(ref Low[c]);
            (Vector128.LoadUnsafe(ref High[c]) ^ Vector128.LoadUnsafe(ref High[c - SegmentLength])).StoreUnsafe(ref High[c]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Round(double value) => (uint)double.ConvertToIntegerNative<int>(value + 0.5);
}
