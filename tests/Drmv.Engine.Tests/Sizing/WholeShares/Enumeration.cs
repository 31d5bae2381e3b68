using Drmv.Engine.Sizing;

namespace Drmv.Engine.Tests.Sizing.WholeShares;

/// <summary>Every allowed set of whole-share orders, in decimal and straight from the rules.</summary>
internal static class Enumeration
{
    /// <summary>The allowed orders that leave cash at zero or above.</summary>
    public static IEnumerable<decimal[]> Affordable(SizingCase account)
    {
        TradeTerms terms = account.Terms;
        decimal closings = account.Assets
            .Where(asset => asset.Weight == 0)
            .Sum(asset => terms.CashFlowOf(Closing(asset, terms), asset.Price));
        IEnumerable<decimal[]> all = [[]];
        foreach (SizingAsset asset in account.Assets)
        {
            decimal[] orders = [.. OrdersFor(asset, terms, account.Equity, owes: account.Cash + closings < 0)];
            all = all.SelectMany(earlier => orders.Select(decimal[] (order) => [.. earlier, order]));
        }

        return all.Where(quantities => account.CashAfter(quantities) >= 0);
    }

    /// <summary>The least loss of any affordable orders, or null if there are none.</summary>
    public static decimal? MinLoss(SizingCase account) => Affordable(account).Min(quantities => (decimal?)account.LossOf(quantities));

    private static decimal Closing(SizingAsset asset, TradeTerms terms) => terms.CashFlowOf(-asset.Held, asset.Price) >= 0 ? -asset.Held : 0;

    private static IEnumerable<decimal> OrdersFor(SizingAsset asset, TradeTerms terms, decimal equity, bool owes)
    {
        if (asset.Weight == 0)
            return [Closing(asset, terms)];

        int mostSold = (int)asset.Held;
        int mostBought = (int)Math.Max(0, equity / asset.Price - asset.Held);
        return Enumerable.Range(-mostSold, mostSold + mostBought + 1)
            .Select(shares => (decimal)shares)
            .Union([-asset.Held])
            .Where(IsAllowed);

        bool IsAllowed(decimal quantity)
        {
            decimal value = Math.Abs(quantity) * asset.Price;
            return quantity == 0 || (value > terms.CostOf(value) && (value >= terms.MinTrade || (owes && quantity < 0)));
        }
    }
}
