using System.Globalization;
using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>A proved solution, and the turnover that it needed where the cap had to give way.</summary>
internal sealed record LimitedSolution(Solution Solution, double? ForcedTurnover = null);

/// <summary>Minimises an objective under all the limits. Where that fails it finds out why, and lets the turnover cap give way.</summary>
/// <param name="Limits">The limits that are already in each problem given, and the position count.</param>
/// <param name="Floor">The return floor, if any. It comes last among the constraints of the solution's problem.</param>
/// <param name="MaxTurnover">The cap, if any.</param>
internal sealed record LimitedSolver(LimitSet Limits, Constraint? Floor, double? MaxTurnover)
{
    /// <exception cref="AllocationException">There is no proved answer.</exception>
    public LimitedSolution Solve(Problem problem)
    {
        var solution = Minimise(problem, MaxTurnover, null);
        if (solution.IsProved)
        {
            return new(solution);
        }

        if (LimitConflicts.Find(Limits) is { } conflict)
        {
            throw new AllocationException(AllocationFailure.ConflictingLimits, conflict);
        }

        var seed = Floor is null ? null : ReachFloor(problem, Floor);
        if (MaxTurnover is not { } cap)
        {
            return new(Proved(Minimise(problem, null, seed)));
        }

        var least = Proved(Minimise(problem.WithoutObjective() with { TradeWeight = 0.5, Start = problem.Held }, null, seed));

        // The least turnover is known only to rounding, so the cap may need a hair more.
        foreach (var allowance in (ReadOnlySpan<double>)[0, 1e-10, 1e-9, 1e-8])
        {
            solution = Minimise(problem, Math.Max(cap, least.Objective + allowance), least.Weights);
            if (solution.IsProved)
            {
                break;
            }
        }

        var turnover = VectorMath.Distance(Proved(solution).Weights, problem.Held) / 2;
        return new(solution, turnover > cap + Problem.LimitTolerance ? turnover : null);
    }

    private Solution Minimise(Problem problem, double? cap, double[]? seed) =>
        Search(problem.With(cap < 1 ? Constraint.Turnover(cap.Value) : null).With(Floor), seed);

    private Solution Search(Problem problem, double[]? seed) =>
        Limits.MaxPositions is { } count ? PositionSearch.Solve(problem, count, seed) : DualSolver.Solve(problem);

    /// <summary>The weights with the best worst-case return, provided that it reaches the floor.</summary>
    private double[] ReachFloor(Problem problem, Constraint floor)
    {
        var costs = new double[problem.Costs.Length];
        floor.AddTo(costs, 1);
        var best = Proved(Search(problem.WithoutObjective() with { Costs = costs, NormWeight = floor.NormWeight }, null));
        if (best.LowerBound <= floor.Limit + (1e-12 * floor.Unit))
        {
            return best.Weights;
        }

        // Rounded down, so that the figure shown can itself be used as the floor.
        var shown = (Math.Floor(-best.Objective * 1e8) / 1e8).ToString("0.########", CultureInfo.InvariantCulture);
        var asked = (-floor.Limit).ToString("0.############", CultureInfo.InvariantCulture);
        if (best.SelectionBound < floor.Limit - problem.Tolerance)
        {
            throw new AllocationException(
                AllocationFailure.NotProved,
                $"StrategyOptions.ReturnFloor: no names were found within Limits.MaxPositions that reach {asked}, though some may exist. "
                + $"The best floor found is {shown}. Lower the floor, or allow more positions.");
        }

        throw new AllocationException(
            AllocationFailure.UnreachableFloor,
            $"StrategyOptions.ReturnFloor: no weights within the limits have a worst-case weekly return of {asked}. "
            + $"The best reachable floor is {shown}. Lower the floor to that or less.")
        {
            BestFloor = -best.Objective,
        };
    }

    private Solution Proved(Solution solution) => solution.IsProved ? solution : throw new AllocationException(
        AllocationFailure.NotProved,
        Limits.MaxPositions is null
            ? "The solver could not prove an answer optimal, and found no conflict among the limits. "
                + "Look for a wild price in the window, or loosen a limit that can only just be met."
            : "Limits.MaxPositions: no choice of so few names was found that meets the other limits, though one may exist. "
                + "Allow more positions, or loosen the other limits.");
}
