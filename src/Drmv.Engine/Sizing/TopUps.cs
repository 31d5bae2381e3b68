namespace Drmv.Engine.Sizing;

/// <summary>Spends the cash that the limit on commission leaves idle: one smallest order for each asset furthest under its target.</summary>
/// <remarks>
/// An order's cost lowers every target. So the other orders are sized again after each change, and a top-up is taken back if it then
/// passes a cap, or passes its target by so much that sizing again would sell it.
/// </remarks>
internal sealed class TopUps(SizingProblem sizing, double dust)
{
    private readonly List<int> added = [];
    private readonly HashSet<int> takenBack = [];
    private readonly double orderCost = (double)sizing.Terms.CostOf(sizing.Terms.SmallestOrder);

    /// <summary>The shares that each asset is topped up by, mostly 0.</summary>
    public decimal[] Quantities { get; } = new decimal[sizing.Count];

    /// <summary>Changes the top-ups in the light of all the orders, these included. False if they stand.</summary>
    public bool Revise(SizedTrades trades)
    {
        double equity = sizing.EquityAfter(trades);
        Dictionary<WeightCap, double> totals = sizing.TotalsByCap(asset => sizing.ValueAfter(asset, trades.Quantities[asset]));
        return TakeBackWorst(equity, totals) || Add(trades, equity, totals);
    }

    private bool TakeBackWorst(double equity, Dictionary<WeightCap, double> totals)
    {
        (int Asset, double Equity) worst = (-1, equity);
        foreach (int asset in added)
        {
            if (EquityNeeded(asset, totals, more: 0) is var needed && needed > equity && needed >= worst.Equity)
                worst = (asset, needed);
        }

        if (!added.Remove(worst.Asset))
            return false;

        takenBack.Add(worst.Asset);
        Quantities[worst.Asset] = 0;
        return true;
    }

    private bool Add(SizedTrades trades, double equity, Dictionary<WeightCap, double> totals)
    {
        double ShortfallOf(int asset) => sizing.Weights[asset] * equity - sizing.Values[asset];

        TradeTerms terms = sizing.Terms;
        decimal idle = trades.CashAfter - sizing.Reserve - (decimal)(sizing.CashWeight * equity);
        int before = added.Count;
        IEnumerable<int> worthAnOrder = Enumerable.Range(0, sizing.Count)
            .Where(asset => trades.Quantities[asset] == 0 && ShortfallOf(asset) > orderCost + dust && !takenBack.Contains(asset))
            .OrderByDescending(ShortfallOf);
        foreach (int asset in worthAnOrder.TakeWhile(_ => idle > terms.SmallestOrder))
        {
            decimal quantity = terms.RoundUp(terms.SmallestOrder / sizing.Assets[asset].Price);
            decimal outlay = -terms.CashFlowOf(quantity, sizing.Assets[asset].Price);
            double value = (double)quantity * sizing.Prices[asset];
            if (outlay > idle || EquityNeeded(asset, totals, value) > equity - (added.Count - before + 1) * orderCost)
                continue;

            added.Add(asset);
            Quantities[asset] = quantity;
            idle -= outlay;
            foreach (WeightCap cap in sizing.Assets[asset].Caps)
                totals[cap] += value;
        }

        return added.Count > before;
    }

    /// <summary>The least equity at which the asset was under its target, and at which its caps hold with this much more in it.</summary>
    private double EquityNeeded(int asset, Dictionary<WeightCap, double> totals, double more) => sizing.Assets[asset].Caps
        .Select(cap => (totals[cap] + more) / sizing.ShareOf(cap))
        .Append((sizing.Values[asset] + dust) / sizing.Weights[asset] + orderCost)
        .Max();
}
