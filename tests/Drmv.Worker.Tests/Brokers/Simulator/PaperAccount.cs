using Drmv.MarketData;

namespace Drmv.Worker.Tests.Brokers.Simulator;

/// <summary>An account with the rules of Alpaca's order book. Like a real one, it lends money without a word.</summary>
/// <param name="quote">A symbol's price now. Null for one that is not listed.</param>
internal sealed class PaperAccount(Func<DateTimeOffset> now, Func<string, decimal?> quote)
{
    private const int Forbidden = 40310000;
    private const int Invalid = 42210000;

    private static readonly TradingCalendar Calendar = TradingCalendar.Nyse();

    public string Id { get; set; } = "0b6f5c1e-7d24-4a39-8e50-3c9a1f7b2d46";

    public string Status { get; set; } = "ACTIVE";

    /// <summary>Which of the account's flags against trading is set.</summary>
    public string? Block { get; set; }

    public decimal Cash { get; set; }

    /// <summary>The least cash that one of the program's orders has left.</summary>
    public decimal LowestCash { get; private set; }

    /// <summary>Without margin, a purchase beyond the cash is refused.</summary>
    public bool HasMargin { get; set; } = true;

    public bool CancelsHang { get; set; }

    public TimeSpan PositionLag { get; set; }

    public Dictionary<string, decimal> Shares { get; } = [];

    /// <summary>These replace the quotes.</summary>
    public Dictionary<string, decimal> Prices { get; } = [];

    public HashSet<string> Halted { get; } = [];

    public HashSet<string> Inactive { get; } = [];

    public HashSet<string> Unfractionable { get; } = [];

    public Func<PaperOrder, Fate> FateOf { get; set; } = _ => Fate.Fills;

    public List<PaperOrder> Orders { get; } = [];

    public List<PaperActivity> Activities { get; } = [];

    /// <summary>How many orders came with a client id that was taken.</summary>
    public int Duplicates { get; private set; }

    public DateTimeOffset Now => now();

    public DateOnly Today => DayOf(Now);

    public bool IsMarketOpen => Calendar.IsSession(Today) && Now >= Calendar.OpenOf(Today) && Now < Calendar.CloseOf(Today);

    public DateOnly NextSession => Calendar.IsSession(Today) && Now < Calendar.OpenOf(Today) ? Today : Calendar.NextSession(Today);

    public decimal Equity => Cash + Shares.Sum(held => held.Value * PriceOf(held.Key)!.Value);

    public decimal BuyingPower => (HasMargin ? Cash + Equity : Cash)
        - Orders.Where(order => order.IsOpen && order.IsBuy).Sum(order => CostOf(order) - order.FilledValue);

    public static DateOnly DayOf(DateTimeOffset time) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, Calendar.TimeZone).DateTime);

    public decimal? PriceOf(string symbol) => Prices.TryGetValue(symbol, out var price) ? price : quote(symbol);

    /// <summary>The count that the list of positions gives.</summary>
    public decimal ShownShares(string symbol) =>
        Shares.GetValueOrDefault(symbol) - Activities.Where(fill => fill.Symbol == symbol && fill.At > Now - PositionLag).Sum(fill => fill.Quantity);

    public decimal HeldForOrders(string symbol) =>
        Orders.Where(order => order.IsOpen && !order.IsBuy && order.Symbol == symbol).Sum(order => order.SharesLeft(PriceOf(symbol)!.Value));

    /// <summary>Moves cash, and lists the activity.</summary>
    public void Post(string type, decimal amount, string? symbol = null, TimeSpan listedAfter = default)
    {
        Cash += amount;
        Activities.Add(new(type, Now, symbol, amount) { CreatedAt = Now + listedAfter });
    }

    public void Split(string symbol, decimal ratio)
    {
        Shares[symbol] *= ratio;
        Post("SPLIT", 0, symbol);
    }

    /// <summary>The user's own order. It fills at once, unless it has a limit.</summary>
    public PaperOrder ByHand(string symbol, decimal quantity, decimal? limit = null)
    {
        var order = new PaperOrder(Guid.NewGuid().ToString(), symbol, quantity > 0)
        {
            Quantity = Math.Abs(quantity),
            Limit = limit,
            CreatedAt = Now,
            IsByHand = true,
            Fate = Fate.StaysOpen,
        };
        Orders.Add(order);
        if (limit is null)
        {
            Fill(order, 1);
        }

        return order;
    }

    public Refusal? Submit(PaperOrder order)
    {
        var refusal = Check(order);
        if (refusal is null)
        {
            order.Fate = FateOf(order);
            Orders.Add(order);
        }

        return refusal;
    }

    public void Cancel(PaperOrder order) => order.Status = CancelsHang ? "pending_cancel" : "canceled";

    /// <summary>Moves each of the program's open orders on by one step.</summary>
    public void Step()
    {
        foreach (var order in Orders.Where(order => order.IsOpen && !order.IsByHand))
        {
            if (order.Status == "pending_cancel" && !CancelsHang)
            {
                order.Status = "canceled";
            }
            else if (Calendar.LatestClosedSession(Now) is var session && order.CreatedAt < Calendar.CloseOf(session))
            {
                order.Status = "expired";
            }
            else if (IsMarketOpen && !(order.IsBuy && order.Limit < PriceOf(order.Symbol)))
            {
                Step(order, ++order.Steps);
            }
        }
    }

    private void Step(PaperOrder order, int step)
    {
        switch (order.Fate, step)
        {
            case (Fate.Fills, _) or (Fate.FillsInParts, >= 5):
                Fill(order, 1);
                break;
            case (Fate.FillsInParts, 1 or 3) or (Fate.HalfFillsAndStaysOpen or Fate.HalfFillsAndIsCancelled, 1):
                Fill(order, 0.5m);
                break;
            case (Fate.HalfFillsAndIsCancelled or Fate.IsRejectedLater, 2):
                order.Status = order.Fate == Fate.IsRejectedLater ? "rejected" : "canceled";
                break;
        }
    }

    /// <param name="share">Of what is left.</param>
    private void Fill(PaperOrder order, decimal share)
    {
        var price = PriceOf(order.Symbol)!.Value + (order.Limit is null ? 0.01m * (order.Steps / 2) : 0);
        var quantity = Math.Round(order.SharesLeft(price) * share, share < 1 && order.Quantity % 1 == 0 ? 0 : 9, MidpointRounding.ToZero);
        var (sign, value) = (order.IsBuy ? 1 : -1, Math.Round(quantity * price, 2));
        if (quantity > 0)
        {
            (order.Filled, order.FilledValue, Cash) = (order.Filled + quantity, order.FilledValue + value, Cash - (sign * value));
            Shares[order.Symbol] = Shares.GetValueOrDefault(order.Symbol) + (sign * quantity);
            Activities.Add(new("FILL", Now, order.Symbol, 0, order, sign * quantity, price));
            LowestCash = order.IsBuy && !order.IsByHand ? Math.Min(LowestCash, Cash) : LowestCash;
            (order.Status, order.FilledAt) = share == 1 ? ("filled", Now) : ("partially_filled", order.FilledAt);
        }
    }

    private decimal CostOf(PaperOrder order) => order.Notional ?? order.Quantity!.Value * (order.Limit ?? PriceOf(order.Symbol)!.Value);

    private Refusal? Check(PaperOrder order)
    {
        if (Orders.Exists(other => other.ClientId == order.ClientId))
        {
            Duplicates++;
            return new(422, 40010001, "client_order_id must be unique");
        }

        var (symbol, isFraction) = (order.Symbol, order.Notional is not null || order.Quantity % 1 != 0);
        var available = Shares.GetValueOrDefault(symbol) - HeldForOrders(symbol);
        return (order.Quantity is null) == (order.Notional is null) ? new(422, 40010001, "exactly one of qty and notional is required")
            : order.Quantity <= 0 || order.Quantity?.Scale > 9 ? new(422, 40010001, "invalid qty")
            : order.Notional?.Scale > 2 ? new(422, Invalid, "notional value must be limited to 2 decimal places")
            : order.Notional < 1 ? new(422, Invalid, "notional amount must be >= 1.00")
            : order.Limit is { } limit && (isFraction || limit.Scale > 2) ? new(422, Invalid, "invalid limit order")
            : Block is not null || Status != "ACTIVE" ? new(403, Forbidden, "account is not authorized to trade")
            : PriceOf(symbol) is null ? new(422, Invalid, $"asset \"{symbol}\" not found")
            : Inactive.Contains(symbol) ? new(422, 40010001, $"asset {symbol} is not active")
            : Halted.Contains(symbol) ? new(422, Invalid, $"market order rejected due to trading halt on symbol {symbol}")
            : isFraction && Unfractionable.Contains(symbol) ? new(403, Forbidden, $"asset \"{symbol}\" is not fractionable")
            : Orders.Exists(other => other.IsOpen && other.Symbol == symbol && other.IsBuy != order.IsBuy) ? new(403, Forbidden, "potential wash trade detected")
            : !order.IsBuy && order.Quantity > available ? new(403, Forbidden, $"insufficient qty available for order (requested: {order.Quantity}, available: {available})")
            : order.IsBuy && CostOf(order) > BuyingPower ? new(403, Forbidden, "insufficient buying power")
            : null;
    }
}
