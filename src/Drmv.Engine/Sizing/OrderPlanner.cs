using System.Runtime.InteropServices;
using Drmv.Engine.Accounting;
using Drmv.Strategy;

namespace Drmv.Engine.Sizing;

/// <summary>An asset that can be traded now, with its target.</summary>
/// <param name="Ticker">The asset.</param>
/// <param name="Held">The shares held.</param>
/// <param name="Mark">The price to size at.</param>
/// <param name="Weight">Its target share of the money that can be traded.</param>
public readonly record struct TargetPosition(string Ticker, decimal Held, Mark Mark, double Weight)
{
    /// <summary>Whether it has left the portfolio's assets, so that its sale is forced.</summary>
    public bool IsDropped { get; init; }
}

/// <summary>The orders that reach a target.</summary>
/// <param name="Orders">Sales first.</param>
/// <param name="CashAfter">The cash that the orders leave at the prices they were sized at, the reserve included.</param>
/// <param name="Distance">The one-way distance from the target that the orders leave, as a fraction of what was invested.</param>
public sealed record OrderPlan(IReadOnlyList<Order> Orders, decimal CashAfter, double Distance);

/// <summary>Turns a target into orders, for the simulation and for a broker alike.</summary>
public static class OrderPlanner
{
    /// <summary>Sizes the orders. With sales filled first they never overspend, and never sell more than is held.</summary>
    /// <param name="targets">Every asset that can be traded. What their weights leave of 1 is the target for cash.</param>
    /// <param name="cash">Cash in hand. A negative amount is owed, and is raised as far as the holdings allow.</param>
    /// <param name="terms">Costs and limits of an order.</param>
    /// <param name="strategy">What chose the weights. The cash that the commission limit leaves idle never takes an asset or a group past its limits.</param>
    /// <exception cref="ArgumentException">A term, a price, a holding or a weight is out of range.</exception>
    /// <exception cref="SolverUnavailableException">Whole shares need OR-Tools here, and its native library does not load.</exception>
    public static OrderPlan Plan(IReadOnlyList<TargetPosition> targets, decimal cash, TradeTerms terms, StrategyOptions? strategy = null)
    {
        ArgumentNullException.ThrowIfNull(targets);
        ArgumentNullException.ThrowIfNull(terms);
        var lines = CollectionsMarshal.AsSpan(targets as List<TargetPosition> ?? [.. targets]);

        // Most of a large universe is neither held nor wanted.
        var traded = new List<int>(lines.Length);
        for (var line = 0; line < lines.Length; line++)
        {
            ref readonly var target = ref lines[line];
            if (target.Weight != 0 || Math.Sign(target.Held) != 0 || Math.Sign(target.Mark.Price) <= 0)
            {
                traded.Add(line);
            }
        }

        var caps = terms.LimitsCommission && strategy is not null && strategy.ActiveModel.Features.HasFlag(ModelFeatures.Limits)
            ? WeightCap.Of(traded.Select(line => targets[line].Ticker), strategy.Limits)
            : null;
        var assets = new SizingAsset[traded.Count];
        for (var asset = 0; asset < assets.Length; asset++)
        {
            ref readonly var target = ref lines[traded[asset]];
            assets[asset] = new(target.Mark.Price, target.Held, target.Weight) { IsDropped = target.IsDropped, Caps = caps?[asset] ?? [] };
        }

        var trades = OrderSizer.Size(assets, cash, terms);
        return new(SalesThenPurchases(lines, traded, trades.Quantities), Math.Max(0, trades.CashAfter), trades.Distance);
    }

    private static Order[] SalesThenPurchases(ReadOnlySpan<TargetPosition> targets, List<int> traded, decimal[] quantities)
    {
        var (sales, purchases) = (0, 0);
        foreach (var quantity in quantities)
        {
            var sign = Math.Sign(quantity);
            (sales, purchases) = (sales + (sign < 0 ? 1 : 0), purchases + (sign > 0 ? 1 : 0));
        }

        var orders = new Order[sales + purchases];
        var (nextSale, nextPurchase) = (0, sales);
        for (var asset = 0; asset < quantities.Length; asset++)
        {
            if (Math.Sign(quantities[asset]) is not 0 and var sign)
            {
                ref readonly var target = ref targets[traded[asset]];
                orders[sign < 0 ? nextSale++ : nextPurchase++] = new(target.Ticker, quantities[asset], target.Mark);
            }
        }

        return orders;
    }
}
