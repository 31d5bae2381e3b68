using System.Globalization;
using Drmv.MarketData;

namespace Drmv.Worker.Tests.Brokers.Simulator;

/// <summary>A <see cref="PaperAccount"/> in Alpaca's JSON.</summary>
internal static class AlpacaBodies
{
    private const string AssetId = "5d1c7a90-2e4b-4f68-a3d7-91b0c6e8f452";

    private static readonly TradingCalendar Calendar = TradingCalendar.Nyse();

    public static object Account(PaperAccount account) => new
    {
        id = account.Id,
        status = account.Status,
        currency = "USD",
        cash = Text(account.Cash),
        equity = Text(account.Equity),
        buying_power = Text(account.BuyingPower),
        trading_blocked = account.Block == "trading_blocked",
        account_blocked = account.Block == "account_blocked",
        trade_suspended_by_user = account.Block == "trade_suspended_by_user",
    };

    public static object Clock(PaperAccount account) => new
    {
        timestamp = $"{TimeZoneInfo.ConvertTime(account.Now, Calendar.TimeZone):yyyy-MM-ddTHH:mm:ss.fffffff00zzz}",
        is_open = account.IsMarketOpen,
        next_open = Text(Calendar.OpenOf(account.NextSession)),
        next_close = Text(Calendar.CloseOf(account.IsMarketOpen ? account.Today : account.NextSession)),
    };

    public static IEnumerable<object> Positions(PaperAccount account) =>
        from symbol in account.Shares.Keys
        let shares = account.ShownShares(symbol)
        let price = account.PriceOf(symbol)!.Value
        where shares != 0
        select new
        {
            asset_id = AssetId,
            symbol,
            exchange = "NYSE",
            asset_class = "us_equity",
            asset_marginable = true,
            side = shares > 0 ? "long" : "short",
            qty = Text(shares),
            qty_available = Text(shares - account.HeldForOrders(symbol)),
            avg_entry_price = Text(price),
            current_price = Text(price),
            lastday_price = Text(price),
            market_value = Text(shares * price),
            cost_basis = Text(shares * price),
            change_today = "0",
            unrealized_pl = "0",
            unrealized_plpc = "0",
            unrealized_intraday_pl = "0",
            unrealized_intraday_plpc = "0",
        };

    public static object Asset(PaperAccount account, string symbol) => new
    {
        id = AssetId,
        @class = "us_equity",
        exchange = "NYSE",
        symbol,
        name = $"{symbol} Inc.",
        status = account.Inactive.Contains(symbol) ? "inactive" : "active",
        tradable = !account.Inactive.Contains(symbol),
        fractionable = !account.Unfractionable.Contains(symbol),
        marginable = true,
        shortable = true,
        easy_to_borrow = true,
    };

    public static object Order(PaperOrder order) => new
    {
        id = order.Id,
        client_order_id = order.ClientId,
        symbol = order.Symbol,
        side = order.IsBuy ? "buy" : "sell",
        type = order.Limit is null ? "market" : "limit",
        time_in_force = order.IsByHand ? "gtc" : "day",
        order_class = "",
        status = order.Status,
        qty = Text(order.Quantity),
        notional = Text(order.Notional),
        limit_price = Text(order.Limit),
        filled_qty = Text(order.Filled),
        filled_avg_price = order.Filled > 0 ? Text(Math.Round(order.FilledValue / order.Filled, 4)) : null,
        created_at = Text(order.CreatedAt),
        filled_at = order.FilledAt is { } time ? Text(time) : null,
    };

    public static object Activity(PaperActivity activity)
    {
        var body = new Dictionary<string, string?> { ["id"] = activity.Id, ["activity_type"] = activity.Type, ["symbol"] = activity.Symbol };
        if (activity.Order is { } order)
        {
            (body["order_id"], body["side"], body["transaction_time"]) = (order.Id, order.IsBuy ? "buy" : "sell", Text(activity.At));
            (body["qty"], body["price"]) = (Text(Math.Abs(activity.Quantity)), Text(activity.Price));
        }
        else
        {
            (body["date"], body["net_amount"], body["status"]) = ($"{PaperAccount.DayOf(activity.At):O}T00:00:00Z", Text(activity.Amount), "executed");
        }

        return body.Where(member => member.Value is not null).ToDictionary();
    }

    private static string? Text(decimal? number) => number?.ToString("0.#########", CultureInfo.InvariantCulture);

    private static string Text(DateTimeOffset time) => $"{time.UtcDateTime:yyyy-MM-ddTHH:mm:ss.ffffff}Z";
}
