namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>Runs <see cref="BranchAndBound"/>, and where that does not end soon, splits the problem and relaxes each part again.</summary>
/// <remarks>What holds a search up is nearly always one dear share that the relaxation buys in part, so the split is made there.</remarks>
internal static class SplittingSearch
{
    private const int MaxParts = 100;

    /// <summary>Improves the best choice. True if the search was complete, so that the relaxation covers no better one.</summary>
    public static bool Run(LagrangianRelaxation whole, Incumbent best)
    {
        var parts = new PriorityQueue<LagrangianRelaxation, double>([(whole, whole.Bound)]);
        for (int searched = 0; parts.TryDequeue(out LagrangianRelaxation? part, out double bound) && bound < best.Cutoff; searched++)
        {
            if (searched > 0)
                best.Offer(new GreedyHeuristic(part.Problem, part.Costs).Complete(part.Choice));

            if (BranchAndBound.Search(part, best))
                continue;

            if (searched >= MaxParts || part.Split() is not { Length: > 0 } halves)
                return false;

            parts.EnqueueRange(halves.Select(half => (half, half.Bound)));
        }

        return true;
    }
}
