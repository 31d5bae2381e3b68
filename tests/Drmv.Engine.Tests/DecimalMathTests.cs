namespace Drmv.Engine.Tests;

public sealed class DecimalMathTests
{
    [Fact]
    public void A_rounded_product_has_the_digits_that_decimal_gives()
    {
        var random = new Random(1);
        decimal Any() => new(random.Next(3) == 0 ? 5 * random.Next(100) : random.Next(), random.Next(1 << random.Next(8)) / 8, random.Next(50) / 49, random.Next(20) == 0, (byte)random.Next(4, 14));

        for (var pair = 0; pair < 300_000; pair++)
        {
            var (left, right) = (Any(), Any() % 1_000_000);
            var (expected, actual) = (decimal.Round(left * right, 8), DecimalMath.RoundedProduct(left, right, 8));
            Assert.Equal((expected, expected.Scale), (actual, actual.Scale));
        }
    }

    [Fact]
    public void A_product_of_over_64_bits_has_them_too()
    {
        var random = new Random(2);
        decimal Any(int scale) => random.NextInt64(1L << random.Next(30, 56)) * new decimal(1, 0, 0, isNegative: false, (byte)scale);

        for (var pair = 0; pair < 100_000; pair++)
        {
            var (left, right) = (Any(9), Any(random.Next(15)));
            Assert.Equal(decimal.Round(left * right, 8), DecimalMath.RoundedProduct(left, right, 8));
        }
    }

    [Fact]
    public void A_sum_and_a_cast_to_double_have_the_bits_that_decimal_gives()
    {
        var random = new Random(3);
        decimal Any() => new(random.Next(4) == 0 ? random.Next(3) : random.Next(), random.Next(1 << random.Next(31)), random.Next(50) / 49, random.Next(2) == 0, (byte)(8 * random.Next(3)));

        for (var pair = 0; pair < 200_000; pair++)
        {
            var (left, right) = (Any(), Any());
            Assert.Equal(decimal.GetBits(left + right), decimal.GetBits(DecimalMath.Add(left, right)));
            Assert.Equal(BitConverter.DoubleToInt64Bits((double)left), BitConverter.DoubleToInt64Bits(DecimalMath.ToDouble(left)));
        }
    }

    [Theory]
    [InlineData("0.000000025", "0.00000002")]
    [InlineData("0.000000035", "0.00000004")]
    [InlineData("0.000000026", "0.00000003")]
    public void A_half_rounds_to_even(string number, string rounded) =>
        Assert.Equal(decimal.Parse(rounded, provider: null), DecimalMath.RoundedProduct(decimal.Parse(number, provider: null), 1, 8));

    [Fact]
    public void A_double_rounds_as_its_cast_does()
    {
        var random = new Random(1);
        for (var draw = 0; draw < 200_000; draw++)
        {
            var number = Math.Pow(10, (28 * random.NextDouble()) - 12);
            number = draw % 2 == 0 ? number : Math.Round(number, random.Next(10)) * (1 + (2e-16 * random.Next(-30, 31)));

            Assert.Equal(decimal.Round((decimal)number, 9, MidpointRounding.ToZero), DecimalMath.Round(number, 9, up: false));
            Assert.Equal(decimal.Round((decimal)number, 9, MidpointRounding.ToPositiveInfinity), DecimalMath.Round(number, 9, up: true));
        }
    }
}
