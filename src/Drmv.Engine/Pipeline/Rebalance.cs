using Drmv.Engine.Accounting;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine.Pipeline;

/// <summary>One decision for holdings that are kept elsewhere. It records nothing.</summary>
public static class Rebalance
{
    /// <summary>The target at the last week's close, and the orders that reach it.</summary>
    /// <param name="prices">At least a window of them.</param>
    /// <param name="options">The model and the terms of trade.</param>
    /// <param name="shares">What is held, by ticker.</param>
    /// <param name="cash">Cash in hand. A negative amount is raised by sales.</param>
    /// <exception cref="AllocationException">There is no proved answer.</exception>
    /// <exception cref="MarketDataException">No asset has a full window, or a holding has no price in the last week.</exception>
    public static Decision Orders(WeeklyPrices prices, RebalanceOptions options, IReadOnlyDictionary<string, decimal> shares, decimal cash)
    {
        var (known, week) = (new PointInTimePrices(prices), prices.LastWeek);
        var positions = new Dictionary<string, Position>(StringComparer.OrdinalIgnoreCase);
        foreach (var (ticker, quantity) in shares.Where(held => held.Value != 0))
        {
            ArgumentOutOfRangeException.ThrowIfNegative(quantity, nameof(shares));
            var asset = known.IndexOf(ticker);
            var close = (asset < 0 ? null : known.CloseOf(asset, week)) ?? throw new MarketDataException(
                MarketDataFault.BadData,
                $"{ticker} is held, but {prices.Source} has no price for it in the week of {week:O}. Add its prices, or leave it out of the holdings.");
            positions.Add(known.TickerOf(asset), new(quantity, known.MarkOf(asset, close)));
        }

        return Decide(new() { Cash = Math.Max(0, cash), Owed = Math.Max(0, -cash), Positions = positions }, options, known, week).Decision;
    }

    /// <summary>The decision for an account whose positions are marked at the week's closes, and the inputs that it rests on.</summary>
    /// <exception cref="AllocationException">There is no proved answer.</exception>
    /// <exception cref="MarketDataException">No asset has a full window.</exception>
    public static (Decision Decision, DecisionInputs Inputs) Decide(Account account, RebalanceOptions options, PointInTimePrices prices, DateOnly week)
    {
        var known = prices.Through(week);
        var (decision, inputs) = Decider.Decide(account, options, known, Universe.Of(known, options, week), week);
        return (decision.WithMeanBound(inputs), inputs);
    }
}
