using Drmv.Engine.Sizing.WholeShares;

namespace Drmv.Engine.Sizing;

/// <summary>Turns target weights into orders. Sizing again from the result, at the same prices, trades nothing.</summary>
internal static class OrderSizer
{
    /// <summary>Keeps rounding from lifting a distance that equals the band above it.</summary>
    private const double DistanceNoise = 1e-12;

    /// <summary>Sizes the orders. With sales filled first they never overspend, and never sell more than is held.</summary>
    /// <param name="assets">The assets. What their weights leave of 1 is the target for cash.</param>
    /// <param name="cash">Cash in hand. A negative amount is owed, and is raised as far as the holdings allow.</param>
    /// <param name="terms">Costs and limits of an order.</param>
    /// <exception cref="SolverUnavailableException">Whole shares need OR-Tools here, and its native library does not load.</exception>
    public static SizedTrades Size(SizingAsset[] assets, decimal cash, TradeTerms terms)
    {
        Validate(terms);
        Validate(assets);
        var sizing = new SizingProblem(assets, cash, terms);
        if (terms.DriftBand > 0 && !MustTrade(sizing)
            && sizing.Fill(new decimal[sizing.Count]) is var unchanged && unchanged.Distance <= terms.DriftBand + DistanceNoise)
        {
            return unchanged;
        }

        // Rebalancing raises a debt too, but the fractional sizer would spread it over every position, at a commission each.
        bool sellsForDebtFirst = terms.BuyOnly || (terms.LimitsCommission && !terms.WholeShares);
        return sizing.MustRaiseCash && sellsForDebtFirst ? RaiseThenRebalance(sizing) : Rebalance(sizing);
    }

    private static bool MustTrade(SizingProblem sizing) =>
        sizing.IsFirstPurchase
        || sizing.Cash < sizing.Reserve
        || Enumerable.Range(0, sizing.Count).Any(asset => sizing.Assets[asset].IsDropped && sizing.Closes(asset));

    private static SizedTrades Rebalance(SizingProblem sizing) =>
        sizing.Terms.WholeShares ? WholeShareSizer.Size(sizing) : FractionalSizer.Size(sizing);

    /// <summary>Merging two orders for one asset saves a commission, which may pay for more, so this repeats until nothing is traded.</summary>
    private static SizedTrades RaiseThenRebalance(SizingProblem sizing)
    {
        SizedTrades trades = WithdrawalSales.Size(sizing);
        while (trades.CashAfter >= 0 && Rebalance(sizing.After(trades)) is { HasOrders: true } more
            && sizing.Merge(trades, more) is { CashAfter: >= 0 } merged)
        {
            trades = merged;
        }

        return trades;
    }

    private static void Validate(TradeTerms terms)
    {
        string? fault = terms switch
        {
            { CostBps: < 0 or >= 10_000 } => "TradeTerms.CostBps must be from 0 to under 10,000.",
            { Commission: < 0 } => "TradeTerms.Commission cannot be negative.",
            { MinTrade: < 0 } => "TradeTerms.MinTrade cannot be negative.",
            { CashReserve: < 0 } => "TradeTerms.CashReserve cannot be negative.",
            { MaxCommissionShare: <= 0 or > 1 } => "TradeTerms.MaxCommissionShare must be above 0 and at most 1.",
            { DriftBand: not (>= 0 and <= 1) } => "TradeTerms.DriftBand must be from 0 to 1.",
            _ => null,
        };
        if (fault is not null)
            throw new ArgumentException(fault, nameof(terms));
    }

    private static void Validate(SizingAsset[] assets)
    {
        double total = 0;
        for (int i = 0; i < assets.Length; i++)
        {
            SizingAsset asset = assets[i];
            if (Math.Sign(asset.Price) <= 0 || Math.Sign(asset.Held) < 0 || !(asset.Weight >= 0))
                throw new ArgumentException($"{asset} needs a positive price, and no negative holding or weight.", nameof(assets));

            total += asset.Weight;
        }

        if (total > 1 + SizingProblem.WeightSumTolerance)
            throw new ArgumentException($"The weights sum to {total}, which is over 1.", nameof(assets));
    }
}
