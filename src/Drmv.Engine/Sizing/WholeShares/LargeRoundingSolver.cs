namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>Solves a <see cref="RoundingProblem"/> of many assets, to first order in the change of its costs.</summary>
/// <remarks>
/// A further cost lowers the targets of the assets that are short, so it adds 1 − W of itself to the loss, where W is their weight. Among
/// many assets W hardly differs between good choices, and one relaxation serves for all.
/// </remarks>
internal static class LargeRoundingSolver
{
    private const int MaxCostGuesses = 4;

    /// <summary>How far the assumed costs may be out, as a share of the money that stays out of place.</summary>
    private const double CostAccuracy = 0.002;

    /// <summary>An answer that is not proved may be bettered a little on each repeat. A gain under this share of the loss is not traded for.</summary>
    private const double MinGain = 0.01;

    /// <summary>The best choice found. It is no orders at all unless they gain enough, or money is owed.</summary>
    public static double[] Solve(RoundingProblem problem)
    {
        var stay = new double[problem.Count];
        double lossOfStaying = problem.LossOf(stay);

        // An account that may only buy can stand far from its target, and new cash must still be invested.
        double meanPrice = Enumerable.Range(0, problem.Count).Average(problem.PriceOf);
        double leastGain = Math.Max(problem.Tolerance, Math.Min(MinGain * lossOfStaying, meanPrice));
        double highestLoss = problem.Cash >= 0 ? lossOfStaying - leastGain : double.PositiveInfinity;

        var best = new Incumbent(problem, problem.Cash >= 0 ? stay : problem.Liquidation(), highestLoss);
        if (RelaxAround(problem, stay) is var first && first.Bound < best.Cutoff)
            SplittingSearch.Run(Guess(problem, first.Choice, best), best);

        return best.Loss < highestLoss ? best.Shares : stay;
    }

    /// <summary>Rounds greedily until the costs that the targets assume are those of the orders, and gives the last relaxation.</summary>
    private static LagrangianRelaxation Guess(RoundingProblem problem, double[] choice, Incumbent best)
    {
        for (int guess = 1; ; guess++)
        {
            LagrangianRelaxation relaxation = RelaxAround(problem, choice);
            choice = new GreedyHeuristic(problem, relaxation.Costs).Complete(relaxation.Choice);
            best.Offer(choice);

            double costs = problem.CostOf(choice);
            if (guess == MaxCostGuesses || Math.Abs(costs - relaxation.Costs) <= CostAccuracy * (problem.LossOf(choice) - costs))
                return relaxation;
        }
    }

    private static LagrangianRelaxation RelaxAround(RoundingProblem problem, double[] choice)
    {
        double costs = problem.CostOf(choice);
        return new(problem, costs, costWeight: 1 - problem.ShortWeightOf(choice, costs));
    }
}
