using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Storage.Format;

namespace Drmv.Worker.Verification;

/// <summary>Follows a portfolio's orders to their fills, and checks the events that move money for a position.</summary>
internal sealed class TradeCheck
{
    /// <summary>How far the value of a fill at the open may exceed its order's, where the shares may have been recounted in between.</summary>
    private const decimal LargestGap = 2;

    /// <summary>What the last decision must be followed by, in order.</summary>
    private readonly Queue<AccountEvent> expected = new();

    /// <summary>The orders that wait for an open, and whether their shares are known not to have been recounted.</summary>
    private readonly Dictionary<string, (Order Order, bool IsSameShare)> waiting = new(StringComparer.OrdinalIgnoreCase);

    public void Follow(Decision decision, TradeTerms terms, bool fillsAtClose)
    {
        if (fillsAtClose)
        {
            foreach (var order in decision.Orders)
            {
                var cost = CostOf(order.Quantity, order.Mark.Price, terms);
                expected.Enqueue(new Filled(decision.Week, order.Mark.Date, order.Ticker, order.Quantity, order.Mark.Price, cost));
            }
        }
        else if (decision.Orders.Count > 0)
        {
            expected.Enqueue(new OrdersPlaced(decision.Orders));
        }
    }

    public void RequireCarriedOut()
    {
        if (expected.TryPeek(out var lacking))
        {
            throw new DifferenceException(NameOf(lacking), Difference.Nothing, EventFormat.Write(lacking).Body.ToJsonString());
        }
    }

    /// <param name="account">As it stands before the event.</param>
    public void Check(Account account, AccountEvent happened, TradeTerms terms)
    {
        switch (happened)
        {
            case Filled fill when expected.Count == 0:
                CheckAtOpen(account, fill, terms);
                break;
            case Filled or OrdersPlaced:
                var due = expected.TryDequeue(out var next) ? EventFormat.Write(next).Body : null;
                Expect.Same(NameOf(happened), EventFormat.Write(happened).Body, due);
                foreach (var order in (happened as OrdersPlaced)?.Orders ?? [])
                {
                    waiting[order.Ticker] = (order, account.Positions.ContainsKey(order.Ticker));
                }

                break;
            case OrdersClosed closed:
                closed.Tickers.ToList().ForEach(ticker => waiting.Remove(ticker));
                break;
            case DividendPaid dividend:
                var shares = account.Positions.GetValueOrDefault(dividend.Ticker).Quantity;
                Expect.Equal($"dividend of {dividend.Ticker}", dividend.Amount, TradeTerms.ValueOf(shares, dividend.PerShare));
                break;
            case PositionCashedOut cashed:
                Expect.Equal($"cash for {cashed.Ticker}", cashed.Amount, account.Positions.GetValueOrDefault(cashed.Ticker).Value());
                break;
            case InterestPaid interest:
                Expect.Equal("interest", interest.Amount, account.InterestAt(interest.Rate));
                break;
            case PositionRecounted recount:
                CheckRecount(account, recount);
                break;
        }
    }

    private static string NameOf(AccountEvent happened) => happened is Filled fill ? $"fill[{fill.Ticker}]" : "placed";

    private static decimal CostOf(decimal quantity, decimal price, TradeTerms terms) =>
        terms.CostOf(TradeTerms.ValueOf(Math.Abs(quantity), price));

    private void CheckRecount(Account account, PositionRecounted recount)
    {
        var lost = account.Positions.GetValueOrDefault(recount.Ticker).Value() - TradeTerms.ValueOf(recount.Quantity, recount.Price);
        Expect.Equal($"cash for the odd fraction of {recount.Ticker}", recount.Cash, Math.Max(0, lost));
        if (waiting.TryGetValue(recount.Ticker, out var entry))
        {
            waiting[recount.Ticker] = entry with { IsSameShare = false };
        }
    }

    /// <summary>The open is not stored apart from the fill, so its price is held by the cost, the later cash and the row's checksum.</summary>
    private void CheckAtOpen(Account account, Filled fill, TradeTerms terms)
    {
        var name = NameOf(fill);
        Expect.That(waiting.Remove(fill.Ticker, out var entry), name, fill.Quantity, "no order");
        Expect.Equal($"{name}.week", fill.Week, account.LastDecidedWeek);
        Expect.That(
            fill.Date > fill.Week && fill.Date <= fill.Week.AddDays(7), $"{name}.date", fill.Date, $"a day in the week after {fill.Week:O}");

        var (order, isSameShare) = entry;
        if (isSameShare && !order.IsBuy())
        {
            Expect.Equal(
                $"{name}.quantity", fill.Quantity, Math.Max(order.Quantity, -account.Positions.GetValueOrDefault(fill.Ticker).Quantity));
        }
        else
        {
            // A purchase is cut where the open has gapped. It only grows through a split or a rescaling, which lowers the price too.
            var share = fill.Quantity / order.Quantity;
            var fits = share > 0 && (share <= 1 || (!isSameShare && share * fill.Price <= LargestGap * order.Mark.Price));
            Expect.That(fits, $"{name}.quantity", fill.Quantity, $"up to the order's {order.Quantity}");
        }

        Expect.Equal($"{name}.cost", fill.Cost, CostOf(fill.Quantity, fill.Price, terms));
    }
}
