using Google.OrTools.LinearSolver;

namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>A <see cref="RoundingProblem"/> as a mixed-integer programme. Only this class makes OR-Tools load.</summary>
/// <remarks>
/// Each asset picks one of its ranges, and a number of shares into it. Money counts from the best choice so far, in units of the most
/// that one asset can move, so the coefficients stay near 1 whatever the size of the account.
/// </remarks>
internal sealed class ScipModel
{
    /// <summary>Beyond this many shares in a range, one share is within the solver's tolerances, and rounding is left to us.</summary>
    private const double MaxWholeSteps = 100_000;

    // A limit on nodes gives the same answer on any machine, as one on time would not. The model brings its own cut, and the
    // heuristics that start solvers of their own only add time.
    private const string Settings = """
        limits/totalnodes = 300
        presolving/maxrestarts = 0
        separating/maxrounds = 0
        separating/maxroundsroot = 0
        heuristics/alns/freq = -1
        heuristics/crossover/freq = -1
        heuristics/gins/freq = -1
        heuristics/lpface/freq = -1
        heuristics/rens/freq = -1
        heuristics/rins/freq = -1

        """;

    private readonly RoundingProblem problem;
    private readonly double[] start;
    private readonly double costs;
    private readonly double unit;
    private readonly Solver solver;
    private readonly Objective loss;
    private readonly Constraint budget;
    private readonly Constraint costBalance;
    private readonly Variable costRise;
    private readonly Variable costFall;
    private readonly List<(int Asset, ShareRange Range, Variable Picked, Variable? Steps)> options = [];

    private ScipModel(Solver solver, RoundingProblem problem, CoreAsset[] core, double[] start)
    {
        this.solver = solver;
        this.problem = problem;
        this.start = start;
        costs = problem.CostOf(start);
        unit = core.Max(open => Spread(open, problem.OutlayOf)) + problem.Tolerance;

        loss = solver.Objective();
        budget = solver.MakeConstraint(double.NegativeInfinity, (problem.CashLeftBy(start) + problem.Noise) / unit);
        costBalance = solver.MakeConstraint(0, 0);
        (costRise, costFall) = AddCostChange(core);
        foreach (CoreAsset open in core)
            Add(open);
    }

    /// <summary>The solver's choice, which may overspend by its tolerances, or null if it found none.</summary>
    public static double[]? Solve(RoundingProblem problem, CoreAsset[] core, Incumbent best)
    {
        if (core.Length == 0)
            return null;

        using Solver solver = CreateSolver();
        return new ScipModel(solver, problem, core, best.Shares).Solve();
    }

    private static Solver CreateSolver()
    {
        try
        {
            return Solver.CreateSolver("SCIP") ?? throw new SolverUnavailableException(null);
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException or BadImageFormatException)
        {
            throw new SolverUnavailableException(error);
        }
    }

    private static double SharesPerStep(ShareRange range) => range.High - range.Low <= MaxWholeSteps ? 1 : range.High - range.Low;

    private double[]? Solve()
    {
        solver.SuppressOutput();
        if (!solver.SetSolverSpecificParametersAsString(Settings))
            throw new InvalidOperationException("SCIP refused its settings.");

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        if (solver.Solve(parameters) is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
            return null;

        double[] choice = [.. start];
        foreach ((int asset, ShareRange range, Variable picked, Variable? steps) in options)
        {
            double shares = range.Low + Math.Round((steps?.SolutionValue() ?? 0) * SharesPerStep(range));
            if (picked.SolutionValue() > 0.5)
                choice[asset] = Math.Clamp(shares, range.Low, range.High);
        }

        return choice;
    }

    /// <summary>The change in total cost, as a rise and a fall of which only one can be positive.</summary>
    private (Variable Rise, Variable Fall) AddCostChange(CoreAsset[] core)
    {
        double most = core.Sum(open => Spread(open, problem.CostOf)) / unit;
        Variable rise = solver.MakeNumVar(0, most, "");
        Variable fall = solver.MakeNumVar(0, most, "");
        Variable rises = solver.MakeBoolVar("");
        solver.Add(rise <= most * rises);
        solver.Add(fall + most * rises <= most);
        costBalance.SetCoefficient(rise, -1);
        costBalance.SetCoefficient(fall, 1);

        // Costs also lower the targets of the assets outside the core, which helps those that are short.
        double shortWeight = Enumerable.Range(0, problem.Count)
            .Except(core.Select(open => open.Asset))
            .Where(asset => problem.GapOf(asset, start[asset], costs) > 0)
            .Sum(problem.WeightOf);
        loss.SetCoefficient(rise, 1 - shortWeight);
        loss.SetCoefficient(fall, shortWeight - 1);
        return (rise, fall);
    }

    private void Add(CoreAsset open)
    {
        int asset = open.Asset;
        Variable shortfall = solver.MakeNumVar(0, double.PositiveInfinity, "");
        loss.SetCoefficient(shortfall, 1);

        Constraint coversGap = solver.MakeConstraint(0, double.PositiveInfinity);
        coversGap.SetCoefficient(shortfall, 1);
        coversGap.SetCoefficient(costRise, problem.WeightOf(asset));
        coversGap.SetCoefficient(costFall, -problem.WeightOf(asset));

        // The cut: between two whole numbers of shares the shortfall is no less than the line that joins theirs.
        Constraint cut = solver.MakeConstraint(0, double.PositiveInfinity);
        cut.SetCoefficient(shortfall, 1);
        cut.SetCoefficient(costRise, problem.WeightOf(asset));

        (Constraint Row, Func<double, double> Amount)[] rows =
        [
            (budget, shares => problem.OutlayOf(asset, shares) - problem.OutlayOf(asset, start[asset])),
            (costBalance, shares => problem.CostOf(asset, shares) - problem.CostOf(asset, start[asset])),
            (coversGap, shares => -problem.GapOf(asset, shares, costs)),
            (cut, shares => -problem.ShortfallOf(asset, shares, costs)),
        ];

        Constraint picksOne = solver.MakeConstraint(1, 1);
        foreach (ShareRange range in open.Ranges)
        {
            double length = range.High - range.Low;
            Variable picked = solver.MakeBoolVar("");
            double stepCount = length / SharesPerStep(range);
            Variable? steps = length > 0 ? solver.MakeVar(0, stepCount, integer: length <= MaxWholeSteps, "") : null;
            options.Add((asset, range, picked, steps));
            picksOne.SetCoefficient(picked, 1);
            foreach ((Constraint row, Func<double, double> amount) in rows)
            {
                row.SetCoefficient(picked, amount(range.Low) / unit);
                if (steps is not null)
                    row.SetCoefficient(steps, (amount(range.High) - amount(range.Low)) / stepCount / unit);
            }

            if (steps is not null)
                solver.Add(steps <= stepCount * picked);
        }
    }

    /// <summary>The most that an amount can differ from the best choice's, over an asset's open orders.</summary>
    private double Spread(CoreAsset open, Func<int, double, double> amount) =>
        open.Ranges
            .SelectMany(range => new[] { range.Low, range.High })
            .Max(shares => Math.Abs(amount(open.Asset, shares) - amount(open.Asset, start[open.Asset])));
}
