using Drmv.MarketData;
using Drmv.Worker.Brokers;
using Drmv.Worker.Brokers.Books;

namespace Drmv.Worker.Trading;

/// <summary>What the broker said of an account, over a few calls.</summary>
/// <param name="Positions">By symbol.</param>
/// <param name="Own">Our orders that have no ending in the store, by client id. One that the broker does not know is absent.</param>
internal sealed record BrokerReading(
    MarketClock Clock,
    BrokerAccount Account,
    IReadOnlyDictionary<string, BrokerPosition> Positions,
    IReadOnlyList<BrokerOrder> OpenOrders,
    IReadOnlyList<Activity> Activities,
    IReadOnlyDictionary<string, BrokerOrder> Own)
{
    public decimal SharesOf(string symbol) => Positions.GetValueOrDefault(symbol)?.Quantity ?? 0;

    public decimal? PriceOf(string symbol) => Positions.GetValueOrDefault(symbol)?.Price;

    public bool HasSameHoldings(BrokerReading other) =>
        Account.Cash == other.Account.Cash && Positions.Keys.Union(other.Positions.Keys).All(symbol => SharesOf(symbol) == other.SharesOf(symbol));

    /// <summary>Our orders come last, so that every fill among the activities can be matched to its order.</summary>
    public static async Task<BrokerReading> TakeAsync(IBroker broker, BrokerAccount account, BrokerState? state, CancellationToken cancellationToken)
    {
        var clock = await broker.ReadClockAsync(cancellationToken);
        var positions = await broker.ReadPositionsAsync(cancellationToken);
        var open = await broker.ReadOpenOrdersAsync(cancellationToken);
        var activities = await broker.ReadActivitiesAsync((state?.Reads.LastOrDefault()?.At ?? clock.Now) - BrokerState.Lookback, cancellationToken);
        var own = new Dictionary<string, BrokerOrder>();
        foreach (var id in (state?.Orders ?? []).Where(order => order.Ending is null).Select(order => order.Request.ClientId))
        {
            if (await broker.FindOrderAsync(id, cancellationToken) is { } found)
            {
                own[id] = found;
            }
        }

        return new(clock, account, positions.DistinctBy(position => position.Symbol).ToDictionary(position => position.Symbol), open, activities, own);
    }
}

internal static class MarketDays
{
    public static DateOnly DayOf(this TradingCalendar calendar, DateTimeOffset time) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, calendar.TimeZone).DateTime);

    /// <summary>The latest session that has opened.</summary>
    public static DateOnly SessionOf(this TradingCalendar calendar, MarketClock clock) =>
        clock.IsOpen ? calendar.DayOf(clock.Now) : calendar.LatestClosedSession(clock.Now);
}
