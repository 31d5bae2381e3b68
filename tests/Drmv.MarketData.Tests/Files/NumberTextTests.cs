using System.Globalization;
using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Tests.Files;

public sealed class NumberTextTests
{
    [Fact]
    public void The_quick_path_agrees_with_the_full_one()
    {
        var random = new Random(1);
        var numbers = 0;
        for (var trial = 0; trial < 50_000; trial++)
        {
            var text = $"{Digits(random)}{".,"[random.Next(2)]}{Digits(random)}";
            var mark = ".,"[random.Next(2)];
            var isNumber = NumberText.TryParseExact(text, mark, out var exact);
            Assert.Equal(isNumber, NumberText.TryParse(text, mark, out var quick, out _));
            if (isNumber)
            {
                Assert.Equal(double.Parse(exact.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), quick);
                numbers++;
            }
        }

        Assert.InRange(numbers, 25_000, 30_000);
    }

    private static string Digits(Random random) => random.GetString("0123456789", random.Next(1, 10));
}
