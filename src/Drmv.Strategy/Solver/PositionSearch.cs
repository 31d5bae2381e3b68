namespace Drmv.Strategy.Solver;

/// <summary>Chooses at most so many names, solves exactly on them, and bounds how much better another choice could be.</summary>
/// <remarks>
/// It drops the smallest positions in batches, swaps names while that helps, and ends with branch and bound. Effort is counted
/// in solves, never in time, so the answer does not depend on the machine.
/// </remarks>
internal sealed class PositionSearch
{
    private const int MaxSwapSolves = 60;
    private const int SwapWidth = 4;

    // Divided by the square of the number of assets. It exhausts the tree of 12 assets, and wastes nothing on hundreds.
    private const int BranchEffort = 400_000;
    private const int BranchesToFindAny = 2000;

    private readonly Problem _problem;
    private readonly int _count;
    private readonly BranchState[] _root;
    private readonly double _closeEnough;
    private Solution _best = Solution.NotProved;
    private double _bound = double.NegativeInfinity;
    private int _branches;

    private PositionSearch(Problem problem, int count, double closeEnough)
    {
        _problem = problem;
        _count = count;
        _closeEnough = closeEnough;
        _root = [.. Assets.Select(asset => problem.Lower[asset] > 0 ? BranchState.In : problem.Upper[asset] > 0 ? BranchState.Open : BranchState.Out)];
    }

    private IEnumerable<int> Assets => Enumerable.Range(0, _problem.Assets);

    private bool IsDone => _best.IsProved && _best.Objective - _bound <= _closeEnough;

    /// <summary>Searches for the best names. The names of the seed, if any, are tried first.</summary>
    public static Solution Solve(Problem problem, int count, double[]? seed = null) =>
        new PositionSearch(problem, count, problem.Tolerance / 100).Run(seed ?? problem.Held);

    /// <summary>Stops at the first names that meet the limits.</summary>
    public static Solution FindAny(Problem problem, int count) =>
        new PositionSearch(problem, count, double.PositiveInfinity).Run(problem.Held);

    private static int Positions(double[] weights) => weights.Length - weights.AsSpan().Count(0.0);

    private Solution Run(double[] seed)
    {
        var relaxed = PositionCount.IsTooFew(_problem, _root, _count) ? Solution.Infeasible : SolveOn(_root);
        if (!relaxed.IsProved)
        {
            return relaxed;
        }

        _bound = Math.Max(relaxed.LowerBound, new SelectionBound(_problem, relaxed).Compute(_root, _count));
        var ranked = Rank(relaxed, _root);
        if (!IsDone && Positions(seed) > 0 && Positions(seed) <= _count)
        {
            SolveOn(Keeping(ranked.OrderBy(asset => seed[asset] == 0)), relaxed);
        }

        if (!IsDone)
        {
            Eliminate(relaxed);
        }

        if (!_best.IsProved)
        {
            SolveOn(Keeping(ranked.OrderByDescending(asset => _problem.Upper[asset])));
        }

        Swap();
        for (var share = 0.25; share < 1 && _best.IsProved && !IsDone; share += 0.25)
        {
            _bound = Math.Max(_bound, new SelectionBound(_problem, relaxed, _best, share).Compute(_root, _count));
        }

        var bound = IsDone ? _bound : Branch(_root, relaxed, _bound);
        if (_best.IsProved)
        {
            return _best with { SelectionBound = Math.Max(bound, _bound) };
        }

        return double.IsPositiveInfinity(bound) ? Solution.Infeasible : Solution.NotProved;
    }

    /// <summary>Solves without the names that are out, and keeps the answer if it is the best so far with few enough names.</summary>
    private Solution SolveOn(BranchState[] states, Solution? near = null, double cutoff = double.PositiveInfinity)
    {
        var upper = (double[])_problem.Upper.Clone();
        for (var asset = 0; asset < states.Length; asset++)
        {
            upper[asset] = states[asset] == BranchState.Out ? 0 : upper[asset];
        }

        var solution = DualSolver.Solve(_problem with { Upper = upper }, near?.Certificate, cutoff);
        if (solution.Objective < _best.Objective - (_problem.Tolerance / 1000) && Positions(solution.Weights) <= _count)
        {
            _best = solution;
            _bound = Math.Max(_bound, new SelectionBound(_problem, solution).Compute(_root, _count));
        }

        return solution;
    }

    /// <summary>The open assets, most wanted first. Rounding the keys lets their order, not the last bit, settle a tie.</summary>
    private int[] Rank(Solution solution, BranchState[] states)
    {
        var scores = new SelectionBound(_problem, solution).Scores;
        var keys = new (double Weight, double Score, int Asset)[states.Count(BranchState.Open)];
        for (int asset = 0, place = 0; asset < states.Length; asset++)
        {
            if (states[asset] == BranchState.Open)
            {
                keys[place++] = (-Math.Round(solution.Weights[asset] * 1e8), -Math.Round(scores[asset] * 1e10), asset);
            }
        }

        keys.AsSpan().Sort();
        return Array.ConvertAll(keys, key => key.Asset);
    }

    /// <summary>States that keep the names that must be held, and as many of these as there is room for.</summary>
    private BranchState[] Keeping(IEnumerable<int> wanted)
    {
        var states = Array.ConvertAll(_root, state => state == BranchState.In ? BranchState.In : BranchState.Out);
        foreach (var asset in wanted.Take(_count - _root.Count(BranchState.In)))
        {
            states[asset] = BranchState.Open;
        }

        return states;
    }

    /// <summary>Drops half of the surplus at a time, fewer where the limits then fail, and keeps a name that cannot go.</summary>
    private void Eliminate(Solution solution)
    {
        var states = (BranchState[])_root.Clone();
        var batch = int.MaxValue;
        while (Positions(solution.Weights) > _count && states.Count(BranchState.In) <= _count)
        {
            var ranked = Rank(solution, states);
            var surplus = states.Length - states.Count(BranchState.Out) - _count;
            var unused = ranked.Count(asset => solution.Weights[asset] == 0);
            batch = Math.Min(batch, unused + ((surplus - unused + 1) / 2));
            var fewer = (BranchState[])states.Clone();
            foreach (var asset in ranked[^batch..])
            {
                fewer[asset] = BranchState.Out;
            }

            var next = SolveOn(fewer, solution);
            if (next.IsProved)
            {
                (solution, states, batch) = (next, fewer, batch * 2);
            }
            else if (batch > 1)
            {
                batch /= 2;
            }
            else
            {
                states[ranked[^1]] = BranchState.In;
            }
        }
    }

    /// <summary>Tries the most wanted outsiders in place of the smallest positions, and starts again after each gain.</summary>
    private void Swap()
    {
        var room = _count - _root.Count(BranchState.In);
        var solves = 0;
        for (Solution? tried = null; _best.IsProved && !ReferenceEquals(tried, _best);)
        {
            tried = _best;
            var ranked = Rank(tried, _root);
            var swaps =
                from leaving in Enumerable.Range(0, Math.Min(SwapWidth, room))
                from entering in Enumerable.Range(0, Math.Clamp(ranked.Length - room, 0, SwapWidth))
                orderby leaving + entering
                select ranked.Take(room).Where((_, place) => place != room - 1 - leaving).Append(ranked[room + entering]);
            foreach (var names in swaps.TakeWhile(_ => ReferenceEquals(tried, _best) && !IsDone && solves++ < MaxSwapSolves))
            {
                SolveOn(Keeping(names), tried, cutoff: tried.Objective);
            }
        }
    }

    /// <summary>Returns a lower bound over the choices that agree with the states: infinity where none meets the limits.</summary>
    private double Branch(BranchState[] states, Solution? relaxed, double bound)
    {
        var effort = BranchEffort / (_problem.Assets * _problem.Assets);
        if (IsDone || _branches++ >= (_best.IsProved ? effort : Math.Max(effort, BranchesToFindAny)))
        {
            return bound;
        }

        if (PositionCount.IsTooFew(_problem, states, _count))
        {
            return double.PositiveInfinity;
        }

        if (states.Count(BranchState.In) == _count)
        {
            (states, relaxed) = (Array.ConvertAll(states, state => state == BranchState.In ? BranchState.In : BranchState.Out), null);
        }

        relaxed ??= SolveOn(states, _best);
        if (!relaxed.IsProved)
        {
            return relaxed.Status == SolveStatus.Infeasible ? double.PositiveInfinity : bound;
        }

        bound = Math.Max(Math.Max(bound, relaxed.LowerBound), new SelectionBound(_problem, relaxed).Compute(states, _count));
        if (Positions(relaxed.Weights) <= _count || (_best.IsProved && _best.Objective - bound <= _closeEnough))
        {
            return bound;
        }

        var asset = Rank(relaxed, states)[0];
        var with = (BranchState[])states.Clone();
        var without = (BranchState[])states.Clone();
        with[asset] = BranchState.In;
        without[asset] = BranchState.Out;
        return Math.Min(Branch(with, relaxed, bound), Branch(without, null, bound));
    }
}
