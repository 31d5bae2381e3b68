using Drmv.Engine.Accounting;
using Drmv.Worker.Brokers;
using Drmv.Worker.Brokers.Books;

namespace Drmv.Worker.Trading;

/// <summary>Turns a plan into the orders that can go now: the sales, else purchases of whole shares, else purchases by amount.</summary>
/// <param name="assets">By ticker, for every order of the plan.</param>
internal sealed class OrderBatch(
    TargetPlanner plan, BrokerLedger books, BrokerReading reading, PortfolioSymbols symbols, IReadOnlyDictionary<string, Tradability> assets, bool isWholeShares)
{
    /// <summary>Only a limit bounds what whole shares cost. It lies this far above the price, and further with each attempt.</summary>
    private const decimal LeastHeadroom = 0.02m;
    private const decimal MostHeadroom = 0.1m;

    /// <summary>One that the broker would refuse has its ending already, and is not sent.</summary>
    public List<TrackedOrder> Next()
    {
        var sales = Sales().Where(sale => !plan.MustWait(sale)).Select(Sell).ToList();
        if (sales.Count > 0)
        {
            return sales;
        }

        var shortfall = Sales().Count > 0 ? "it was cut, because a sale has not gone through" : null;
        var purchases = Purchases().FindAll(purchase => !plan.MustWait(purchase));
        var whole = BuyWholeShares(purchases.FindAll(IsWhole), shortfall);
        return whole.Count > 0 ? whole : [.. purchases.Where(purchase => !IsWhole(purchase)).Select(purchase => Track(purchase, amount: AmountOf(purchase), shortfall: shortfall))];
    }

    /// <summary>The orders that the decision needs and that cannot go yet.</summary>
    public List<Order> Waiting() => [.. Sales().Concat(Purchases()).Where(plan.MustWait)];

    /// <summary>All that is left of the decision, as if each sale filled at today's price.</summary>
    public List<TrackedOrder> Preview() =>
    [
        .. Sales().Select(Sell),
        .. (Sales().Count > 0 ? Tradable(plan.Orders.Where(order => order.IsBuy())) : Purchases())
            .Select(purchase => IsWhole(purchase) ? Track(purchase, purchase.Quantity) : Track(purchase, amount: AmountOf(purchase))),
    ];

    private static decimal Cents(decimal money) => Math.Round(money, 2, MidpointRounding.ToZero);

    private static decimal AmountOf(Order purchase) => Cents(purchase.Quantity * purchase.Mark.Price);

    private bool IsWhole(Order order) => isWholeShares || assets[order.Ticker] == Tradability.WholeShares;

    private bool Closes(Order order) => order.Quantity == -books.SharesOf(order.Ticker);

    private List<Order> Sales() => Tradable(plan.Orders.Where(order => !order.IsBuy()));

    private List<Order> Purchases() => Tradable(plan.Purchases());

    /// <summary>Rounds to whole shares where the asset needs that, and leaves out what is then too small.</summary>
    private List<Order> Tradable(IEnumerable<Order> orders) =>
    [
        .. from order in orders
           let rounded = IsWhole(order) && !Closes(order) ? order with { Quantity = Math.Truncate(order.Quantity) } : order
           where (rounded == order || Math.Abs(rounded.Quantity) * order.Mark.Price >= plan.MinTrade) && (!order.IsBuy() || AmountOf(rounded) >= TargetPlanner.SmallestOrder)
           select rounded,
    ];

    private TrackedOrder Sell(Order sale)
    {
        var available = Math.Max(0, reading.Positions.GetValueOrDefault(symbols.SymbolOf(sale.Ticker))?.Available ?? 0);
        if (available >= -sale.Quantity)
        {
            return Track(sale, -sale.Quantity);
        }

        var quantity = IsWhole(sale) ? Math.Truncate(available) : available;
        var reason = $"only {available:0.#########} shares are available, as another order holds the rest";
        return quantity > 0 && quantity * sale.Mark.Price >= plan.MinTrade ? Track(sale, quantity, shortfall: reason) : Refuse(Track(sale, -sale.Quantity), reason);
    }

    /// <summary>As many as the cash covers at their limits. The others follow once these have filled, mostly for less.</summary>
    private List<TrackedOrder> BuyWholeShares(List<Order> purchases, string? shortfall)
    {
        var (batch, left) = (new List<TrackedOrder>(), plan.Spendable);
        foreach (var purchase in purchases.OrderByDescending(AmountOf))
        {
            var (price, attempt) = (purchase.Mark.Price, AttemptOf(purchase));
            var (quantity, limit) = (purchase.Quantity, Cents((price * (1 + (MostHeadroom * attempt))) + 0.0099m));
            if (quantity * limit > left && batch.Count == 0)
            {
                quantity = Math.Clamp(Math.Floor(left / (price * (1 + (LeastHeadroom * attempt)))), 1, quantity);
                limit = Math.Min(limit, Cents(left / quantity));
            }

            if (quantity * limit <= left && limit >= price && (quantity == purchase.Quantity || quantity * price >= plan.MinTrade))
            {
                batch.Add(Track(purchase, quantity, limit: limit, shortfall: shortfall));
                left -= quantity * limit;
            }
        }

        return batch;
    }

    private int AttemptOf(Order order) => plan.Previous(order) is { } previous ? previous.Attempt + (previous.IsUnsent() ? 0 : 1) : 1;

    private TrackedOrder Track(Order order, decimal? quantity = null, decimal? amount = null, decimal? limit = null, string? shortfall = null)
    {
        var (target, symbol, side, attempt) = (books.State.Target!, symbols.SymbolOf(order.Ticker), TargetPlanner.SideOf(order), AttemptOf(order));
        var request = new OrderRequest(TrackedOrder.ClientIdOf(books.State.AccountId!, target.Week, order.Ticker, side, attempt), symbol, side, quantity, amount, limit);
        var tracked = new TrackedOrder(request, target.Week, order.Ticker, attempt, reading.Clock.Now, target.Lines.First(line => line.Ticker == order.Ticker).Close, shortfall);
        return assets[order.Ticker] == Tradability.None ? Refuse(tracked, $"the broker does not trade {symbol}: it is unknown, inactive or not tradable")
            : reading.SharesOf(symbol) < 0 ? Refuse(tracked, $"the account is short of {symbol}, and drmv leaves short positions alone")
            : tracked;
    }

    private TrackedOrder Refuse(TrackedOrder order, string reason) => order with { Ending = new(OrderEnding.RefusedStatus, reading.Clock.Now, reason) };
}
