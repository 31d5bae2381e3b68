using static Drmv.MarketData.Tests.Calendar.Sample;

namespace Drmv.MarketData.Tests.Quality;

public class MessyPriceTests
{
    [Fact]
    public void Any_mess_gives_a_clear_refusal_or_sound_weeks()
    {
        var random = new Random(1);
        var built = 0;
        for (var trial = 0; trial < 4000; trial++)
        {
            var options = RandomOptions(random);
            try
            {
                AssertSound(Build(options, RandomSeries(random, "A"), RandomSeries(random, "B")), options);
                built++;
            }
            catch (MarketDataException refusal)
            {
                Assert.Contains(refusal.Fault, new[] { MarketDataFault.BadData, MarketDataFault.Stale });
            }
        }

        Assert.InRange(built, 1000, 3500);
    }

    private static void AssertSound(WeeklyPrices prices, WeekOptions options)
    {
        Assert.InRange(prices.LastWeek, prices.FirstWeek, Nyse.LatestClosedWeek(options.Now));
        foreach (var asset in prices.Assets)
        {
            var bars = BarsOf(asset);
            Assert.All(bars, bar => Assert.True(bar.AdjustedClose > 0 && bar.Close > 0 && Nyse.CloseOf(bar.Date) <= options.Now));
            for (var i = 0; i < prices.Weeks; i++)
            {
                var week = prices.FirstWeek.AddDays(7 * i);
                var last = bars.Where(bar => TradingCalendar.WeekOf(bar.Date) == week).Cast<Bar?>().LastOrDefault();
                Assert.Equal(last, asset.CloseOf(week));
                Assert.Equal(last?.AdjustedClose ?? double.NaN, asset.AdjustedCloses[i]);
            }
        }
    }

    private static DateOnly RandomDay(Random random) => Day("2024-02-20").AddDays(random.Next(60));

    private static WeekOptions RandomOptions(Random random) => new()
    {
        Calendar = Nyse,
        Now = Moment("2024-03-10T00:00Z").AddHours(random.Next(2000)),
        From = random.Next(3) == 0 ? RandomDay(random) : null,
        To = random.Next(3) == 0 ? RandomDay(random) : null,
        LastWeeks = random.Next(3) == 0 ? random.Next(1, 6) : null,
        KeepFollowingWeek = random.Next(2) == 0,
        WeekendRows = (WeekendRows)random.Next(2),
        UnitJumps = (UnitJumps)random.Next(3),
    };

    private static PriceSeries RandomSeries(Random random, string ticker)
    {
        double Price() => random.Next(60) == 0 ? random.GetItems([0, 0.1, 5, 1000, 1e5], 1)[0] : 10;

        var (day, step, isAsTraded) = (RandomDay(random), random.Next(2) == 0 ? 1 : 7, random.Next(2) == 0);
        var bars = new Bar[random.Next(25)];
        for (var i = 0; i < bars.Length; i++)
        {
            day = day.AddDays(random.Next(10) == 0 ? random.Next(-2, 15) : step);
            bars[i] = isAsTraded ? new Bar(day, Price(), Price(), Price()) : new Bar(day, Price());
        }

        var actions = random.GetItems([1, 2, 100, 0.01], random.Next(4)).Select(split => new CorporateAction(RandomDay(random), 0.1, split));
        return new PriceSeries { Ticker = ticker, Bars = bars, IsAsTraded = isAsTraded, Actions = [.. actions] };
    }
}
