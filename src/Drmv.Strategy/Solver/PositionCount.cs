namespace Drmv.Strategy.Solver;

/// <summary>Counting arguments that show, without a solve, that so few names cannot meet the limits.</summary>
internal static class PositionCount
{
    public static bool IsTooFew(Problem problem, BranchState[] states, int count) =>
        Needed(problem, states) > count || Capacity(problem, states, count) < 1 - (2 * Problem.LimitTolerance);

    private static IEnumerable<Constraint> Groups(Problem problem, double sign) =>
        problem.Constraints.Where(limit => limit.NormWeight == 0 && limit.Assets.Length > 0 && limit.Coefficients.All(value => value == sign));

    /// <summary>The names already in, plus those that groups with no member in common each need to reach their least total.</summary>
    private static int Needed(Problem problem, BranchState[] states)
    {
        var needed = states.Count(state => state == BranchState.In);
        var counted = new bool[problem.Assets];
        foreach (var group in Groups(problem, -1).OrderBy(group => group.Assets.Length))
        {
            var open = Array.FindAll(group.Assets, asset => states[asset] == BranchState.Open);
            var missing = -group.Limit - group.Assets.Where(asset => states[asset] == BranchState.In).Sum(asset => problem.Upper[asset]);
            if (missing <= Problem.LimitTolerance || open.Any(asset => counted[asset]))
            {
                continue;
            }

            foreach (var asset in open.OrderByDescending(asset => problem.Upper[asset]))
            {
                counted[asset] = true;
                needed += missing > Problem.LimitTolerance ? 1 : 0;
                missing -= problem.Upper[asset];
            }
        }

        return needed;
    }

    /// <summary>The most that so many names can hold, with each asset under its own cap and that of its tightest group.</summary>
    private static double Capacity(Problem problem, BranchState[] states, int count)
    {
        var adds = problem.Upper[..problem.Assets];
        var capped = new bool[problem.Assets];
        foreach (var group in Groups(problem, 1).OrderBy(group => group.Limit))
        {
            var room = group.Limit;
            var members = group.Assets.Where(asset => states[asset] != BranchState.Out && !capped[asset]);
            foreach (var asset in members.OrderBy(asset => states[asset] == BranchState.Open).ThenByDescending(asset => problem.Upper[asset]))
            {
                capped[asset] = true;
                adds[asset] = Math.Min(adds[asset], room);
                room -= adds[asset];
            }
        }

        return Enumerable.Range(0, problem.Assets)
            .Where(asset => states[asset] != BranchState.Out)
            .OrderBy(asset => states[asset] == BranchState.Open)
            .ThenByDescending(asset => adds[asset])
            .Take(count)
            .Sum(asset => adds[asset]);
    }
}
