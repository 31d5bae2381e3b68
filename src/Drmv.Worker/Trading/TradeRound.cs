using Drmv.Engine.Accounting;
using Drmv.MarketData;
using Drmv.Worker.Brokers;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Trading;

/// <summary>Judges where a decision stands, from reconciled books and the reading behind them. It calls nothing.</summary>
/// <param name="Now">By this program's clock.</param>
internal sealed record TradeRound(BrokerLedger Books, BrokerReading Reading, PortfolioSymbols Symbols, PortfolioSettings Portfolio, DateTimeOffset Now)
{
    public static readonly TimeSpan AfterOpen = TimeSpan.FromMinutes(30);

    private static readonly TimeSpan OrderPoll = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan PersonPoll = TimeSpan.FromMinutes(5);

    private TradingCalendar Calendar => Portfolio.Rules.Calendar;

    private MarketClock Market => Reading.Clock;

    private bool HasLapsed => Books.State.Target?.HasLapsed(Calendar, Now > Market.Now ? Now : Market.Now) == true;

    private bool IsDue => Books.State.Target?.IsReached() == false && !HasLapsed;

    private DateTimeOffset NextSession => Market.NextOpen + AfterOpen;

    public bool IsCurrent(TrackedOrder order) => order.Week == Books.State.Target?.Week && !HasLapsed;

    /// <summary>Our orders that are open at the broker.</summary>
    public List<TrackedOrder> Working() => [.. Books.State.Orders.Where(order => order.Ending is null && Reading.Own.ContainsKey(order.Request.ClientId))];

    /// <summary>Our orders that are stored, and that the broker does not know.</summary>
    public List<TrackedOrder> Lost() => [.. Books.State.Orders.Where(order => order.Ending is null && !Reading.Own.ContainsKey(order.Request.ClientId))];

    /// <summary>Sizes what the decision still needs, and raises any doubt about it. Null where nothing is due.</summary>
    public TargetPlanner? Plan()
    {
        GiveUp(Lost().FindAll(order => !IsCurrent(order) || Calendar.DayOf(order.StoredAt) != Calendar.DayOf(Market.Now)));
        if (!IsDue)
        {
            return null;
        }

        var plan = new TargetPlanner(Books, Reading, Symbols, Portfolio.Rules);
        if (!StillFit(Lost(), plan))
        {
            GiveUp(Lost());
            plan = new(Books, Reading, Symbols, Portfolio.Rules);
        }

        Safeguards.CheckPrices(Books, Reading, Symbols);
        Safeguards.CheckOrders(Books, Portfolio.Broker!, plan.Orders, plan.Equity);
        return plan;
    }

    /// <summary>Why no order may be sent now. Null where orders may be.</summary>
    public TradeOutcome? Obstacle(bool waitsAfterOpen)
    {
        var (state, start) = (Books.State, Calendar.OpenOf(Calendar.DayOf(Market.Now)) + AfterOpen);
        var whenPersonActs = Market.IsOpen ? Market.Now + PersonPoll : NextSession;
        return state switch
        {
            { Pause: { } pause } => Outcome(TradeStatus.Paused, $"{pause.Reason} No order is sent until `drmv resume`.", whenPersonActs),
            { Target: null } => Outcome(TradeStatus.NothingDue, "There is no decision yet. `drmv rebalance` makes one."),
            { Target: var target } when target.IsReached() => Outcome(TradeStatus.NothingDue, $"The decision of {target.Week:O} has been carried out."),
            { Target: var target } when HasLapsed => Outcome(TradeStatus.NothingDue, $"The decision of {target.Week:O} has lapsed. `drmv rebalance` makes the next one."),
            { Doubts.IsEmpty: false } => Outcome(
                TradeStatus.NeedsApproval, $"{string.Join(' ', state.Doubts.Select(doubt => doubt.Text))} `drmv approve` releases the decision.", whenPersonActs),
            _ when !Market.IsOpen => Outcome(
                TradeStatus.MarketClosed, $"The market is closed, so nothing was sent. It opens at {TimeZoneInfo.ConvertTime(Market.NextOpen, Calendar.TimeZone):yyyy-MM-dd HH:mm zzz}.", NextSession),
            _ when waitsAfterOpen && Market.Now < start => Outcome(TradeStatus.MarketClosed, "The market has only just opened. Orders wait for half an hour.", start),
            _ => null,
        };
    }

    /// <summary>What a dry run tells: the orders that the decision still needs, beyond those that are under way.</summary>
    public TradeOutcome Preview(OrderBatch? batch, TradeOutcome? obstacle)
    {
        var open = Books.State.Orders.Where(order => order.Ending is null).Select(order => order.Ticker).ToList();
        var planned = batch?.Preview().FindAll(order => !open.Contains(order.Ticker)) ?? [];
        var reason = open.Count > 0 || batch?.Waiting().Count > 0 ? "Some orders must wait, for one that is open or for the next trading day."
            : planned.Count > 0 ? "A pass would send these orders now."
            : "No order is needed.";
        return (obstacle ?? Outcome(TradeStatus.Done, reason)) with { Planned = planned };
    }

    public void Store(TrackedOrder order)
    {
        Books.Record(new OrderStored(order with { Ending = null }));
        if (order.Ending is { } refusal)
        {
            Books.Record(new OrderEnded(order.Request.ClientId, refusal));
        }
    }

    /// <summary>Records how far the decision has got, when nothing more can be sent.</summary>
    /// <param name="waiting">The orders that it needs and that cannot go yet.</param>
    public TradeOutcome Conclude(List<Order> waiting, bool isCashUnknown)
    {
        var (target, orders, working) = (Books.State.Target!, Books.State.OrdersOfTarget().FindAll(order => !order.IsUnsent()), Working());
        bool IsUnfinished(TrackedOrder order) =>
            order.Ending is not null
            && (waiting.Exists(wanted => wanted.Ticker == order.Ticker) || (!order.IsFilled() && Calendar.DayOf(order.StoredAt) == Calendar.DayOf(Market.Now)));

        static string Describe(TrackedOrder order) => $"The {(order.Request.Side == OrderSide.Buy ? "purchase" : "sale")} of {order.Ticker}";

        List<string> reasons =
        [
            .. orders.GroupBy(order => order.Ticker, (_, attempts) => attempts.Last()).Where(IsUnfinished).Select(order =>
                $"{Describe(order)} {(order.Ending!.Status == OrderEnding.RefusedStatus ? "was refused" : "fell short")}: {order.Ending.Reason ?? order.Shortfall}."),
            .. working.Select(order => $"{Describe(order)} is still open at the broker."),
            .. isCashUnknown ? ["A purchase of your own is open at the broker with no limit, so the cash that is free is unknown."] : (string[])[],
        ];
        var ended = new PassEnded(
            target.Week,
            IsDone: reasons.Count == 0,
            reasons.Count > 0 ? string.Join(' ', reasons) : orders.Count == 0 ? "No order was needed." : $"The decision of {target.Week:O} is carried out.");
        if (ended != target.LastPass)
        {
            Books.Record(ended);
        }

        return ended.IsDone
            ? Outcome(TradeStatus.Done, ended.Reason)
            : Outcome(TradeStatus.PartlyDone, ended.Reason, working.Count > 0 || isCashUnknown ? Market.Now + OrderPoll : NextSession);
    }

    /// <param name="retryAt">By the broker's clock.</param>
    public TradeOutcome Outcome(TradeStatus status, string reason, DateTimeOffset? retryAt = null)
    {
        var isWorthRetrying = IsDue && retryAt is { } time && !Books.State.Target!.HasLapsed(Calendar, time);
        return new(status, reason, Books.State, status == TradeStatus.NothingDue ? [] : Books.State.OrdersOfTarget().FindAll(order => !order.IsUnsent()))
        {
            RetryAt = isWorthRetrying ? Now + (retryAt > Market.Now ? retryAt - Market.Now : OrderPoll) : null,
        };
    }

    /// <summary>They may be sized anew, under the same client ids.</summary>
    private void GiveUp(List<TrackedOrder> lost) =>
        lost.ForEach(order => Books.Record(new OrderEnded(order.Request.ClientId, new(OrderEnding.UnsentStatus, Market.Now, "it never reached the broker"))));

    private bool StillFit(List<TrackedOrder> lost, TargetPlanner plan)
    {
        var requests = lost.Select(order => order.Request).ToLookup(request => request.Side);
        return requests[OrderSide.Sell].All(sale => sale.Quantity <= Reading.Positions.GetValueOrDefault(sale.Symbol)?.Available)
            && requests[OrderSide.Buy].Sum(purchase => purchase.Amount ?? purchase.Quantity * purchase.Limit) <= plan.Spendable;
    }
}
