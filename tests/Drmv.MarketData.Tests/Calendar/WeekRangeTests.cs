using static Drmv.MarketData.Tests.Calendar.Sample;

namespace Drmv.MarketData.Tests.Calendar;

public class WeekRangeTests
{
    private static readonly PriceSeries Quarter = Daily("A", "2024-01-02", "2024-03-19");

    [Theory]
    [InlineData(null, null, null, "2024-01-05", "2024-03-15")]
    [InlineData("2020-01-03", "2030-01-04", null, "2024-01-05", "2024-03-15")]
    [InlineData("0001-01-01", "9999-12-31", int.MaxValue, "2024-01-05", "2024-03-15")]
    [InlineData("2024-02-02", "2024-02-16", null, "2024-02-02", "2024-02-16")]
    [InlineData(null, "2024-02-22", 1, "2024-02-16", "2024-02-16")]
    [InlineData(null, "2030-01-04", 3, "2024-03-01", "2024-03-15")]
    [InlineData("2024-03-08", null, 3, "2024-03-01", "2024-03-15")]
    [InlineData("2024-02-02", null, 3, "2024-02-02", "2024-03-15")]
    public void The_bounds_choose_the_weeks(string? from, string? to, int? lastWeeks, string first, string last)
    {
        var options = Later with { From = from is null ? null : Day(from), To = to is null ? null : Day(to), LastWeeks = lastWeeks };

        var prices = Build(options, Quarter);

        Assert.Equal((Day(first), Day(last)), (prices.FirstWeek, prices.LastWeek));
        Assert.Equal(Days(first, last, step: 7).Select(PriceOn), prices.Assets[0].AdjustedCloses.ToArray());
        Assert.Null(prices.Assets[0].CloseOf(prices.FirstWeek.AddDays(-7)));
        Assert.Null(prices.Assets[0].CloseOf(prices.LastWeek.AddDays(7)));
    }

    [Fact]
    public void A_range_without_a_whole_week_is_refused_with_what_the_prices_cover()
    {
        AssertRefused(() => Build(Later with { From = Day("2024-03-22") }, Quarter), "prices.csv", "2024-01-02 to 2024-03-19");
        AssertRefused(() => Build(Later with { To = Day("2023-12-29") }, Quarter), "2024-01-02 to 2024-03-19");
        AssertRefused(() => Build(Later with { To = DateOnly.MinValue }, Quarter), "2024-01-02 to 2024-03-19");
        AssertRefused(() => Build(Later, Daily("A", "2024-03-04", "2024-03-06")), "no whole week");
        AssertRefused(() => Build(Later, Series("A", [])), "no prices");
        AssertRefused(() => Build(Later), "no prices");
    }

    [Fact]
    public void A_mistyped_year_is_refused_rather_than_filled_with_empty_weeks()
    {
        var series = Series("A", Quarter.Bars.Prepend(new Bar(Day("0024-01-01"), 10_000)));

        AssertRefused(() => Build(Later, series), "0024-01-01");
    }

    [Fact]
    public void Listings_halts_and_delistings_leave_weeks_without_a_price()
    {
        var halted = On("HALT", Days("2024-03-04", "2024-03-28").Where(day => Nyse.IsSession(day) && day.Day is < 11 or > 15));

        var prices = Build(
            Later, Daily("NEW", "2024-03-21", "2024-03-28"), halted, Daily("OLD", "2024-03-04", "2024-03-05"), Series("NONE", []));

        Assert.Equal(["NEW", "HALT", "OLD", "NONE"], prices.Assets.Select(asset => asset.Ticker));
        Assert.Equal([double.NaN, double.NaN, 10322, 10328], prices.Assets[0].AdjustedCloses.ToArray());
        Assert.Equal([10308, double.NaN, 10322, 10328], prices.Assets[1].AdjustedCloses.ToArray());
        Assert.Equal([10305, double.NaN, double.NaN, double.NaN], prices.Assets[2].AdjustedCloses.ToArray());
        Assert.Null(prices.Assets[1].CloseOf(Day("2024-03-15")));
        Assert.Null(prices.Assets[3].FirstBarAfter(DateOnly.MinValue));
    }

    [Fact]
    public void The_following_week_is_kept_only_on_request_and_only_as_far_as_it_has_closed()
    {
        var series = Quarter with { Actions = [new(Day("2024-02-08"), 1, 1), new(Day("2024-02-13"), 2, 1), new(Day("2024-02-14"), 3, 1)] };
        var options = Later with { To = Day("2024-02-09"), Now = Moment("2024-02-14T15:00Z") };

        var without = Asset(series, options);
        var with = Asset(series, options with { KeepFollowingWeek = true });

        Assert.Null(without.FirstBarAfter(Day("2024-02-09")));
        Assert.Equal([1], without.Actions.Select(action => action.Dividend));
        Assert.Equal(Day("2024-02-12"), with.FirstBarAfter(Day("2024-02-09"))?.Date);
        Assert.NotNull(with.BarOn(Day("2024-02-13")));
        Assert.Null(with.FirstBarAfter(Day("2024-02-13")));
        Assert.Equal([1, 2], with.Actions.Select(action => action.Dividend));
        Assert.Equal(without.AdjustedCloses, with.AdjustedCloses);
        Assert.Equal(10213, with.BarOn(Day("2024-02-13"))?.Close);
        Assert.Null(with.BarOn(Day("2024-02-10")));
    }

    [Fact]
    public void Prices_out_of_range_never_stop_a_run_or_change_what_is_kept()
    {
        var random = new Random(1);
        var options = Later with { From = Day("2024-01-26"), To = Day("2024-02-23") };
        double[] nonsense = [0, -1, 1e9, 1e-9, double.NaN, 100];
        for (var trial = 0; trial < 100; trial++)
        {
            var bars = Quarter.Bars.SelectMany(bar => bar.Date >= Day("2024-01-20") && bar.Date <= options.To
                ? [bar]
                : random.GetItems(nonsense, random.Next(3)).Select(price => new Bar(bar.Date, price)));
            var series = Series("A", bars) with { Actions = [new(Day("2024-01-19"), -1, 2), new(Day("2024-02-26"), 0, 0)] };

            var asset = Asset(series, options with { UnitJumps = (UnitJumps)(trial % 3) });

            Assert.Equal(BarsOf(Asset(Quarter, options)), BarsOf(asset));
            Assert.Empty(asset.Findings);
        }
    }

    [Fact]
    public void Bars_in_any_order_or_container_give_the_same_weeks()
    {
        var expected = BarsOf(Asset(Quarter));
        Bar[] padded = [default, .. Quarter.Bars, default];

        Assert.Equal(expected, BarsOf(Asset(Quarter with { Bars = Quarter.Bars.Reverse().ToList() })));
        Assert.Equal(expected, BarsOf(Asset(Quarter with { Bars = Quarter.Bars.ToList() })));
        Assert.Equal(expected, BarsOf(Asset(Quarter with { Bars = new ArraySegment<Bar>(padded, 1, Quarter.Bars.Count) })));
    }

    [Fact]
    public void Clean_bars_are_not_copied()
    {
        var series = Daily("A", "2005-01-03", "2024-12-27");
        series = series with { Bars = series.Bars.ToArray() };
        Asset(series);

        var before = GC.GetAllocatedBytesForCurrentThread();
        var prices = Build(Later, series);
        var bytes = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.InRange(bytes, 0, 32 * prices.Weeks);
    }
}
