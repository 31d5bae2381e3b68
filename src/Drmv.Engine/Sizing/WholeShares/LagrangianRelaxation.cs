using System.Buffers;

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

    /// <summary>The order that the cash left by <see cref="Choice"/> would pay for in part.</summary>
    private readonly (int Asset, double Shares)? critical;

    public LagrangianRelaxation(RoundingProblem problem, double costs, double costWeight)
    {
        this.problem = problem;
        this.costWeight = costWeight;
        Costs = costs;
        End[] ends = ArrayPool<End>.Shared.Rent(2 * RoundingProblem.MaxRanges * problem.Count);
        int[] firstEnd = ListEnds(ends);

        // Each choice is a line in the price of cash. The best price is where one that overspends crosses one that does not.
        double cash = problem.Cash + problem.Noise;
        Pick affordable = PickAt(HighestCashPrice, ends, firstEnd, null, null);
        Pick overspent = PickAt(0, ends, firstEnd, null, null);
        Pick latest = overspent;
        if (overspent.Outlay <= cash)
            affordable = overspent;

        for (int round = 0; round < MaxRounds && overspent.Outlay > affordable.Outlay; round++)
        {
            CashPrice = Math.Max(0, (affordable.Loss - overspent.Loss) / (overspent.Outlay - affordable.Outlay));
            latest = PickAt(CashPrice, ends, firstEnd, affordable.Ends, overspent.Ends);
            if (latest.Loss + CashPrice * latest.Outlay >= affordable.Loss + CashPrice * affordable.Outlay - problem.Noise)
                break;

            (affordable, overspent) = latest.Outlay <= cash ? (latest, overspent) : (affordable, latest);
        }

        Choice = new double[problem.Count];
        leastPriced = new double[problem.Count];
        double largestStep = 0;
        for (int i = 0; i < problem.Count; i++)
        {
            Choice[i] = ends[affordable.Ends[i]].Shares;
            leastPriced[i] = ends[latest.Ends[i]].Loss + CashPrice * ends[latest.Ends[i]].Outlay;
            Bound += leastPriced[i];
            if (ends[overspent.Ends[i]].Outlay - ends[affordable.Ends[i]].Outlay is var step && step > largestStep)
                (critical, largestStep) = ((i, ends[overspent.Ends[i]].Shares), step);
        }

        Bound = Bound - CashPrice * problem.Cash + (1 - costWeight) * costs;
        ArrayPool<End>.Shared.Return(ends);
    }

    public RoundingProblem Problem => problem;

    /// <summary>The total cost assumed, C₀.</summary>
    public double Costs { get; }

    public double CashPrice { get; }

    public double Bound { get; }

    /// <summary>An affordable choice whose reduced costs are all 0.</summary>
    public double[] Choice { get; }

    /// <summary>Relaxes the choices that round the critical asset down, and those that round it up if they can be paid for. Empty if cash is not scarce.</summary>
    public LagrangianRelaxation[] Split()
    {
        if (critical is not var (asset, next))
            return [];

        double affordable = Math.Floor(Choice[asset] + problem.CashLeftBy(Choice) / problem.PriceOf(asset));
        return
        [
            .. problem.SplitAt(asset, Math.Max(Choice[asset], Math.Min(next - 1, affordable)))
                .Select(part => new LagrangianRelaxation(part, Costs, costWeight))
                .Where(half => half.Problem.CashLeftBy(half.Choice) >= -2 * problem.Noise),
        ];
    }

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

    /// <summary>Each asset's best order at a price. One that is the same at a higher and at a lower price is not looked at again.</summary>
    private static Pick PickAt(double cashPrice, End[] ends, int[] firstEnd, int[]? atHigher, int[]? atLower)
    {
        var picked = new int[firstEnd.Length - 1];
        double loss = 0, outlay = 0;
        for (int i = 0; i < picked.Length; i++)
        {
            int best = atHigher?[i] ?? firstEnd[i];
            if (best != atLower?[i])
            {
                double least = double.PositiveInfinity;
                for (int end = firstEnd[i]; end < firstEnd[i + 1]; end++)
                {
                    double priced = ends[end].Loss + cashPrice * ends[end].Outlay;
                    if (priced < least)
                        (best, least) = (end, priced);
                }
            }

            picked[i] = best;
            loss += ends[best].Loss;
            outlay += ends[best].Outlay;
        }

        return new Pick(picked, loss, outlay);
    }

    private double LossOf(int asset, double shares) =>
        problem.ShortfallOf(asset, shares, Costs) + costWeight * problem.CostOf(asset, shares);

    /// <summary>An asset's best order is always an end of one of its ranges. Gives the index of each asset's first.</summary>
    private int[] ListEnds(End[] ends)
    {
        var firstEnd = new int[problem.Count + 1];
        Span<ShareRange> buffer = stackalloc ShareRange[RoundingProblem.MaxRanges];
        for (int i = 0, count = 0; i < problem.Count; i++)
        {
            foreach (ShareRange range in problem.RangesOf(i, Costs, buffer))
            {
                ends[count++] = new(range.Low, LossOf(i, range.Low), problem.OutlayOf(i, range.Low));
                if (range.High > range.Low)
                    ends[count++] = new(range.High, LossOf(i, range.High), problem.OutlayOf(i, range.High));
            }

            firstEnd[i + 1] = count;
        }

        return firstEnd;
    }

    private readonly record struct End(double Shares, double Loss, double Outlay);

    private readonly record struct Pick(int[] Ends, double Loss, double Outlay);
}
