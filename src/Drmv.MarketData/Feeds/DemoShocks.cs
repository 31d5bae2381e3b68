namespace Drmv.MarketData.Feeds;

/// <summary>Seeded shocks with mean 0, a variance near 1, fat tails, and calm and stormy spells.</summary>
/// <remarks>Uses only arithmetic and square roots, which IEEE 754 makes the same on every machine; logarithms and cosines are not.</remarks>
internal sealed class DemoShocks(ulong seed)
{
    private ulong state = seed;
    private double variance = 1;

    /// <summary>The next step of a GARCH(1, 1) process whose noise now and then jumps.</summary>
    public double Next()
    {
        // One draw in 32 is three times the size, which makes the variance 1.25.
        var size = NextBits() % 32 == 0 ? 3 : 1;
        var shock = Math.Sqrt(variance / 1.25) * size * NextBell();
        variance = Math.Min(0.02 + (0.06 * shock * shock) + (0.92 * variance), 16);
        return shock;
    }

    /// <summary>A nearly normal draw: the sum of four uniform ones, centred and scaled.</summary>
    public double NextBell()
    {
        var bits = NextBits();
        var sum = (bits & 0xFFFF) + ((bits >> 16) & 0xFFFF) + ((bits >> 32) & 0xFFFF) + (bits >> 48);
        return (((long)sum / 65535.0) - 2) * Math.Sqrt(3);
    }

    /// <summary>SplitMix64 (Steele, Lea and Flood, 2014).</summary>
    private ulong NextBits()
    {
        state += 0x9E3779B97F4A7C15;
        var bits = (state ^ (state >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
