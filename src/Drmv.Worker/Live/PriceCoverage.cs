using Drmv.Engine.Accounting;
using Drmv.MarketData;
using Drmv.Worker.Prices;

namespace Drmv.Worker.Live;

/// <summary>Refuses prices whose gaps would make a holding look halted when it is only the download that is short.</summary>
internal static class PriceCoverage
{
    public static void Require(WeeklyPrices prices, Account account, TradingCalendar calendar, DateOnly week, DateTimeOffset now)
    {
        prices.RequireWeek(week);
        var isFresh = now < calendar.CloseOf(calendar.LastSessionOnOrBefore(week)) + WeeklyPrices.StaleFor;
        var known = new PointInTimePrices(prices);
        foreach (var asset in prices.Assets.Where(asset => account.Positions.ContainsKey(asset.Ticker)))
        {
            var (mark, first) = (account.Positions[asset.Ticker].Mark, asset.FirstBarAfter(DateOnly.MinValue));
            known.RequireReach(asset.Ticker, mark);
            if (first is null && isFresh && mark.Date > week.AddDays(-14))
            {
                throw new MarketDataException(
                    MarketDataFault.Stale,
                    $"{prices.Source} has no prices at all for {asset.Ticker}, which traded on {mark.Date:O}. Try again later. "
                    + "If it still has none 48 hours after the week's close, it counts as halted.");
            }
        }
    }
}
