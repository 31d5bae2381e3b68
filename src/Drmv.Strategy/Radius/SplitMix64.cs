namespace Drmv.Strategy.Radius;

/// <summary>
/// The SplitMix64 generator of Steele, Lea and Flood. <see cref="Random"/> may change its sequence between releases of .NET,
/// which would change past decisions; this never does. It is a mutable struct: pass it by reference.
/// </summary>
internal struct SplitMix64(long seed)
{
    private const ulong Step = 0x9E3779B97F4A7C15;

    private ulong _state = (ulong)seed;

    /// <summary>One of many generators from one seed, so that draws can be made in any order, or on any thread.</summary>
    public static SplitMix64 ForStream(long seed, int stream) => new((long)Mix(Mix((ulong)seed) + ((ulong)stream + 1) * Step));

    public ulong Next() => Mix(_state += Step);

    /// <summary>A whole number from 0 to <paramref name="bound"/> − 1. No value's chance is off by more than 2⁻⁶⁴.</summary>
    public int NextBelow(int bound) => (int)Math.BigMul(Next(), (ulong)bound, out _);

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
