namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>Solves a <see cref="RoundingProblem"/>: a greedy start, a short search that usually proves it, and else the solver.</summary>
internal static class RoundingSolver
{
    /// <summary>Beyond so many assets the solver is slow and gains little, and <see cref="LargeRoundingSolver"/> takes over.</summary>
    private const int MaxAssets = 24;

    private const int MaxCostGuesses = 8;

    /// <summary>The best choice found. It is no orders at all unless they gain more than the tolerance, or money is owed.</summary>
    public static double[] Solve(RoundingProblem problem)
    {
        if (problem.Count > MaxAssets)
            return LargeRoundingSolver.Solve(problem);

        var stay = new double[problem.Count];
        var best = new Incumbent(problem, problem.Cash >= 0 ? stay : problem.Liquidation());
        Guess(problem, best);

        bool proved = true;
        foreach (LagrangianRelaxation relaxation in Relax(problem, best))
            proved &= SplittingSearch.Run(relaxation, best);

        if (!proved)
            AskSolver(problem, best);

        best.Offer(Complete(problem, best.Shares), orEqual: true);
        return problem.Cash < 0 || problem.LossOf(stay) - best.Loss > problem.Tolerance ? best.Shares : stay;
    }

    /// <summary>Has the solver improve the best choice.</summary>
    public static void AskSolver(RoundingProblem problem, Incumbent best)
    {
        if (ScipModel.Solve(problem, CoreProblem.Of(problem, Relax(problem, best), best), best) is double[] choice)
            best.Offer(Complete(problem, choice));
    }

    /// <summary>Targets depend on costs and costs on the orders, so each guess starts from the costs of the last.</summary>
    private static void Guess(RoundingProblem problem, Incumbent best)
    {
        double costs = 0;
        for (int guess = 0; guess < MaxCostGuesses; guess++)
        {
            double[] choice = new GreedyHeuristic(problem, costs).Complete(new LagrangianRelaxation(problem, costs, GreedyHeuristic.CostWeight).Choice);
            best.Offer(choice);

            double assumed = costs;
            costs = problem.CostOf(choice);
            if (Math.Abs(costs - assumed) <= problem.Noise)
                return;
        }
    }

    /// <summary>Relaxations that between them cover every choice: those that cost less than the best, and those that cost more.</summary>
    private static LagrangianRelaxation[] Relax(RoundingProblem problem, Incumbent best)
    {
        double costs = problem.CostOf(best.Shares);
        var costlier = new LagrangianRelaxation(problem, costs, costWeight: 0);
        return costs > 0 ? [new LagrangianRelaxation(problem, costs, costWeight: 1), costlier] : [costlier];
    }

    private static double[] Complete(RoundingProblem problem, double[] choice) =>
        new GreedyHeuristic(problem, problem.CostOf(choice)).Complete(choice);
}
