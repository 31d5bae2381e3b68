using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>Names limits that no weights can meet together. It reports only what a sum, a count or a certificate proves.</summary>
internal static class LimitConflicts
{
    private const int MaxNamed = 8;

    public static string? Find(LimitSet set)
    {
        if (set.Items.Count == 0 || !IsInfeasible(set))
        {
            return null;
        }

        var problem = set.ToProblem();
        if (VectorMath.Sum(problem.Upper) < 1 - Problem.BudgetTolerance)
        {
            return $"{Options(set, LimitKind.EachAtMost)}: the caps add up to {WeightLimit.Percent(VectorMath.Sum(problem.Upper))}, "
                + "so the portfolio cannot be fully invested. Raise them, or add assets.";
        }

        if (VectorMath.Sum(problem.Lower) > 1 + Problem.BudgetTolerance)
        {
            return $"{Options(set, LimitKind.EachAtLeast)}: the least weights add up to {WeightLimit.Percent(VectorMath.Sum(problem.Lower))}, "
                + "which is more than the whole portfolio. Lower them, or remove assets.";
        }

        var culprits = Narrow(set, set.Items).Items;
        var names = List([.. culprits.Select(limit => limit.Description)]);
        return culprits.Count == 1
            ? $"{names}: no fully invested portfolio meets this limit. Loosen it."
            : $"{names}: no fully invested portfolio meets these limits together. Loosen one of them.";
    }

    private static bool IsInfeasible(LimitSet set)
    {
        var problem = set.ToProblem() with { NormWeight = 1 };
        var solution = set.MaxPositions is { } count ? PositionSearch.FindAny(problem, count) : DualSolver.Solve(problem);
        return solution.Status == SolveStatus.Infeasible;
    }

    /// <summary>A deletion filter: drops every limit that the conflict survives without, trying whole runs of limits first.</summary>
    private static LimitSet Narrow(LimitSet set, IReadOnlyList<WeightLimit> suspects)
    {
        var without = set with { Items = [.. set.Items.Except(suspects)] };
        if (IsInfeasible(without))
        {
            return without;
        }

        // The later half goes first, so that a conflict which needs no position count is not blamed on one.
        var half = suspects.Count / 2;
        return half == 0 ? set : Narrow(Narrow(set, [.. suspects.Skip(half)]), [.. suspects.Take(half)]);
    }

    private static string Options(LimitSet set, LimitKind kind) =>
        List([.. set.Items.Where(limit => limit.Kind == kind).Select(limit => limit.Option)]);

    private static string List(string[] names) => names.Length switch
    {
        1 => names[0],
        <= MaxNamed => $"{string.Join(", ", names[..^1])} and {names[^1]}",
        _ => FormattableString.Invariant($"{string.Join(", ", names[..(MaxNamed - 2)])}, {names[^1]} and {names.Length - MaxNamed + 1} more"),
    };
}
