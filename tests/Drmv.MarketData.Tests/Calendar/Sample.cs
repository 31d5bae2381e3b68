using System.Globalization;

namespace Drmv.MarketData.Tests.Calendar;

/// <summary>Small price sets for the tests of weeks and of quality.</summary>
internal static class Sample
{
    public static TradingCalendar Nyse { get; } = TradingCalendar.Nyse();

    /// <summary>Long after every sample's last bar.</summary>
    public static WeekOptions Later { get; } = new() { Calendar = Nyse, Now = Moment("2026-12-01T00:00Z") };

    public static DateOnly Day(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);

    public static DateTimeOffset Moment(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    public static IEnumerable<DateOnly> Days(string first, string last, int step = 1)
    {
        for (var day = Day(first); day <= Day(last); day = day.AddDays(step))
        {
            yield return day;
        }
    }

    /// <summary>A price that shows its own date: 10,103 on 3 January.</summary>
    public static double PriceOn(DateOnly day) => 10_000 + (100 * day.Month) + day.Day;

    public static PriceSeries On(string ticker, IEnumerable<DateOnly> days) => Series(ticker, days.Select(day => new Bar(day, PriceOn(day))));

    public static PriceSeries Daily(string ticker, string first, string last) => On(ticker, Days(first, last).Where(Nyse.IsSession));

    public static PriceSeries Weekly(string ticker, string first, string last) => On(ticker, Days(first, last, step: 7));

    public static PriceSeries Series(string ticker, IEnumerable<Bar> bars) => new() { Ticker = ticker, Bars = [.. bars] };

    /// <summary>Adjusted closes of ABC on the weekdays from Monday 2024-03-04. Five make a week.</summary>
    public static PriceSeries Closes(params double[] closes) => Series("ABC", closes.Select((close, i) => new Bar(Weekday(i), close)));

    /// <summary>As-traded bars of ABC on the same days.</summary>
    public static PriceSeries Traded(params (double Adjusted, double Close, double Open)[] bars) =>
        Series("ABC", bars.Select((bar, i) => new Bar(Weekday(i), bar.Adjusted, bar.Close, bar.Open))) with { IsAsTraded = true };

    public static DateOnly Weekday(int index) => Day("2024-03-04").AddDays((index / 5 * 7) + (index % 5));

    public static WeeklyPrices Build(WeekOptions options, params PriceSeries[] series) =>
        WeeklyPrices.Build(new PriceSet { Source = "prices.csv", Series = series }, options);

    public static AssetWeeks Asset(PriceSeries series, WeekOptions? options = null) => Build(options ?? Later, series).Assets[0];

    public static List<Bar> BarsOf(AssetWeeks asset)
    {
        var bars = new List<Bar>();
        for (var bar = asset.FirstBarAfter(DateOnly.MinValue); bar is { } next; bar = asset.FirstBarAfter(next.Date))
        {
            bars.Add(next);
        }

        return bars;
    }

    public static void AssertRefused(Func<object> build, params string[] words) => AssertFault(MarketDataFault.BadData, build, words);

    public static void AssertFault(MarketDataFault fault, Func<object> build, params string[] words)
    {
        var error = Assert.Throws<MarketDataException>(build);
        Assert.Equal(fault, error.Fault);
        Assert.All(words, word => Assert.Contains(word, error.Message, StringComparison.Ordinal));
    }

    public static void AssertNear(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs((one / other) - 1) < 1e-12);
}
