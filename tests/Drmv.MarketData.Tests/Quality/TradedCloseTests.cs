using static Drmv.MarketData.Tests.Calendar.Sample;

namespace Drmv.MarketData.Tests.Quality;

public sealed class TradedCloseTests
{
    [Theory]
    [InlineData(100, 100, 99, 0, 1, true)] // nothing happened
    [InlineData(99, 100, 99, 1, 1, true)] // a dividend
    [InlineData(49.5, 100, 49, 0.5, 2, true)] // a split, with a dividend on the new shares
    [InlineData(78.95, 100, 75, 20, 1, true)] // a large dividend, measured against the close after it
    [InlineData(100, 100, 50, 0, 2, true)] // a split that is missing from the adjusted closes
    [InlineData(0.33, 0.334, 0.33, 0, 1, true)] // rounding to the cent
    [InlineData(100, 100, 99, 0, 2, false)] // a split that neither close shows
    [InlineData(80, 100, 80, 0, 1, false)] // a spin-off
    [InlineData(99.5, 100, 99, 0, 1, false)] // a dividend that is not on record yet
    public void Prices_stay_as_traded_only_where_the_actions_explain_them(
        double adjustedBefore, double closeBefore, double closeAfter, double dividend, double split, bool isSound)
    {
        var exDate = new DateOnly(2025, 6, 13);
        Bar[] bars = [new(exDate.AddDays(-1), adjustedBefore, closeBefore, closeBefore), new(exDate, closeAfter, closeAfter, closeAfter)];

        var prices = Build(Later, Series("ABC", bars) with { IsAsTraded = true, Actions = [new(exDate, dividend, split)] });

        Assert.Equal(isSound, prices.Assets[0].IsAsTraded);
        Assert.Equal(isSound ? 0 : 1, prices.Warnings.Count(warning => warning.Contains("2025-06-13", StringComparison.Ordinal)));
        Assert.Equal(isSound ? closeBefore : adjustedBefore, BarsOf(prices.Assets[0])[0].Close);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(120)]
    public void A_dividend_that_neither_close_bears_out_is_paid_as_the_adjusted_ones_have_it(double dividend)
    {
        var series = Traded((99.5, 100, 100), (99, 99, 99), (99, 99, 99), (99, 99, 99), (99, 99, 99)) with { Actions = [new(Weekday(1), dividend, 1)] };

        var asset = Asset(series);

        Assert.Equal(0.5, Assert.Single(asset.Actions).Dividend, 1e-9);
        Assert.Equal(Weekday(1), Assert.Single(asset.Findings).Date);
    }
}
