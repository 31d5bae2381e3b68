using Drmv.Engine.Sizing.WholeShares;

namespace Drmv.Engine.Sizing;

/// <summary>Turns target weights into orders. Sizing again from the result, at the same prices, trades nothing.</summary>
internal static class OrderSizer
{
    private const double WeightSumTolerance = 1e-6;

    /// <summary>Sizes the orders. With sales filled first they never overspend, and never sell more than is held.</summary>
    /// <param name="assets">The assets, whose weights sum to 1.</param>
    /// <param name="cash">Cash in hand. A negative amount is owed, and is raised as far as the holdings allow.</param>
    /// <param name="terms">Costs and limits of an order.</param>
    /// <exception cref="SolverUnavailableException">Whole shares need OR-Tools here, and its native library does not load.</exception>
    public static SizedTrades Size(IReadOnlyList<SizingAsset> assets, decimal cash, TradeTerms terms)
    {
        Validate(assets, terms);
        return terms.WholeShares ? WholeShareSizer.Size(assets, cash, terms) : FractionalSizer.Size(new SizingProblem(assets, cash, terms));
    }

    private static void Validate(IReadOnlyList<SizingAsset> assets, TradeTerms terms)
    {
        if (terms.CostBps is < 0 or >= 10_000 || terms.Commission < 0 || terms.MinTrade < 0)
            throw new ArgumentException("CostBps, Commission and MinTrade cannot be negative, and CostBps is under 10,000.", nameof(terms));

        double total = 0;
        for (int i = 0; i < assets.Count; i++)
        {
            SizingAsset asset = assets[i];
            if (asset.Price <= 0 || asset.Held < 0 || !(asset.Weight >= 0))
                throw new ArgumentException($"{asset} needs a positive price, and no negative holding or weight.", nameof(assets));

            total += asset.Weight;
        }

        // With no weight at all, everything is sold.
        if (total != 0 && Math.Abs(total - 1) > WeightSumTolerance)
            throw new ArgumentException($"The weights sum to {total}, not 1.", nameof(assets));
    }
}
