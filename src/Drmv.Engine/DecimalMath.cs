using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Drmv.Engine;

/// <summary>Decimal arithmetic that every order needs, done in plain integers where they hold it. The results are those of <see cref="decimal"/>.</summary>
internal static class DecimalMath
{
    private static ReadOnlySpan<ulong> PowersOfTen =>
    [
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000,
        1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000,
    ];

    /// <summary>The product, rounded half to even.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static decimal RoundedProduct(decimal left, decimal right, byte decimals)
    {
        var (a, b) = (Bits.Of(left), Bits.Of(right));
        int excess = a.Scale + b.Scale - decimals;
        ulong high = Math.BigMul(a.Low, b.Low, out ulong low);
        if (excess <= 0 || excess >= PowersOfTen.Length || !a.IsUnsigned || !b.IsUnsigned || (high | low) == 0
            || high >= Math.Min(PowersOfTen[excess] / 2, uint.MaxValue))
        {
            return decimal.Round(left * right, decimals);
        }

        ulong unit = PowersOfTen[excess];
        ulong units = high == 0 ? low / unit : (ulong)(new UInt128(high, low) / unit);
        ulong rest = low - (units * unit);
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

    public static decimal Add(decimal left, decimal right)
    {
        var (a, b) = (Bits.Of(left), Bits.Of(right));
        long sum = a.SignedDigits + b.SignedDigits;
        return a.Scale == b.Scale && a.IsSmall && b.IsSmall && sum != 0 ? FromDigits((ulong)Math.Abs(sum), a.Scale, sum < 0) : left + right;
    }

    public static double ToDouble(decimal number)
    {
        var bits = Bits.Of(number);
        return bits.IsSmall && bits.Low != 0 && bits.Scale < PowersOfTen.Length ? bits.SignedDigits / (double)(long)PowersOfTen[bits.Scale] : (double)number;
    }

    private static decimal FromDigits(ulong digits, byte decimals, bool isNegative = false) =>
        Unsafe.BitCast<Bits, decimal>(new((decimals << 16) | (isNegative ? int.MinValue : 0), 0, digits));

    /// <summary>A decimal as it lies in memory, which is fixed because it is passed to native code as it is.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Bits(int Flags, uint High, ulong Low)
    {
        public byte Scale => (byte)(Flags >> 16);

        /// <summary>Whether it is not negative, and its digits fit 64 bits.</summary>
        public bool IsUnsigned => High == 0 && Flags >= 0;

        /// <summary>Whether a double holds its digits exactly.</summary>
        public bool IsSmall => High == 0 && Low < 1UL << 53;

        public long SignedDigits => Flags < 0 ? -(long)Low : (long)Low;

        public static Bits Of(decimal number) => Unsafe.BitCast<decimal, Bits>(number);
    }
}
