namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>Improves a choice one asset at a time, with the targets fixed at the weights times equity after the given costs.</summary>
internal sealed class GreedyHeuristic(RoundingProblem problem, double costs)
{
    /// <summary>A cost also lowers the targets of the assets that are short, which is about half of them.</summary>
    public const double CostWeight = 0.5;

    /// <summary>Of two equal choices, prefers the one that trades less.</summary>
    private const double TurnoverPenalty = 1e-9;

    /// <summary>Spends the cash that is left where it gains most, then cuts an order if the exact cash would be negative.</summary>
    public double[] Complete(double[] start)
    {
        double[] choice = [.. start];
        Repair(choice);
        Spend(choice);
        Repair(choice);
        return choice;
    }

    private void Spend(double[] choice)
    {
        double cash = problem.CashLeftBy(choice) + problem.Noise;
        var queue = new PriorityQueue<int, double>(Enumerable.Range(0, problem.Count).Select(i => (i, double.NegativeInfinity)));
        while (queue.TryDequeue(out int asset, out double promised))
        {
            (double shares, double yield) = BestMove(asset, choice[asset], cash);
            if (yield <= 0)
                continue;

            // The cash has changed since the asset was queued, so it moves only if it is still as good.
            if (yield >= -promised)
            {
                cash -= problem.OutlayOf(asset, shares) - problem.OutlayOf(asset, choice[asset]);
                choice[asset] = shares;
            }

            queue.Enqueue(asset, -yield);
        }
    }

    /// <summary>The affordable order that gains most for each unit of cash that it takes.</summary>
    private (double Shares, double Yield) BestMove(int asset, double now, double cash)
    {
        (double Shares, double Yield) best = (now, 0);
        double lossNow = LossOf(asset, now);
        double outlayNow = problem.OutlayOf(asset, now);
        foreach (ShareRange range in problem.RangesOf(asset, costs, stackalloc ShareRange[RoundingProblem.MaxRanges]))
        {
            if (MaxWithin(asset, range, outlayNow + cash) is not double most)
                continue;

            foreach (double shares in (ReadOnlySpan<double>)[most, range.Low])
            {
                double gain = lossNow - LossOf(asset, shares);
                double yield = gain / Math.Max(problem.OutlayOf(asset, shares) - outlayNow, problem.Noise);
                if (yield > best.Yield)
                    best = (shares, yield);
            }
        }

        return best;
    }

    private void Repair(double[] choice)
    {
        for (double margin = 0; problem.CashLeftBy(choice) < problem.Noise; margin = 2 * margin + problem.Noise)
        {
            double deficit = -problem.SpareCashAfter(choice);
            if (deficit <= 0 || !TryRaise(choice, deficit + margin))
                return;
        }
    }

    /// <summary>Frees an amount by the one change that loses least.</summary>
    private bool TryRaise(double[] choice, double amount)
    {
        (int Asset, double Shares, double Loss) best = (-1, 0, double.PositiveInfinity);
        Span<ShareRange> buffer = stackalloc ShareRange[RoundingProblem.MaxRanges];
        for (int i = 0; i < problem.Count; i++)
        {
            foreach (ShareRange range in problem.RangesOf(i, costs, buffer))
            {
                if (MaxWithin(i, range, problem.OutlayOf(i, choice[i]) - amount) is not double shares)
                    continue;

                double loss = LossOf(i, shares) - LossOf(i, choice[i]);
                if (loss < best.Loss)
                    best = (i, shares, loss);
            }
        }

        if (best.Asset >= 0)
            choice[best.Asset] = best.Shares;

        return best.Asset >= 0;
    }

    /// <summary>The highest order of a range whose outlay is within a limit.</summary>
    private double? MaxWithin(int asset, ShareRange range, double outlay)
    {
        double spare = outlay - problem.OutlayOf(asset, range.Low);
        return spare < 0 ? null : Math.Min(range.High, range.Low + Math.Floor(spare / problem.OutlayPerShare(asset, range)));
    }

    private double LossOf(int asset, double shares) =>
        problem.ShortfallOf(asset, shares, costs)
        + CostWeight * problem.CostOf(asset, shares)
        + TurnoverPenalty * Math.Abs(shares) * problem.PriceOf(asset);
}
