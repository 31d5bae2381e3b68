using System.Runtime.CompilerServices;

namespace Drmv.Engine;

/// <summary>Decimal arithmetic that every order needs, done in 64-bit integers where they hold it. The results are those of <see cref="decimal"/>.</summary>
internal static class DecimalMath
{
    private static ReadOnlySpan<ulong> PowersOfTen =>
    [
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000,
        1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000,
    ];

    /// <summary>The product, rounded half to even.</summary>
    public static decimal RoundedProduct(decimal left, decimal right, byte decimals)
    {
        int excess = left.Scale + right.Scale - decimals;
        if (excess <= 0 || excess >= PowersOfTen.Length || !TryGetDigits(left, out ulong a) || !TryGetDigits(right, out ulong b)
            || Math.BigMul(a, b, out ulong product) != 0 || product == 0)
        {
            return decimal.Round(left * right, decimals);
        }

        ulong unit = PowersOfTen[excess];
        (ulong units, ulong rest) = Math.DivRem(product, unit);
        return FromDigits(2 * rest + (units & 1) > unit ? units + 1 : units, decimals);
    }

    /// <summary>A positive number, cast to decimal and rounded down or up.</summary>
    public static decimal Round(double number, byte decimals, bool up)
    {
        // The cast keeps 15 digits, which matters only next to a whole number of units.
        double units = number * PowersOfTen[decimals];
        double below = Math.Floor(units);
        return units > 0 && Math.Min(units - below, below + 1 - units) > 1e-14 * units
            ? FromDigits((ulong)below + (up ? 1u : 0u), decimals)
            : decimal.Round((decimal)number, decimals, up ? MidpointRounding.ToPositiveInfinity : MidpointRounding.ToZero);
    }

    private static decimal FromDigits(ulong digits, byte decimals) => new((int)digits, (int)(digits >> 32), 0, isNegative: false, decimals);

    /// <summary>False for a negative number, or one of over 64 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryGetDigits(decimal number, out ulong digits)
    {
        var bits = default(InlineArray4<int>);
        decimal.GetBits(number, bits);
        digits = (uint)bits[0] | ((ulong)(uint)bits[1] << 32);
        return bits[2] == 0 && bits[3] >= 0;
    }
}
