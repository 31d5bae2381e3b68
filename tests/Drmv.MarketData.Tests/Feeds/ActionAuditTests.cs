using Drmv.MarketData.Feeds;

namespace Drmv.MarketData.Tests.Feeds;

public sealed class ActionAuditTests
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
    [InlineData(99.5, 100, 99, 50, 1, false)] // a dividend 100 times too large
    [InlineData(100, 100, 99, 120, 1, false)] // a dividend above the price
    [InlineData(100, 0, 99, 0, 1, false)] // no as-traded close
    public void Prices_stay_as_traded_only_where_the_actions_explain_them(
        double adjustedBefore, double closeBefore, double closeAfter, double dividend, double split, bool isSound)
    {
        var exDate = new DateOnly(2025, 6, 13);
        Bar[] bars = [new(exDate.AddDays(-1), adjustedBefore, closeBefore, closeBefore), new(exDate, closeAfter, closeAfter, closeAfter)];

        var audited = ActionAudit.Check(TickerHistory.AsTraded("A", bars, [new(exDate, dividend, split)], "USD", "close"), exDate);

        Assert.Equal(isSound, audited.Series!.IsAsTraded);
        Assert.Equal(isSound, audited.Caveat is null);
        Assert.Equal(isSound ? closeBefore : adjustedBefore, audited.Series.Bars[0].Close);
    }
}
