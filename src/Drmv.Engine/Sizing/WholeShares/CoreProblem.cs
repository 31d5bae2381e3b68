namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>An asset that the solver may change, with the orders left open to it.</summary>
internal sealed record CoreAsset(int Asset, List<ShareRange> Ranges);

/// <summary>Picks the assets whose orders are still in doubt for the solver, the closest calls first. The other assets keep their orders.</summary>
internal static class CoreProblem
{
    public static CoreAsset[] Of(RoundingProblem problem, LagrangianRelaxation[] relaxations, Incumbent best) =>
    [
        .. Enumerable.Range(0, problem.Count)
            .Select(asset => new CoreAsset(asset, OpenRanges(problem, relaxations, best, asset)))
            .Where(open => open.Ranges.Count > 1 || open.Ranges[0].High > open.Ranges[0].Low)
            .OrderBy(open => ReducedCostOfChanging(problem, relaxations[0], open, best.Shares[open.Asset])),
    ];

    private static List<ShareRange> OpenRanges(RoundingProblem problem, LagrangianRelaxation[] relaxations, Incumbent best, int asset)
    {
        double now = best.Shares[asset];
        double costs = relaxations[0].Costs;

        // In a better choice, no asset lacks more of its target before costs than the whole loss.
        double lowest = Math.Floor((problem.GapOf(asset, 0, 0) - best.Loss) / problem.PriceOf(asset));

        List<ShareRange> ranges = [];
        foreach (ShareRange range in problem.RangesOf(asset, costs, stackalloc ShareRange[RoundingProblem.MaxRanges]))
        {
            double low = double.PositiveInfinity, high = double.NegativeInfinity;
            foreach (LagrangianRelaxation relaxation in relaxations)
            {
                if (relaxation.Narrow(asset, range, best.Cutoff) is { IsEmpty: false } part)
                    (low, high) = (Math.Min(low, part.Low), Math.Max(high, part.High));
            }

            var open = new ShareRange(Math.Max(low, lowest), high);
            if (!open.IsEmpty)
                ranges.Add(open);
        }

        if (!ranges.Exists(range => range.Contains(now)))
            ranges.Add(new ShareRange(now, now));

        return ranges;
    }

    /// <summary>The least reduced cost, for each unit of money moved, of changing an asset's order.</summary>
    private static double ReducedCostOfChanging(RoundingProblem problem, LagrangianRelaxation relaxation, CoreAsset open, double now) =>
        open.Ranges
            .SelectMany(range => new[] { range.Low, range.High })
            .Where(shares => shares != now)
            .Min(shares => (relaxation.ReducedCostOf(open.Asset, shares) - relaxation.ReducedCostOf(open.Asset, now)) / Math.Abs(shares - now))
        / problem.PriceOf(open.Asset);
}
