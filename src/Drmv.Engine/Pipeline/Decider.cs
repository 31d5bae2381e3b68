using Drmv.Engine.Accounting;
using Drmv.Engine.Sizing;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine.Pipeline;

/// <summary>Gives the θ of a window. A replay supplies one that works ahead on other cores.</summary>
internal delegate double RadiusSource(ReturnWindow window, BootstrapOptions options);

/// <summary>Estimates θ, solves, and sizes the orders, for an account that is valued at the week's close.</summary>
internal static class Decider
{
    /// <exception cref="AllocationException">There is no proved answer.</exception>
    /// <exception cref="MarketDataException">No asset has a full window.</exception>
    public static (Decision Decision, DecisionInputs Inputs) Decide(
        Account account, RebalanceOptions rules, PointInTimePrices prices, Universe universe, DateOnly week, RadiusSource? radius = null)
    {
        var window = universe.Window ?? throw Universe.TooLittleHistory(prices, rules, week);
        var targets = universe.Assets.Select(asset => Quote(account, prices, asset, week)).ToList();
        var inputs = new DecisionInputs(window, DriftedWeights(targets), rules.Strategy);
        var strategy = rules.BootstrapsTheta && radius is not null
            ? rules.Strategy with { Theta = radius(window, rules.Strategy.Bootstrap) }
            : rules.Strategy;
        var allocation = Allocator.Allocate(window, strategy, inputs.Held);

        var excluded = universe.Excluded;
        if (targets.Count(line => line.Held > 0) < account.Positions.Count)
        {
            excluded = AddLeavers(account, prices, week, universe, targets);
        }

        for (var line = 0; line < allocation.Weights.Count; line++)
        {
            targets[line] = targets[line] with { Weight = allocation.Weights[line] };
        }

        var plan = OrderPlanner.Plan(targets, account.Cash - account.Owed, rules.Terms, strategy);
        return (new(week, strategy.ActiveModel.Name, allocation, excluded, plan.Orders, plan.CashAfter, plan.Distance), inputs);
    }

    private static TargetPosition Quote(Account account, PointInTimePrices prices, int asset, DateOnly week)
    {
        var ticker = prices.TickerOf(asset);
        return account.Positions.TryGetValue(ticker, out var position)
            ? new(ticker, position.Quantity, position.Mark, 0)
            : new(ticker, 0, prices.MarkOf(asset, prices.CloseOf(asset, week)!.Value), 0);
    }

    /// <summary>Scaled to sum to 1 over this week's assets, so that new cash and forced sales do not count as turnover.</summary>
    private static double[]? DriftedWeights(List<TargetPosition> targets)
    {
        var weights = new double[targets.Count];
        var total = 0.0;
        for (var line = 0; line < weights.Length; line++)
        {
            weights[line] = (double)targets[line].Held * (double)targets[line].Mark.Price;
            total += weights[line];
        }

        for (var line = 0; line < weights.Length; line++)
        {
            weights[line] /= total;
        }

        return total > 0 ? weights : null;
    }

    /// <summary>A holding outside this week's assets is sold if it has a price. Without one it is frozen, and stays.</summary>
    private static List<Exclusion> AddLeavers(Account account, PointInTimePrices prices, DateOnly week, Universe universe, List<TargetPosition> targets)
    {
        var excluded = universe.Excluded.ToList();
        var leavers = account.Positions.Keys.Except(universe.Window!.Tickers, StringComparer.OrdinalIgnoreCase);
        foreach (var ticker in leavers.Order(StringComparer.OrdinalIgnoreCase))
        {
            var asset = prices.IndexOf(ticker);
            var isPriced = asset >= 0 && prices.CloseOf(asset, week) is not null;
            if (isPriced)
            {
                targets.Add(Quote(account, prices, asset, week) with { IsDropped = true });
            }

            if (!excluded.Exists(left => left.Ticker.Equals(ticker, StringComparison.OrdinalIgnoreCase)))
            {
                excluded.Add(new(ticker, isPriced ? "no longer in Tickers" : Universe.NoPrice));
            }
        }

        return excluded;
    }
}
