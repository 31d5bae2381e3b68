using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Radius.Screen;

/// <summary>
/// One asset rounded to 16 bits, as the kernels read it. For each resample a kernel finds Σₖ ⌊weightₖ · table[Cₖ] / 65536⌋,
/// which times <see cref="Unit"/> is close to Σₖ (xₖ₊₁ − xₖ)·(−P[Cₖ]). The weights add up to 65535, so the sum fits 16 bits.
/// </summary>
internal unsafe struct AssetTables
{
    /// <summary>The longest window whose N + 1 table entries can be reached by a byte with its sign bit clear.</summary>
    public const int MaxWeeks = 127;

    /// <summary>The entries that one 128-bit shuffle can reach.</summary>
    public const int SegmentLength = 16;

    private const double FullScale = ushort.MaxValue;

    /// <summary>The table's low bytes.</summary>
    public fixed byte Low[MaxWeeks + 1];

    /// <summary>The table's high bytes.</summary>
    public fixed byte High[MaxWeeks + 1];

    /// <summary>Where, within a tile, the counts of the week with the k-th smallest return start.</summary>
    public fixed uint Rows[MaxWeeks];

    /// <summary>Each weight twice, because spreading 32 bits over a vector costs only a load.</summary>
    public fixed uint Weights[MaxWeeks];

    public int Weeks { get; private set; }

    /// <summary>What 1 in a kernel's sum is worth.</summary>
    public double Unit { get; private set; }

    /// <summary>The width, in units, of an interval that holds the error of every resample's sum.</summary>
    /// <remarks>
    /// Rounding the table is worth ±½, as the weights add up to less than 65536. The weights are differences of rounded positions,
    /// so, summing by parts, they are worth ±½ times the table's rise and fall over 65536: ±1. Each of the N − 1 products loses
    /// less than 1.
    /// </remarks>
    public static int ErrorWidth(int weeks) => 1 + 2 + (weeks - 1);

    /// <summary>Rounds an asset whose returns are not all equal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<double> x, ReadOnlySpan<double> prefix, ReadOnlySpan<ushort> order, ResampleCounts counts)
    {
        var depth = 0.0;
        foreach (var sum in prefix)
        {
            depth = double.MaxNative(depth, -sum);
        }

        var range = x[^1] - x[0];
        Weeks = x.Length;
        Unit = range * depth * (65536 / (FullScale * FullScale));

        var perDepth = -FullScale / depth;
        for (var c = 0; c < prefix.Length; c++)
        {
            var entry = Round(prefix[c] * perDepth);
            Low[c] = (byte)entry;
            High[c] = (byte)(entry >> 8);
        }

        var perRange = FullScale / range;
        var previous = 0u;
        for (var k = 0; k < x.Length - 1; k++)
        {
            var position = Round((x[k + 1] - x[0]) * perRange);
            Weights[k] = (position - previous) * 0x10001;
            Rows[k] = (uint)(counts.SlotOf(order[k]) * CountTiles.Width);
            previous = position;
        }
    }

    /// <summary>
    /// Replaces each segment by its exclusive-or with the one before. A shuffle that gives zero for a negative index then finds
    /// entry c as the exclusive-or, over all segments s, of the look-ups at c − 16s.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ChainSegments()
    {
        for (var c = Weeks | (SegmentLength - 1); c >= SegmentLength; c--)
        {
            Low[c] ^= Low[c - SegmentLength];
            High[c] ^= High[c - SegmentLength];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Round(double value) => (uint)double.ConvertToIntegerNative<int>(value + 0.5);
}
