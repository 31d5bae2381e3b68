namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>Tries every choice that a relaxation cannot rule out. There are usually few, which spares the solver.</summary>
internal sealed class NearbySearch
{
    private const int MaxSteps = 100_000;

    private readonly RoundingProblem problem;
    private readonly Relaxation relaxation;
    private readonly BestChoice best;
    private readonly double[] choice;
    private readonly OpenAsset[] open;

    // The least regret for each unit of cash that the open assets before an index can free, or use up.
    private readonly double[] regretToFree;
    private readonly double[] regretToSpend;
    private int steps;

    private NearbySearch(RoundingProblem problem, Relaxation relaxation, BestChoice best)
    {
        this.problem = problem;
        this.relaxation = relaxation;
        this.best = best;
        choice = [.. relaxation.Choice];
        IEnumerable<OpenAsset> undecided = Enumerable.Range(0, problem.Count).Select(Open).OfType<OpenAsset>();
        open = [.. undecided.OrderBy(asset => Math.Min(asset.ToFree, asset.ToSpend))];

        regretToFree = new double[open.Length + 1];
        regretToSpend = new double[open.Length + 1];
        regretToFree[0] = double.PositiveInfinity;
        regretToSpend[0] = relaxation.CashPrice;
        for (int i = 0; i < open.Length; i++)
        {
            regretToFree[i + 1] = Math.Min(regretToFree[i], open[i].ToFree);
            regretToSpend[i + 1] = Math.Min(regretToSpend[i], open[i].ToSpend);
        }
    }

    /// <summary>Improves the best choice. True if the search was complete, so that the relaxation covers no better one.</summary>
    public static bool Exhaust(RoundingProblem problem, Relaxation relaxation, BestChoice best)
    {
        if (relaxation.Bound >= best.Cutoff)
            return true;

        var search = new NearbySearch(problem, relaxation, best);
        search.Visit(search.open.Length, relaxation.Bound, problem.CashLeftBy(search.choice));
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
            if (bound + open[i].MinRegret >= best.Cutoff)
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
            double boundAfter = bound + run.Regret + step * run.RegretPerStep;
            if (boundAfter >= best.Cutoff)
                return;

            double cashAfter = cash - run.Outlay - step * run.OutlayPerStep;
            double toBalance = cashAfter < -problem.Noise ? -cashAfter * regretToFree[index] : cashAfter * regretToSpend[index];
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
                    toFree = Math.Min(toFree, relaxation.RegretOf(asset, shares) / -outlay);
                else if (outlay > 0)
                    toSpend = Math.Min(toSpend, relaxation.RegretOf(asset, shares) / outlay);
            }
        }

        return runs is null
            ? null
            : new OpenAsset(asset, [.. runs.OrderBy(run => run.Regret)], runs.Min(run => run.Regret), toFree, toSpend);
    }

    private Run RunOver(int asset, ShareRange range)
    {
        double atLow = relaxation.RegretOf(asset, range.Low);
        double atHigh = relaxation.RegretOf(asset, range.High);
        double first = atLow <= atHigh ? range.Low : range.High;
        return new Run(
            first,
            Length: range.High - range.Low + 1,
            Regret: Math.Min(atLow, atHigh),
            RegretPerStep: Math.Abs(atHigh - atLow) / Math.Max(1, range.High - range.Low),
            Outlay: problem.OutlayOf(asset, first) - problem.OutlayOf(asset, choice[asset]),
            OutlayPerStep: (atLow <= atHigh ? 1 : -1) * problem.OutlayPerShare(asset, range));
    }

    /// <summary>A range, walked from the end with less regret. Outlay counts from the relaxation's own order.</summary>
    private readonly record struct Run(
        double Shares, double Length, double Regret, double RegretPerStep, double Outlay, double OutlayPerStep);

    private sealed record OpenAsset(int Asset, Run[] Runs, double MinRegret, double ToFree, double ToSpend);
}
