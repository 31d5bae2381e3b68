using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Brokers.Books;

namespace Drmv.Worker.Verification;

/// <summary>Follows each fill at a broker back to its order, and each order back to a proved decision that was free to be traded.</summary>
internal sealed class BrokerTradeCheck
{
    /// <summary>The decision whose target must be set next.</summary>
    private Decision? decided;

    /// <summary>The last of the broker's events, which gives the reason for the account's own that follow it.</summary>
    private BrokerEvent? cause;

    /// <summary>Null until the portfolio's first event at a broker.</summary>
    public BrokerState? State { get; private set; }

    public void Follow(Decision decision) => decided = decision;

    public void RequireTargetSet() => Expect.That(decided is null, "target", null, decided?.Week);

    /// <param name="account">As it stands before the event.</param>
    public void Check(Account account, AccountEvent happened)
    {
        switch (happened)
        {
            case TargetSet set:
                CheckTarget(account, set.Target);
                break;
            case OrderStored stored:
                CheckOrder(stored.Order);
                break;
            case Filled fill when cause is not ActivityBooked { Id: not null }:
                CheckFill(fill);
                break;
            case PositionRecounted { Quantity: > 0 } recount:
                var value = account.Positions.GetValueOrDefault(recount.Ticker).Value();
                Expect.Near($"value of {recount.Ticker} when recounted", (double)(TradeTerms.ValueOf(recount.Quantity, recount.Price) + recount.Cash), (double)value, 1e-6);
                break;
            case CashAdjusted:
                Expect.That(cause is ActivityBooked, "cause of income or a charge", null, "an activity");
                break;
            case OrdersPlaced or OrdersClosed or DividendPaid or InterestPaid or PositionCashedOut:
                throw new InvalidOperationException("Only a simulated account has it.");
        }
    }

    public void Record(AccountEvent happened)
    {
        cause = happened as BrokerEvent ?? (happened is Filled or WeekValued ? null : cause);
        State = (happened is BrokerEvent ? State ?? new() : State)?.After(happened);
    }

    private void CheckTarget(Account account, Target target)
    {
        Expect.Equal("week of the target", target.Week, decided?.Week);
        var weights = decided!.Targets().ToDictionary(StringComparer.OrdinalIgnoreCase);
        foreach (var line in target.Lines)
        {
            Expect.Near($"target of {line.Ticker}", line.Weight, weights.GetValueOrDefault(line.Ticker), Expect.Rounding);
            if (account.Positions.TryGetValue(line.Ticker, out var held))
            {
                Expect.Equal($"close of {line.Ticker} in the target", line.Close, held.Mark.Price);
            }
        }

        decided = null;
    }

    private void CheckOrder(TrackedOrder order)
    {
        var name = $"order[{order.Ticker}]";
        Expect.Equal($"{name}.week", order.Week, State?.Target?.Week);
        Expect.Equal($"{name}.close", order.Close, State!.Target!.Lines.FirstOrDefault(line => line.Ticker == order.Ticker)?.Close);
        Expect.That(State is { Pause: null, Doubts.IsEmpty: true }, name, "an order", "none while trading is paused or waits for approval");
        Expect.Equal($"{name}.clientId", order.Request.ClientId, TrackedOrder.ClientIdOf(State.AccountId!, order.Week, order.Ticker, order.Request.Side, order.Attempt));
    }

    private void CheckFill(Filled fill)
    {
        var (name, order) = ($"fill[{fill.Ticker}]", cause is OrderEnded ended ? State!.Find(ended.ClientId) : null);
        Expect.That(order?.Ticker == fill.Ticker, name, fill.Quantity, "no order and no activity");
        Expect.Equal($"{name}.week", fill.Week, order!.Week);
        Expect.Equal($"{name}.price", fill.Price, order.Ending!.Price);
        Expect.That(order.SignedFill() / fill.Quantity >= 1, $"{name}.quantity", fill.Quantity, order.SignedFill());
        Expect.Equal($"{name}.cost", fill.Cost, 0);
    }
}
