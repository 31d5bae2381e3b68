namespace Drmv.Strategy.Solver;

/// <summary>Solves a <see cref="Problem"/> by maximising its dual with a semismooth Newton method.</summary>
/// <remarks>
/// The dual has an unknown for each week and each constraint, however many assets there are, and the ‖x‖ term makes it smooth.
/// Where that term is small or absent, the proximal point method adds a pull toward the last weights, and weakens it round by round.
/// </remarks>
internal sealed class DualSolver : IDisposable
{
    private const int MaxRounds = 80;
    private const int MaxStepsInRound = 100;
    private const int MaxSteps = 6000;

    /// <summary>A solve that takes more has been stalling because the pull fell too fast, so from here it falls gently.</summary>
    private const int UsualSteps = 1500;
    private const double ViolationGoal = 1e-13;

    private readonly Problem _problem;
    private readonly double _budget;
    private readonly double _cutoff;
    private readonly DualPoint _point;
    private readonly LagrangianTerms _terms;
    private readonly double[] _centre;

    // The size of the objective's slopes, and the gap to aim for: far below the tolerance, so that the weights settle too.
    private readonly double _scale;
    private readonly double _gapGoal;
    private PrimalPoint _primal;
    private PrimalPoint? _trial;
    private NewtonStep? _step;
    private LineSearch? _search;
    private Certificate? _conflict;
    private double _reach;
    private int _steps;

    private DualSolver(Problem problem, double budget, double cutoff)
    {
        _cutoff = cutoff;
        _problem = problem;
        _budget = budget;
        _point = new DualPoint(problem);
        _terms = new LagrangianTerms(problem.Costs.Length);
        _primal = new PrimalPoint(problem, budget);
        _centre = new double[problem.Costs.Length];
        if (problem.Start is null)
        {
            _centre.AsSpan(0, problem.Assets).Fill(1.0 / problem.Assets);
        }
        else
        {
            problem.Start.CopyTo(_centre, 0);
        }

        var risk = problem.RiskWeight > 0 ? problem.RiskWeight * problem.Risk!.TypicalStd : 0;
        var costs = VectorMath.Norm(problem.Costs) / Math.Sqrt(problem.Assets);
        _scale = _reach = Math.Max(risk + costs + problem.NormWeight + problem.TradeWeight, 1e-9);
        _gapGoal = Math.Min(1e-11 * _scale, problem.Tolerance / 100);
    }

    private enum Progress
    {
        Converged,
        Stalled,
        Infeasible,
        CutOff,
    }

    /// <param name="problem">What to solve.</param>
    /// <param name="near">The dual point of a like problem. It is the start wherever the optimum is unique, so it changes only the time.</param>
    /// <param name="cutoff">The solve may stop unproved once the optimum is known to lie above this.</param>
    public static Solution Solve(Problem problem, Certificate? near = null, double cutoff = double.PositiveInfinity)
    {
        var solution = NoTradeCheck.Prove(problem) ?? SolveOnce(problem, near, cutoff);

        // With the negligible weights fixed, the others can make up for them. The first certificate still checks the result.
        var pinned = solution;
        for (var round = 0; round < 3 && solution.HasNegligibleWeights && pinned.IsProved; round++)
        {
            pinned = SolveOnce(WeightSnapping.Pin(pinned.Problem!, pinned.Weights), null, double.PositiveInfinity);
            if (pinned.IsProved && Solution.Certify(problem, pinned.Weights, solution.Certificate!) is { IsProved: true } cleaner)
            {
                solution = cleaner;
            }
        }

        return solution;
    }

    public void Dispose() => _step?.Dispose();

    private static Solution SolveOnce(Problem problem, Certificate? near, double cutoff)
    {
        var budget = Math.Min(Math.Max(1, VectorMath.Sum(problem.Lower)), VectorMath.Sum(problem.Upper));
        var fits = Math.Abs(budget - 1) <= Problem.BudgetTolerance && VectorMath.AllAtMost(problem.Lower, problem.Upper);
        using var solver = fits ? new DualSolver(problem, budget, cutoff) : null;
        return solver?.Run(near) ?? Solution.Infeasible;
    }

    private Solution Run(Certificate? near)
    {
        var pull = _problem.NormWeight >= 0.05 * _scale ? 0 : _scale;
        if (pull == 0)
        {
            near?.Z.CopyTo(_point.Z, 0);
            near?.Multipliers.CopyTo(_point.Multipliers, 0);
        }

        var best = Solution.NotProved;
        var bestError = double.PositiveInfinity;
        var idleRounds = 0;
        for (var round = 0; round < MaxRounds && _steps < (best.IsProved ? UsualSteps : MaxSteps); round++)
        {
            SolvePrimal(pull);
            if (round == 0 && pull == 0 && near is null)
            {
                AlignWithExposure();
            }

            var progress = Ascend();
            if (progress == Progress.Infeasible)
            {
                return Solution.Infeasible with { Problem = _problem, Certificate = _conflict };
            }

            if (progress == Progress.CutOff)
            {
                break;
            }

            if (_point.Violation <= Problem.LimitTolerance / SmallestUnit() && _point.Slack <= _problem.Tolerance)
            {
                var certificate = Certificate.From(_problem, _point.Z, _primal.Weights, _point.Multipliers, _primal.Budget);
                var solution = Solution.Certify(_problem, _primal.Weights, certificate);
                var error = Math.Max(GapBeforeSnapping(solution) / _gapGoal, _point.Violation / (10 * ViolationGoal));
                idleRounds += best.IsProved && !(error < bestError / 2) ? 1 : 0;
                (best, bestError) = solution.IsProved && error < bestError ? (solution, error) : (best, bestError);
                if (bestError <= 1 || idleRounds >= 4 || (best.IsProved && pull == 0 && progress == Progress.Converged))
                {
                    break;
                }
            }

            _primal.Weights.CopyTo(_centre, 0);
            pull = NextPull(pull, progress);
        }

        return best;
    }

    /// <summary>Leaves out what snapping the weights adds to the gap, since more rounds cannot reduce that.</summary>
    private double GapBeforeSnapping(Solution solution) =>
        solution.Gap <= _gapGoal ? solution.Gap : _problem.Objective(_primal.Weights) - solution.LowerBound;

    private double SmallestUnit()
    {
        var smallest = 1.0;
        foreach (var constraint in _problem.Constraints)
        {
            smallest = Math.Min(smallest, constraint.Unit);
        }

        return smallest;
    }

    /// <summary>A weaker pull gets to the optimum in fewer rounds, but makes each round harder.</summary>
    private double NextPull(double pull, Progress progress)
    {
        if (progress == Progress.Stalled)
        {
            _reach = _scale;
            return Math.Min(Math.Max(pull, _problem.NormWeight) * 4, _scale);
        }

        var weaker = pull / (_steps < UsualSteps ? 8 : 2);
        return weaker < _problem.NormWeight ? 0 : Math.Max(weaker, 1e-9 * _scale);
    }

    private void SolvePrimal(double pull)
    {
        _terms.SetLagrangian(_problem, _point.Z, _point.Multipliers);
        _primal.Set(_terms, pull, _centre);
        _point.Measure(_primal);
    }

    /// <summary>Repeats z ← γAx/‖Ax‖ while that closes the gap quickly. At the paper's settings it spares every factorisation.</summary>
    private void AlignWithExposure()
    {
        var last = double.PositiveInfinity;
        while (_point.Std > 0 && _point.Slack > _gapGoal / 10 && _point.Slack < last / 3 && _point.Violation <= 0)
        {
            last = _point.Slack;
            VectorMath.Scale(_point.Z, _problem.RiskWeight / _point.Std, _point.Exposure);
            SolvePrimal(0);
        }
    }

    /// <summary>Maximises the dual at the present pull, as closely as the distance from the centre warrants.</summary>
    private Progress Ascend()
    {
        for (var count = 0; !IsCloseEnough(); count++)
        {
            if (count == MaxStepsInRound)
            {
                // Multipliers can also grow without bound in steps too short to be noticed below.
                return _point.Violation > 0 && IsUnbounded(_step!, _primal.Budget - _trial!.Budget) ? Progress.Infeasible : Progress.Stalled;
            }

            if (_cutoff < double.PositiveInfinity && _primal.Pull == 0 && _point.Value(_primal) > _cutoff)
            {
                return Progress.CutOff;
            }

            _step ??= new NewtonStep(_problem, _point);
            _search ??= new LineSearch(_problem, _point, _step);
            _trial ??= new PrimalPoint(_problem, _budget);
            _steps++;
            _step.Find(_primal, _reach);
            var share = _search.Search(_primal, _trial);
            if (share == 0 || _step.Length == 0)
            {
                return Progress.Stalled;
            }

            (_primal, _trial) = (_trial, _primal);
            VectorMath.AddScaled(_point.Z, share, _step.Z);
            for (var j = 0; j < _point.Multipliers.Length; j++)
            {
                _point.Multipliers[j] = Math.Max(0, _point.Multipliers[j] + (share * _step.Multipliers[j]));
            }

            _point.Measure(_primal);
            _reach = share == 1 ? Math.Max(_reach, 8 * _step.Length) : Math.Max(_reach / 4, 2 * share * _step.Length);
            if (_point.Violation > 0 && share * _step.Length > _scale && IsUnbounded(_step, (_primal.Budget - _trial.Budget) / share))
            {
                return Progress.Infeasible;
            }
        }

        return Progress.Converged;
    }

    private bool IsCloseEnough()
    {
        var moved = _primal.Pull > 0 ? VectorMath.SquaredDistance(_primal.Weights, _centre) : 0;
        var allowed = 0.1 * _primal.Pull * moved;
        return _point.Slack <= Math.Max(_gapGoal / 10, allowed) && _point.Violation <= Math.Max(ViolationGoal, allowed / _scale);
    }

    /// <summary>Where limits conflict the multipliers grow without bound, and either their last step or their sum so far proves it.</summary>
    private bool IsUnbounded(NewtonStep step, double budgetStep)
    {
        Certificate[] candidates =
        [
            Certificate.From(_problem, [], _primal.Weights, step.Multipliers, budgetStep),
            Certificate.From(_problem, [], _primal.Weights, _point.Multipliers, _primal.Budget),
        ];
        _conflict = Array.Find(candidates, candidate => candidate.ProvesConflict(_problem));
        return _conflict is not null;
    }
}
