using System.Text;
using static Drmv.MarketData.Tests.Files.SmallTable;

namespace Drmv.MarketData.Tests.Files;

public sealed class MutationTests : FileTest
{
    private static readonly string[] Splinters =
        [",", ";", "\t", "\n", "\r", "\"", " ", ".", "-", "/", ":", "(", ")", "'", "0", "99999999999", "e", "$", "€", "\0", "\uFEFF",
            "Close", "Date", "Symbol"];

    [Theory(Timeout = 120_000)]
    [InlineData(0, 1500)]
    [InlineData(1, 1500)]
    [InlineData(2, 1500)]
    [InlineData(3, 1500)]
    [InlineData(4, 1500)]
    [InlineData(5, 500)]
    [InlineData(6, 200)]
    [InlineData(7, 200)]
    public async Task A_mutated_file_is_read_or_refused(int sample, int trials)
    {
        await Task.Yield();
        var original = Sample(sample);
        var random = new Random(sample);
        var refused = 0;
        for (var trial = 0; trial < trials; trial++)
        {
            try
            {
                var feed = new FileFeed(Write(Mutate(original, random)));
                var set = await feed.GetPricesAsync(new PriceRequest { LastSession = default }, TestContext.Current.CancellationToken);
                Assert.All(set.Series, series => Assert.Equal(series.Bars.OrderBy(bar => bar.Date), series.Bars));
                Assert.All(set.Series.SelectMany(series => series.Bars), bar => Assert.True(double.IsFinite(bar.AdjustedClose)));
            }
            catch (MarketDataException error)
            {
                Assert.Contains("X.csv", error.Message);
                refused++;
            }
        }

        Assert.NotEqual(0, refused);
    }

    private static byte[] Sample(int index) => index switch
    {
        0 => Bytes(Wide()),
        1 => Bytes(Long()[..5], "\t"),
        2 => Bytes(Stacked()[..6]),
        3 => Bytes(Wide(day => Format(day, "dd.MM.yy HH:mm"),
            price => Format(price, "0.00 €").Replace('.', ','))[^7..].Prepend(["Datum", "A.Close", "B (EUR)"]), ";"),
        4 => "date open close adjClose divCash splitFactor\n45355 99 100 49 0 1\n45356 51 50 49 0 2\n45357 48 49 49 1 1\n"u8.ToArray(),
        5 => Encoding.Unicode.GetBytes("\uFEFF" + Text(Wide(day => Format(day, "MMM d, yyyy")))),
        6 => Gzip(Bytes(Wide())),
        _ => Xlsx(("Prices", Wide())),
    };

    private static byte[] Mutate(byte[] original, Random random)
    {
        var bytes = original.ToList();
        for (var edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = random.Next(bytes.Count);
            var length = Math.Min(random.Next(1, 25), bytes.Count - at);
            switch (random.Next(8))
            {
                case 0:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case 1:
                    bytes.RemoveRange(at, length);
                    break;
                case 2:
                    bytes.InsertRange(random.Next(bytes.Count), bytes[at..(at + length)]);
                    break;
                case 3:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                default:
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]));
                    break;
            }
        }

        return [.. bytes];
    }
}
