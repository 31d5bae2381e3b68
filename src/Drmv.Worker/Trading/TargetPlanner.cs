using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Sizing;
using Drmv.Worker.Brokers;
using Drmv.Worker.Brokers.Books;

namespace Drmv.Worker.Trading;

/// <summary>What a decision still needs, sized by the engine from the broker's positions, prices and cash.</summary>
internal sealed class TargetPlanner
{
    /// <summary>The broker refuses a smaller purchase.</summary>
    public const decimal SmallestOrder = 1;

    /// <summary>The share of the equity that stays cash, beside one dollar, for the fees that a sale is charged a day later.</summary>
    private const decimal BufferShare = 0.0001m;

    private readonly BrokerLedger books;
    private readonly BrokerReading reading;
    private readonly RebalanceOptions rules;
    private readonly List<TrackedOrder> earlier;
    private readonly List<TargetPosition> positions;
    private readonly TradeTerms terms;
    private readonly decimal cash;

    public TargetPlanner(BrokerLedger books, BrokerReading reading, PortfolioSymbols symbols, RebalanceOptions rules)
    {
        (this.books, this.reading, this.rules, earlier) = (books, reading, rules, books.State.OrdersOfTarget());
        var target = books.State.Target!;
        decimal PriceOf(string ticker, decimal close) => reading.PriceOf(symbols.SymbolOf(ticker)) ?? close;

        positions = [.. target.Lines.Select(line => new TargetPosition(line.Ticker, books.SharesOf(line.Ticker), new(PriceOf(line.Ticker, line.Close), target.Week), line.Weight)
        {
            IsDropped = line.IsDropped,
        })];
        Equity = books.Account.FreeCash() + books.Account.Positions.Sum(held => held.Value.Quantity * PriceOf(held.Key, held.Value.Mark.Price));

        // A decision that has begun goes all the way, and a first purchase stays one until its last order.
        var hasBegun = earlier.Exists(order => !order.IsUnsent());
        terms = rules.Terms with
        {
            MinTrade = Math.Max(rules.Terms.MinTrade, SmallestOrder),
            DriftBand = hasBegun ? 0 : rules.Terms.DriftBand,
            MaxCommissionShare = target.IsFirstPurchase ? 1 : rules.Terms.MaxCommissionShare,
        };

        // Cash that the user's own orders or short sales have a claim on is not spent, and is no reason to sell.
        cash = Math.Min(books.Account.FreeCash(), reading.Account.Cash);
        var claims = reading.OpenOrders.Where(order => order.Request.Side == OrderSide.Buy).Select(order => ClaimOf(order, symbols)).ToList();
        IsCashUnknown = claims.Contains(null);
        var claimed = claims.Sum()!.Value - reading.Positions.Values.Sum(position => Math.Min(0, position.Quantity) * (position.Price ?? 0));
        cash = Math.Max(Math.Min(cash, terms.CashReserve), IsCashUnknown ? 0 : cash - claimed);
        Orders = [.. OrderPlanner.Plan(positions, cash, terms, rules.Strategy).Orders.Where(order => IsAllowed(order, hasBegun))];
    }

    /// <summary>Sales first. The purchases count on the sales' proceeds.</summary>
    public IReadOnlyList<Order> Orders { get; }

    /// <summary>At the broker's prices.</summary>
    public decimal Equity { get; }

    /// <summary>Whether a purchase of the user's own is open at a price that cannot be known.</summary>
    public bool IsCashUnknown { get; }

    /// <summary>The most that purchases may cost.</summary>
    public decimal Spendable => Math.Max(0, cash - terms.CashReserve - SmallestOrder - (BufferShare * Math.Max(0, Equity)));

    public decimal MinTrade => terms.MinTrade;

    public static OrderSide SideOf(Order order) => order.IsBuy() ? OrderSide.Buy : OrderSide.Sell;

    /// <summary>The purchases, cut to what the cash in hand pays for.</summary>
    public List<Order> Purchases()
    {
        var wanted = Orders.Where(order => order.IsBuy()).ToDictionary(order => order.Ticker, order => order.Quantity);
        var paidFor = OrderPlanner.Plan(
            positions.ConvertAll(position => position with { IsDropped = false }), Spendable, terms with { BuyOnly = true, DriftBand = 0, CashReserve = 0 }, rules.Strategy);
        return [.. paidFor.Orders.Where(order => order.IsBuy() && wanted.ContainsKey(order.Ticker)).Select(order => order with { Quantity = Math.Min(order.Quantity, wanted[order.Ticker]) })];
    }

    /// <summary>The decision's last order for the same ticker and side.</summary>
    public TrackedOrder? Previous(Order order) => earlier.FindLast(tracked => IsFor(tracked, order) && tracked.Request.Side == SideOf(order));

    /// <summary>Whether an order must wait: for one on its ticker that is still open, or for the day after its last attempt.</summary>
    public bool MustWait(Order order) =>
        books.State.Orders.Exists(tracked => IsFor(tracked, order) && tracked.Ending is null)
        || (Previous(order) is { } previous && !previous.IsUnsent() && rules.Calendar.DayOf(previous.StoredAt) >= rules.Calendar.DayOf(reading.Clock.Now));

    private static bool IsFor(TrackedOrder tracked, Order order) => tracked.Ticker.Equals(order.Ticker, StringComparison.OrdinalIgnoreCase);

    private decimal? ClaimOf(BrokerOrder order, PortfolioSymbols symbols)
    {
        var price = order.Request.Limit ?? reading.PriceOf(order.Request.Symbol)
            ?? positions.Where(position => symbols.SymbolOf(position.Ticker) == order.Request.Symbol).Select(position => (decimal?)position.Mark.Price).FirstOrDefault();
        return order.Request.Amount ?? order.Request.Quantity * price;
    }

    /// <summary>Prices move between passes. That must not start new sales, reverse a trade, or repeat one that filled in full.</summary>
    private bool IsAllowed(Order order, bool hasBegun) => Previous(order) is { } previous
        ? !previous.IsFilled() || previous.Shortfall is not null
        : !hasBegun || (order.IsBuy() && !earlier.Exists(tracked => IsFor(tracked, order) && !tracked.IsUnsent()));
}
