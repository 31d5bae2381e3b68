namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>Sizes orders in whole shares, and returns them only once sizing again from their result has traded nothing.</summary>
/// <remarks>
/// Two rounds can reach holdings that one cannot: buying five shares and selling three evades MinTrade, and closing a position and
/// buying again sheds its fraction. Such an asset is restricted, and the rest is rounded again. Every round lowers the loss, so this ends.
/// </remarks>
internal static class WholeShareSizer
{
    public static SizedTrades Size(SizingProblem sizing)
    {
        // In a fixed order, ties and rounding fall the same way however the assets were listed.
        int[] order = DearestFirst(sizing);
        SizedTrades sorted = SizeSorted(sizing.Reordered(order));

        var quantities = new decimal[order.Length];
        for (int i = 0; i < order.Length; i++)
            quantities[order[i]] = sorted.Quantities[i];

        return sorted with { Quantities = quantities };
    }

    private static int[] DearestFirst(SizingProblem sizing)
    {
        int[] order = [.. Enumerable.Range(0, sizing.Count)];
        double[] keys = Array.ConvertAll(sizing.Prices, price => -price);
        Array.Sort(keys, order);

        (decimal, double, decimal, int) TieBreak(int i) => (sizing.Assets[i].Price, sizing.Assets[i].Weight, sizing.Assets[i].Held, -i);
        for (int first = 0, end = 1; end <= order.Length; end++)
        {
            if (end < order.Length && keys[end] == keys[first])
                continue;

            if (end - first > 1)
                order.AsSpan(first..end).Sort((a, b) => TieBreak(b).CompareTo(TieBreak(a)));

            first = end;
        }

        return order;
    }

    private static SizedTrades SizeSorted(SizingProblem sizing)
    {
        (SizedTrades trades, bool isStable) = Round(sizing);

        // In an account of a few shares, the allowed sales may raise so much that a repeat would buy again, which costs more than a small order.
        if (sizing.IsShortOfCash)
            return isStable ? trades : Round(sizing with { MinSale = 0, MinPurchase = sizing.Terms.MinTrade }).Trades;

        // The rounding keeps cash at its target whatever that takes, and one smallest sale may take it further off than it was.
        return sizing.CashWeight > 0 && sizing.Fill(sizing.Closings()) is var kept && (!isStable || sizing.LossOf(kept) <= sizing.LossOf(trades))
            ? kept
            : trades;
    }

    private static (SizedTrades Trades, bool IsStable) Round(SizingProblem sizing)
    {
        var restrictions = new TradeRestriction[sizing.Count];
        while (true)
        {
            var problem = new RoundingProblem(sizing, restrictions);
            if (problem.Cash < 0 && problem.SpareCashAfter(problem.Liquidation()) <= 0)
                return (sizing.Liquidate(), true);

            SizedTrades rounded = problem.Fill(RoundingSolver.Solve(problem));
            (SizedTrades trades, int[]? offenders) = MergeRepeats(sizing, problem, rounded);
            if (offenders is null)
                return (trades, true);

            // If the offenders are barred from trading already, another order caused the repeat, so the smallest is barred.
            IEnumerable<int> smallestOrder = Enumerable.Range(0, sizing.Count)
                .Where(i => rounded.Quantities[i] != 0 && sizing.Weights[i] > 0 && restrictions[i] != TradeRestriction.NoTrading)
                .OrderBy(i => Math.Abs(rounded.Quantities[i]) * sizing.Assets[i].Price)
                .Take(1);
            if (!Tighten(sizing, restrictions, offenders) && !Tighten(sizing, restrictions, [.. smallestOrder]))
                return (trades, false);
        }
    }

    /// <summary>Adds what a repeat would trade, until that is nothing (no offenders) or makes some assets' orders not allowed.</summary>
    private static (SizedTrades Trades, int[]? Offenders) MergeRepeats(SizingProblem sizing, RoundingProblem problem, SizedTrades trades)
    {
        while (trades.HasOrders)
        {
            SizedTrades repeat = Size(sizing.After(trades));
            if (!repeat.HasOrders)
                break;

            SizedTrades both = sizing.Merge(trades, repeat);
            int[] offenders = [.. Enumerable.Range(0, sizing.Count).Where(i => !problem.Allows(i, both.Quantities[i]))];
            if (offenders.Length > 0 || both.CashAfter < sizing.Reserve)
                return (trades, offenders);

            trades = both;
        }

        return (trades, null);
    }

    private static bool Tighten(SizingProblem sizing, TradeRestriction[] restrictions, int[] offenders)
    {
        bool tightened = false;
        foreach (int asset in offenders.Where(asset => restrictions[asset] != TradeRestriction.NoTrading))
        {
            bool canKeepFraction = restrictions[asset] == TradeRestriction.None && !decimal.IsInteger(sizing.Assets[asset].Held);
            restrictions[asset] = canKeepFraction ? TradeRestriction.NoClosing : TradeRestriction.NoTrading;
            tightened = true;
        }

        return tightened;
    }
}
