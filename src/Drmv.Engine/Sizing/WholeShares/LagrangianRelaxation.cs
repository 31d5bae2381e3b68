namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>Replaces the limit on cash by a price for it, so that each asset can choose alone.</summary>
/// <remarks>
/// Targets are fixed at what an assumed total cost C₀ leaves, and an order's cost counts by a weight. With weight 1 the result bounds
/// the loss of every choice that costs at most C₀, whose targets can only be higher. With weight 0 it bounds every choice that costs
/// at least C₀, since a further cost lowers the targets by no more than itself. In both cases
/// loss ≥ <see cref="Bound"/> + Σ <see cref="ReducedCostOf"/> + <see cref="CashPrice"/> × the cash left.
/// </remarks>
internal sealed class LagrangianRelaxation
{
    private const int MaxRounds = 100;
    private const double HighestCashPrice = 1e9;

    private readonly RoundingProblem problem;
    private readonly double costWeight;
    private readonly double[] leastPriced;

    // An asset's best order is always an end of one of its ranges.
    private readonly List<(double Shares, double Loss, double Outlay)> ends;
    private readonly int[] firstEnd;

    public LagrangianRelaxation(RoundingProblem problem, double costs, double costWeight)
    {
        this.problem = problem;
        this.costWeight = costWeight;
        Costs = costs;
        leastPriced = new double[problem.Count];
        ends = new(6 * problem.Count);
        firstEnd = new int[problem.Count + 1];
        ListEnds();

        // Each choice is a line in the price of cash. The best price is where one that overspends crosses one that does not.
        double cash = problem.Cash + problem.Noise;
        Pick affordable = PickAt(HighestCashPrice);
        Pick overspent = PickAt(0);
        if (overspent.Outlay <= cash)
            affordable = overspent;

        for (int round = 0; round < MaxRounds && overspent.Outlay > affordable.Outlay; round++)
        {
            CashPrice = Math.Max(0, (affordable.Loss - overspent.Loss) / (overspent.Outlay - affordable.Outlay));
            Pick next = PickAt(CashPrice);
            if (next.Loss + CashPrice * next.Outlay >= affordable.Loss + CashPrice * affordable.Outlay - problem.Noise)
                break;

            (affordable, overspent) = next.Outlay <= cash ? (next, overspent) : (affordable, next);
        }

        Choice = affordable.Shares;
        Bound = leastPriced.Sum() - CashPrice * problem.Cash + (1 - costWeight) * costs;
    }

    /// <summary>The total cost assumed, C₀.</summary>
    public double Costs { get; }

    public double CashPrice { get; }

    public double Bound { get; }

    /// <summary>An affordable choice whose reduced costs are all 0.</summary>
    public double[] Choice { get; }

    /// <summary>How much an order adds to the bound.</summary>
    public double ReducedCostOf(int asset, double shares) =>
        Math.Max(0, LossOf(asset, shares) + CashPrice * problem.OutlayOf(asset, shares) - leastPriced[asset]);

    /// <summary>The part of a range that can belong to a choice whose loss is under the cutoff.</summary>
    public ShareRange Narrow(int asset, ShareRange range, double cutoff)
    {
        double room = cutoff - Bound;
        double atLow = ReducedCostOf(asset, range.Low);
        double atHigh = ReducedCostOf(asset, range.High);
        if (atLow >= room && atHigh >= room)
            return ShareRange.Empty;

        if (atLow < room && atHigh < room)
            return range;

        double reach = Math.Floor((range.High - range.Low) * (room - Math.Min(atLow, atHigh)) / Math.Abs(atHigh - atLow));
        return atLow < atHigh ? range with { High = range.Low + reach } : range with { Low = range.High - reach };
    }

    private double LossOf(int asset, double shares) =>
        problem.ShortfallOf(asset, shares, Costs) + costWeight * problem.CostOf(asset, shares);

    private void ListEnds()
    {
        Span<ShareRange> buffer = stackalloc ShareRange[RoundingProblem.MaxRanges];
        for (int i = 0; i < problem.Count; i++)
        {
            foreach (ShareRange range in problem.RangesOf(i, Costs, buffer))
            {
                ends.Add((range.Low, LossOf(i, range.Low), problem.OutlayOf(i, range.Low)));
                if (range.High > range.Low)
                    ends.Add((range.High, LossOf(i, range.High), problem.OutlayOf(i, range.High)));
            }

            firstEnd[i + 1] = ends.Count;
        }
    }

    private Pick PickAt(double cashPrice)
    {
        var shares = new double[problem.Count];
        double loss = 0, outlay = 0;
        for (int i = 0; i < problem.Count; i++)
        {
            int best = firstEnd[i];
            leastPriced[i] = double.PositiveInfinity;
            for (int end = firstEnd[i]; end < firstEnd[i + 1]; end++)
            {
                double priced = ends[end].Loss + cashPrice * ends[end].Outlay;
                if (priced < leastPriced[i])
                    (best, leastPriced[i]) = (end, priced);
            }

            shares[i] = ends[best].Shares;
            loss += ends[best].Loss;
            outlay += ends[best].Outlay;
        }

        return new Pick(shares, loss, outlay);
    }

    private readonly record struct Pick(double[] Shares, double Loss, double Outlay);
}
