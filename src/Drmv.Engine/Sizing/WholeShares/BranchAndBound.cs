namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>Tries every choice that a relaxation cannot rule out. There are usually few, so SCIP is seldom needed.</summary>
internal sealed class BranchAndBound
{
    private const int MaxSteps = 10_000;

    private readonly RoundingProblem problem;
    private readonly LagrangianRelaxation relaxation;
    private readonly Incumbent best;
    private readonly double[] choice;
    private readonly OpenAsset[] open;

    // The least reduced cost for each unit of cash that the open assets before an index can free, or use up.
    private readonly double[] costToFree;
    private readonly double[] costToSpend;
    private int steps;

    private BranchAndBound(LagrangianRelaxation relaxation, Incumbent best)
    {
        problem = relaxation.Problem;
        this.relaxation = relaxation;
        this.best = best;
        choice = [.. relaxation.Choice];
        IEnumerable<OpenAsset> undecided = Enumerable.Range(0, problem.Count).Select(Open).OfType<OpenAsset>();
        open = [.. undecided.OrderBy(asset => Math.Min(asset.ToFree, asset.ToSpend))];

        costToFree = new double[open.Length + 1];
        costToSpend = new double[open.Length + 1];
        costToFree[0] = double.PositiveInfinity;
        costToSpend[0] = relaxation.CashPrice;
        for (int i = 0; i < open.Length; i++)
        {
            costToFree[i + 1] = Math.Min(costToFree[i], open[i].ToFree);
            costToSpend[i + 1] = Math.Min(costToSpend[i], open[i].ToSpend);
        }
    }

    /// <summary>Improves the best choice. True if the search was complete, so that the relaxation covers no better one.</summary>
    public static bool Search(LagrangianRelaxation relaxation, Incumbent best)
    {
        var search = new BranchAndBound(relaxation, best);
        search.Visit(search.open.Length, relaxation.Bound, search.problem.CashLeftBy(search.choice));
        return search.steps <= MaxSteps;
    }

    /// <summary>Tries the present choice, then every change to the first so many open assets.</summary>
    private void Visit(int changeable, double bound, double cash)
    {
        if (cash >= -problem.Noise && bound + relaxation.CashPrice * cash < best.Cutoff)
        {
            steps += problem.Count / 4;
            best.Offer(choice);
        }

        for (int i = 0; i < changeable && ++steps <= MaxSteps; i++)
        {
            if (bound + open[i].MinReducedCost >= best.Cutoff)
                continue;

            foreach (Run run in open[i].Runs)
                Follow(i, run, bound, cash);

            choice[open[i].Asset] = relaxation.Choice[open[i].Asset];
        }
    }

    private void Follow(int index, Run run, double bound, double cash)
    {
        for (double step = 0; step < run.Length && ++steps <= MaxSteps; step++)
        {
            double boundAfter = bound + run.ReducedCost + step * run.ReducedCostPerStep;
            if (boundAfter >= best.Cutoff)
                return;

            double cashAfter = cash - run.Outlay - step * run.OutlayPerStep;
            double toBalance = cashAfter < -problem.Noise ? -cashAfter * costToFree[index] : cashAfter * costToSpend[index];
            if (boundAfter + toBalance < best.Cutoff)
            {
                choice[open[index].Asset] = run.Shares + step * Math.Sign(run.OutlayPerStep);
                Visit(index, boundAfter, cashAfter);
            }
        }
    }

    /// <summary>An asset's other orders that might still win, or null if it has none.</summary>
    private OpenAsset? Open(int asset)
    {
        List<Run>? runs = null;
        double toFree = double.PositiveInfinity, toSpend = double.PositiveInfinity;
        double now = choice[asset];
        foreach (ShareRange whole in problem.RangesOf(asset, relaxation.Costs, stackalloc ShareRange[RoundingProblem.MaxRanges]))
        {
            var others = new ShareRange(whole.Low == now ? now + 1 : whole.Low, whole.High == now ? now - 1 : whole.High);
            ShareRange range = others.IsEmpty ? others : relaxation.Narrow(asset, others, best.Cutoff);
            if (range.IsEmpty)
                continue;

            (runs ??= []).Add(RunOver(asset, range));
            foreach (double shares in (ReadOnlySpan<double>)[range.Low, range.High])
            {
                double outlay = problem.OutlayOf(asset, shares) - problem.OutlayOf(asset, now);
                if (outlay < 0)
                    toFree = Math.Min(toFree, relaxation.ReducedCostOf(asset, shares) / -outlay);
                else if (outlay > 0)
                    toSpend = Math.Min(toSpend, relaxation.ReducedCostOf(asset, shares) / outlay);
            }
        }

        return runs is null
            ? null
            : new OpenAsset(asset, [.. runs.OrderBy(run => run.ReducedCost)], runs.Min(run => run.ReducedCost), toFree, toSpend);
    }

    private Run RunOver(int asset, ShareRange range)
    {
        double atLow = relaxation.ReducedCostOf(asset, range.Low);
        double atHigh = relaxation.ReducedCostOf(asset, range.High);
        double first = atLow <= atHigh ? range.Low : range.High;
        return new Run(
            first,
            Length: range.High - range.Low + 1,
            ReducedCost: Math.Min(atLow, atHigh),
            ReducedCostPerStep: Math.Abs(atHigh - atLow) / Math.Max(1, range.High - range.Low),
            Outlay: problem.OutlayOf(asset, first) - problem.OutlayOf(asset, choice[asset]),
            OutlayPerStep: (atLow <= atHigh ? 1 : -1) * problem.OutlayPerShare(asset, range));
    }

    /// <summary>A range, walked from the end with the lower reduced cost. Outlay counts from the relaxation's own order.</summary>
    private readonly record struct Run(
        double Shares, double Length, double ReducedCost, double ReducedCostPerStep, double Outlay, double OutlayPerStep);

    private sealed record OpenAsset(int Asset, Run[] Runs, double MinReducedCost, double ToFree, double ToSpend);
}
