namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>Sizes orders in whole shares, and returns them only once sizing again from their result has traded nothing.</summary>
/// <remarks>
/// Two rounds can reach holdings that one cannot: buying five shares and selling three evades MinTrade, and closing a position and
/// buying again sheds its fraction. Such an asset is restricted, and the rest is rounded again. Every round lowers the loss, so this ends.
/// </remarks>
internal static class WholeShareSizer
{
    public static SizedTrades Size(IReadOnlyList<SizingAsset> assets, decimal cash, TradeTerms terms)
    {
        // In a fixed order, ties and rounding fall the same way however the assets were listed.
        int[] order = [.. Enumerable.Range(0, assets.Count).OrderByDescending(i => (assets[i].Price, assets[i].Weight, assets[i].Held))];
        SizedTrades sorted = SizeSorted(new SizingProblem([.. order.Select(i => assets[i])], cash, terms));

        var quantities = new decimal[assets.Count];
        for (int i = 0; i < order.Length; i++)
            quantities[order[i]] = sorted.Quantities[i];

        return sorted with { Quantities = quantities };
    }

    private static SizedTrades SizeSorted(SizingProblem book)
    {
        if (book.MustRaiseCash && book.Liquidate() is { CashAfter: <= 0 } everything)
            return everything;

        var restrictions = new Restriction[book.Count];
        while (true)
        {
            var problem = new RoundingProblem(book, restrictions);
            SizedTrades rounded = problem.Fill(Rounding.Solve(problem));
            (SizedTrades trades, int[]? offenders) = TakeInRepeats(book, problem, rounded);
            if (offenders is null)
                return trades;

            // Where the offenders are left alone already, the repeat was set off by one of the other orders.
            IEnumerable<int> smallestOrder = Enumerable.Range(0, book.Count)
                .Where(i => rounded.Quantities[i] != 0 && book.Weights[i] > 0 && restrictions[i] != Restriction.LeftAlone)
                .OrderBy(i => Math.Abs(rounded.Quantities[i]) * book.Assets[i].Price)
                .Take(1);
            if (!Tighten(book, restrictions, offenders) && !Tighten(book, restrictions, [.. smallestOrder]))
                return trades;
        }
    }

    /// <summary>Adds what a repeat would trade, until that is nothing (no offenders) or makes some assets' orders not allowed.</summary>
    private static (SizedTrades Trades, int[]? Offenders) TakeInRepeats(SizingProblem book, RoundingProblem problem, SizedTrades trades)
    {
        while (HasOrders(trades))
        {
            SizingAsset[] after = [.. book.Assets.Zip(trades.Quantities, (asset, change) => asset with { Held = asset.Held + change })];
            SizedTrades repeat = Size(after, trades.CashAfter, book.Terms);
            if (!HasOrders(repeat))
                break;

            SizedTrades both = book.Fill([.. trades.Quantities.Zip(repeat.Quantities, decimal.Add)]);
            int[] offenders = [.. Enumerable.Range(0, book.Count).Where(i => !problem.Allows(i, both.Quantities[i]))];
            if (offenders.Length > 0 || both.CashAfter < 0)
                return (trades, offenders);

            trades = both;
        }

        return (trades, null);
    }

    private static bool Tighten(SizingProblem book, Restriction[] restrictions, int[] offenders)
    {
        bool tightened = false;
        foreach (int asset in offenders.Where(asset => restrictions[asset] != Restriction.LeftAlone))
        {
            bool canKeepFraction = restrictions[asset] == Restriction.None && !decimal.IsInteger(book.Assets[asset].Held);
            restrictions[asset] = canKeepFraction ? Restriction.KeepsItsFraction : Restriction.LeftAlone;
            tightened = true;
        }

        return tightened;
    }

    private static bool HasOrders(SizedTrades trades) => Array.Exists(trades.Quantities, quantity => quantity != 0);
}
