using Drmv.Engine.Accounting;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Trading;

/// <summary>The limits that make a decision wait for a person.</summary>
internal static class Safeguards
{
    private const decimal Cent = 0.01m;

    public static void CheckDrawdown(BrokerLedger books, BrokerSettings settings)
    {
        var fall = 1 - books.State.ShareOfPeak;
        if (fall >= settings.MaxDrawdown && books.State.Pause is null)
        {
            var reason = $"The account is {100 * fall:0.0}% below its peak, and Broker:MaxDrawdown is {100 * settings.MaxDrawdown:0.###}%.";
            books.Record(new TradingPaused(reason, IsForDrawdown: true));
            books.Warn($"{reason} Trading is paused until `drmv resume`.");
        }
    }

    /// <param name="orders">Those that the decision still needs.</param>
    public static void CheckOrders(BrokerLedger books, BrokerSettings settings, IReadOnlyList<Order> orders, decimal equity)
    {
        if (settings.IsManual && orders.Count > 0)
        {
            books.Raise(new("manual", "Broker:Approval is manual.", IsAboutAccount: false));
        }

        bool IsOver(decimal value, double limit) => value > Math.Max(0, (decimal)limit * equity) + Cent;

        static decimal ValueOf(Order order) => Math.Abs(order.Quantity) * order.Mark.Price;

        if (orders.Count > 0 && orders.MaxBy(ValueOf) is var largest && IsOver(ValueOf(largest), settings.MaxOrder))
        {
            var text = $"The order for {largest.Ticker}, {ValueOf(largest):N2}, is over Broker:MaxOrder, {100 * settings.MaxOrder:0.###}% of the equity of {equity:N2}.";
            books.Raise(new("max-order", text, IsAboutAccount: false));
        }

        var planned = orders.Where(order => !order.IsBuy()).Sum(ValueOf);
        var sales = planned + books.State.OrdersOfTarget().Sum(order => Math.Max(0, -order.SignedFill()) * (order.Ending?.Price ?? 0));
        if (planned > 0 && IsOver(sales, settings.MaxTurnover))
        {
            var text = $"The week's sales, {sales:N2}, are over Broker:MaxTurnover, {100 * settings.MaxTurnover:0.###}% of the equity of {equity:N2}.";
            books.Raise(new("max-turnover", text, IsAboutAccount: false));
        }
    }

    /// <summary>A split that the broker leaves out of the shares looks like a loss, which must not be bought back unasked.</summary>
    public static void CheckPrices(BrokerLedger books, BrokerReading reading, PortfolioSymbols symbols)
    {
        foreach (var (ticker, held) in books.Account.Positions.OrderBy(held => held.Key, StringComparer.Ordinal))
        {
            if (reading.PriceOf(symbols.SymbolOf(ticker)) is { } price && TrackedOrder.IsLikeSplit(price, held.Mark.Price)
                && books.State.Target!.Lines.Any(line => line.Ticker.Equals(ticker, StringComparison.OrdinalIgnoreCase)))
            {
                var text = $"The broker prices {ticker} at {price:N2}, and its last close was {held.Mark.Price:N2}. That may be a split that did not reach the account's shares.";
                books.Raise(new($"price/{ticker}", text, IsAboutAccount: false));
            }
        }
    }
}
