namespace Drmv.Engine.Sizing;

/// <summary>Raises money that is owed, and no more, in few orders: from the assets furthest over their targets.</summary>
internal static class WithdrawalSales
{
    /// <summary>Value and cost are each rounded to eight decimals.</summary>
    private const decimal RoundingRoom = 0.00000002m;

    /// <summary>The closings and the sales. Cash stays negative only if everything worth its cost is sold.</summary>
    public static SizedTrades Size(SizingProblem sizing)
    {
        double ExcessOf(int asset) => sizing.Values[asset] - sizing.Weights[asset] * sizing.Equity;

        decimal[] quantities = sizing.Closings();
        decimal cash = sizing.CashAfter(quantities);
        int[] sellers = [.. Enumerable.Range(0, sizing.Count).Where(i => quantities[i] == 0 && sizing.IsWorthClosing(i)).OrderByDescending(ExcessOf)];

        void Resize(int seller, decimal most)
        {
            SizingAsset asset = sizing.Assets[seller];
            cash -= sizing.Terms.CashFlowOf(quantities[seller], asset.Price);
            quantities[seller] = -SharesRaising(Math.Min(-cash, most), asset, sizing.Terms);
            cash += sizing.Terms.CashFlowOf(quantities[seller], asset.Price);
        }

        foreach (int seller in sellers.TakeWhile(_ => cash < 0))
            Resize(seller, most: Math.Max((decimal)ExcessOf(seller), sizing.Terms.SmallestOrder));

        // Costs can leave a little more to raise than stands over the targets.
        foreach (int seller in sellers.TakeWhile(_ => cash < 0))
            Resize(seller, most: decimal.MaxValue);

        // A whole share may raise far more than was left to raise, so that other sales are not needed in full.
        foreach (int seller in Enumerable.Reverse(sellers).Where(i => quantities[i] != 0 && cash > 0))
            Resize(seller, most: sizing.Terms.CashFlowOf(quantities[seller], sizing.Assets[seller].Price));

        return sizing.Fill(quantities);
    }

    /// <summary>The fewest shares whose sale brings this much after its cost, or all that are held.</summary>
    private static decimal SharesRaising(decimal amount, SizingAsset asset, TradeTerms terms)
    {
        if (amount <= 0)
            return 0;

        decimal SharesFor(decimal proceeds) =>
            Math.Min(asset.Held, terms.RoundUp((proceeds + terms.Commission) / (asset.Price * (1 - terms.CostRate))));

        decimal shares = SharesFor(amount);
        return terms.CashFlowOf(-shares, asset.Price) >= amount ? shares : SharesFor(amount + RoundingRoom);
    }
}
