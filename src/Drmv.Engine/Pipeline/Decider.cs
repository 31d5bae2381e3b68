using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Drmv.Engine.Accounting;
using Drmv.Engine.Sizing;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine.Pipeline;

/// <summary>Estimates θ, solves, and sizes the orders, for an account that is valued at the week's close.</summary>
internal static class Decider
{
    /// <exception cref="AllocationException">There is no proved answer.</exception>
    /// <exception cref="MarketDataException">No asset has a full window.</exception>
    public static (Decision Decision, DecisionInputs Inputs) Decide(
        Account account, RebalanceOptions rules, PointInTimePrices prices, Universe universe, DateOnly week, IEstimateCache? cache = null)
    {
        var window = universe.Window ?? throw Universe.TooLittleHistory(prices, rules, week);
        var (targets, held) = Quotes(account, prices, universe.Assets, week);

        var inputs = new DecisionInputs(window, DriftedWeights(CollectionsMarshal.AsSpan(targets)), rules.Strategy)
        {
            TrendCash = rules.TrendCash,
            MeanCashRate = rules.TrendCash > 0 ? CashRate.MeanOf(rules, prices, week, window.Weeks) : 0,
        };
        var strategy = rules.BootstrapsTheta && cache is not null
            ? rules.Strategy with { Theta = cache.RadiusOf(window, rules.Strategy.Bootstrap) }
            : rules.Strategy;
        var allocation = Allocator.Allocate(window, strategy, inputs.Held);

        var excluded = held < account.Positions.Count ? AddLeavers(account, rules, prices, week, universe, targets) : universe.Excluded;
        var cashWeight = inputs.CashWeight();
        var invested = 1 - SetAside(account, rules, prices, week, cashWeight, targets);
        SetWeights(CollectionsMarshal.AsSpan(targets), allocation.Weights as double[] ?? [.. allocation.Weights], invested);

        var plan = OrderPlanner.Plan(targets, account.FreeCash(), rules.Terms, strategy);
        var decision = new Decision(week, strategy.ActiveModel.Name, allocation, excluded, plan.Orders, plan.CashAfter, plan.Distance)
        {
            CashWeight = cashWeight,
            CashFund = rules.CashFund is { } fund && prices.IndexOf(fund) is >= 0 and var asset ? prices.TickerOf(asset) : null,
        };
        return (decision, inputs);
    }

    /// <summary>Adds the cash fund to the targets, and gives the share of the tradable money that is kept out of the assets.</summary>
    private static double SetAside(
        Account account, RebalanceOptions rules, PointInTimePrices prices, DateOnly week, double cashWeight, List<TargetPosition> targets)
    {
        if (rules.CashFund is not { } fund)
        {
            return cashWeight;
        }

        if (prices.IndexOf(fund) is >= 0 and var asset && prices.TradedInLastSession(asset, week))
        {
            targets.Add(Quote(account, prices, asset, prices.ClosesOf(week)[asset]) with { Weight = cashWeight });
            return cashWeight;
        }

        // What is frozen in the fund is set aside already.
        var frozen = (double)account.Positions.GetValueOrDefault(fund).Value();
        var tradable = (double)(account.FreeCash() + targets.Sum(target => target.Held * target.Mark.Price));
        return tradable > 0 ? Math.Max(0, cashWeight - ((1 - cashWeight) * frozen / tradable)) : cashWeight;
    }

    /// <summary>Each asset's holding and mark, with no weight yet, and how many of them are held.</summary>
    private static (List<TargetPosition> Targets, int Held) Quotes(Account account, PointInTimePrices prices, List<int> assets, DateOnly week)
    {
        var targets = new List<TargetPosition>(assets.Count);
        var closes = prices.ClosesOf(week);
        var held = 0;
        foreach (var asset in assets)
        {
            var target = Quote(account, prices, asset, closes[asset]);
            held += Math.Sign(target.Held);
            targets.Add(target);
        }

        return (targets, held);
    }

    private static TargetPosition Quote(Account account, PointInTimePrices prices, int asset, in WeekClose close)
    {
        var ticker = prices.TickerOf(asset);
        ref var position = ref CollectionsMarshal.GetValueRefOrNullRef(account.Held, ticker);
        return Unsafe.IsNullRef(ref position) ? new(ticker, 0, prices.MarkOf(asset, close), 0) : new(ticker, position.Quantity, position.Mark, 0);
    }

    private static void SetWeights(Span<TargetPosition> targets, double[] weights, double invested)
    {
        for (var line = 0; line < weights.Length; line++)
        {
            if (weights[line] != 0)
            {
                targets[line] = targets[line] with { Weight = weights[line] * invested };
            }
        }
    }

    /// <summary>Scaled to sum to 1 over this week's assets, so that new cash and forced sales do not count as turnover.</summary>
    private static double[]? DriftedWeights(ReadOnlySpan<TargetPosition> targets)
    {
        var weights = new double[targets.Length];
        var total = 0.0;
        for (var line = 0; line < weights.Length; line++)
        {
            ref readonly var target = ref targets[line];
            weights[line] = Math.Sign(target.Held) == 0 ? 0 : DecimalMath.ToDouble(target.Held) * DecimalMath.ToDouble(target.Mark.Price);
            total += weights[line];
        }

        for (var line = 0; line < weights.Length; line++)
        {
            weights[line] /= total;
        }

        return total > 0 ? weights : null;
    }

    /// <summary>A holding outside this week's assets is sold if it can be traded. Otherwise it is frozen, and stays.</summary>
    private static List<Exclusion> AddLeavers(
        Account account, RebalanceOptions rules, PointInTimePrices prices, DateOnly week, Universe universe, List<TargetPosition> targets)
    {
        var excluded = universe.Excluded.ToList();
        var leavers = account.Positions.Keys.Except(universe.Window!.Tickers, StringComparer.OrdinalIgnoreCase).Where(ticker => !rules.IsCashFund(ticker));
        foreach (var ticker in leavers.Order(StringComparer.OrdinalIgnoreCase))
        {
            var asset = prices.IndexOf(ticker);
            var obstacle = asset < 0 ? Universe.NoPrice : Universe.WhyNotTradable(prices, rules, asset, week);
            if (obstacle is null)
            {
                targets.Add(Quote(account, prices, asset, prices.ClosesOf(week)[asset]) with { IsDropped = true });
            }

            if (!excluded.Exists(left => left.Ticker.Equals(ticker, StringComparison.OrdinalIgnoreCase)))
            {
                excluded.Add(new(ticker, obstacle ?? "no longer in Tickers"));
            }
        }

        return excluded;
    }
}
