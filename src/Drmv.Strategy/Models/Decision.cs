using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>One window under one set of options: states each model as a <see cref="Problem"/>, and describes the answer.</summary>
/// <remarks>Inside, assets stand in the order of their tickers.</remarks>
internal sealed class Decision : IDisposable
{
    private readonly ReturnWindow _window;
    private readonly StrategyOptions _options;
    private readonly double[]? _held;
    private readonly RiskMatrix _risk;
    private readonly double _theta;

    /// <param name="window">The returns.</param>
    /// <param name="options">Options that are in range.</param>
    /// <param name="held">Weights in the window's order, or null for a first purchase.</param>
    public Decision(ReturnWindow window, StrategyOptions options, IReadOnlyList<double>? held)
    {
        _window = window;
        _options = options;
        _held = held is null ? null : ReadHeld(held, window);
        _theta = options.Model == Model.Drmv ? options.Theta ?? BootstrapRadius.Estimate(window, options.Bootstrap) : 0;
        _risk = new RiskMatrix(window.Values, window.SortedOrder);
    }

    /// <summary>The weight of the mean return in the objective of one period.</summary>
    public double ReturnWeight => Floor is null ? 1 : 0;

    private bool IsMeanVariance => _options.Model is Model.Drmv or Model.Mv;

    private double? Floor => IsMeanVariance ? _options.ReturnFloor : null;

    public Allocation Allocate() => _options.Model == Model.Equal ? Equal() : Describe(Solve(ReturnWeight));

    /// <param name="returnWeight">The weight of the mean return, which in a plan also carries the value of the later periods.</param>
    public Answer Solve(double returnWeight)
    {
        var rules = RuleSet.From(_window.SortedTickers, _options.Limits);
        var floor = Floor is { } rate ? Constraint.Floor(_risk, _theta, rate) : null;
        var solver = new LimitedSolver(rules, floor, _held is null ? null : _options.Limits.MaxTurnover);
        var limits = rules.ToProblem();
        var problem = limits with { Risk = _risk, RiskWeight = 1, Held = _held ?? limits.Held };
        return _options.Model switch
        {
            Model.MinVariance => solver.Solve(problem),
            Model.Odm => Odm.Solve(_window, solver, problem, _held ?? EqualWeights()),
            Model.TwoStage => solver.Solve(problem with { RiskWeight = _options.Gamma, Costs = WorstLosses() }),
            _ => solver.Solve(MeanVariance(problem, returnWeight)),
        };
    }

    public Allocation Describe(Answer answer)
    {
        var solution = answer.Solution;
        var floorMultiplier = Floor is null ? 0 : solution.Certificate!.Multipliers[^1];
        var allocation = Describe(solution.Weights, solution.Objective, solution.Gap);
        if (Floor is null && _options.Limits is { MaxPositions: null, Bounds.Count: 0 } && answer.ForcedTurnover is null)
        {
            return allocation;
        }

        var selectionGap = Math.Max(0, solution.Objective - (solution.SelectionBound ?? solution.LowerBound));
        var floorBinds = floorMultiplier > 1e-12 && allocation.WorstCaseReturn <= Floor + 1e-8;
        return allocation with
        {
            ImpliedGamma = floorBinds ? 1 / floorMultiplier : null,
            SelectionGap = _options.Limits.MaxPositions is null ? null : selectionGap,
            Warnings = answer.ForcedTurnover is { } turnover ? [TurnoverWarning(turnover), .. UnmetBounds()] : [.. UnmetBounds()],
        };
    }

    public void Dispose() => _risk.Dispose();

    private static double[] ReadHeld(IReadOnlyList<double> held, ReturnWindow window)
    {
        var assets = window.Assets;
        var weights = new double[Kernel.Padded(assets)];
        var fits = held.Count == assets;
        for (var asset = 0; fits && asset < assets; asset++)
        {
            weights[asset] = held[window.SortedOrder[asset]];
            fits = weights[asset] >= 0;
        }

        var sum = Kernel.Sum(weights);
        if (!(fits && Math.Abs(sum - 1) <= 1e-9))
        {
            throw new ArgumentException("The held weights must be one for each ticker, none negative, and sum to 1.", nameof(held));
        }

        // Weights that are right to rounding keep their bits, so that an untraded weight comes back exactly as it was given.
        if (Math.Abs(sum - 1) > 1e-13)
        {
            Kernel.Scale(weights, 1 / sum, weights);
        }

        return weights;
    }

    private Problem MeanVariance(Problem problem, double returnWeight)
    {
        var costs = new double[_risk.Mean.Length];
        Kernel.Scale(costs, -returnWeight, _risk.Mean);
        return problem with
        {
            RiskWeight = Floor is null ? _options.Gamma : 1,
            NormWeight = (Floor is null ? 1 + _options.Gamma : 1) * Math.Sqrt(_theta),
            Costs = costs,
            TradeWeight = _held is null ? 0 : _options.Limits.TradePenaltyBps / 10_000,
        };
    }

    private double[] WorstLosses()
    {
        var losses = MeanErrors.Estimate(_window, _risk, _options.Bootstrap);
        Kernel.AddScaled(losses, -1, _risk.Mean);
        return losses;
    }

    private double[] EqualWeights()
    {
        var weights = new double[_risk.Mean.Length];
        weights.AsSpan(0, _window.Assets).Fill(1.0 / _window.Assets);
        return weights;
    }

    private Allocation Equal()
    {
        var allocation = Describe(EqualWeights(), 0, 0);
        return allocation with { Objective = (_options.Gamma * allocation.Std) - allocation.ExpectedReturn };
    }

    private Allocation Describe(double[] weights, double objective, double gap)
    {
        var mean = Kernel.Dot(_risk.Mean, weights);
        var std = _risk.Std(weights);
        var margin = Math.Sqrt(_theta) * Kernel.Norm(weights);
        var inWindowOrder = new double[_window.Assets];
        for (var asset = 0; asset < inWindowOrder.Length; asset++)
        {
            inWindowOrder[_window.SortedOrder[asset]] = weights[asset];
        }

        return new()
        {
            Tickers = _window.Tickers,
            Weights = inWindowOrder,
            Theta = _theta,
            Objective = objective,
            Gap = gap,
            ExpectedReturn = mean,
            Std = std,
            WorstCaseReturn = mean - margin,
            WorstCaseStd = std + margin,
        };
    }

    private IEnumerable<string> UnmetBounds()
    {
        // Most bounds are only caps, and then no solve need hash the window's tickers.
        var required = _options.Limits.Bounds.Where(bound => bound.Value.Min > 0).Select(bound => bound.Key).ToList();
        return required.Count == 0 ? [] : required
            .Except(_window.Tickers, StringComparer.OrdinalIgnoreCase)
            .Order(StringComparer.OrdinalIgnoreCase)
            .Select(ticker => $"Strategy:Bounds:{ticker}:Min is not met, because {ticker} is not among this decision's assets.");
    }

    private string TurnoverWarning(double turnover) =>
        $"Strategy:MaxTurnover: the other limits could not be met within {Rule.Percent(_options.Limits.MaxTurnover!.Value)}, "
        + $"so this decision trades {Rule.Percent(Math.Ceiling((turnover * 1e4) - 1e-6) / 1e4)}, "
        + (_options.Limits.MaxPositions < _window.Assets ? "the least found that meets them." : "the least that meets them.");
}
