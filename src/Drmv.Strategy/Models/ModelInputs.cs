using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>One window, its options and the held weights, in the form that models work on. It also describes their answers.</summary>
/// <remarks>Arrays here hold the assets sorted by ticker, and are padded with zeros to whole vectors.</remarks>
internal sealed class ModelInputs : IDisposable
{
    private RiskMatrix? _otherRisk;

    /// <param name="window">The returns.</param>
    /// <param name="options">Options that are in range.</param>
    /// <param name="held">Weights in the window's order, or null for a first purchase.</param>
    public ModelInputs(ReturnWindow window, StrategyOptions options, IReadOnlyList<double>? held)
    {
        var features = options.ActiveModel.Features;
        Window = window;
        Options = options;
        Held = held is null ? null : ReadHeld(held as double[] ?? [.. held], window);
        Theta = features.HasFlag(ModelFeatures.Radius) ? options.Theta ?? BootstrapRadius.Estimate(window, options.Bootstrap) : 0;
        Floor = features.HasFlag(ModelFeatures.MeanVariance) ? options.ReturnFloor : null;
        Risk = window.KeptRisk ?? new RiskMatrix(window.Values, window.SortedOrder);
    }

    public ReturnWindow Window { get; }

    public StrategyOptions Options { get; }

    /// <summary>Null for a first purchase.</summary>
    public double[]? Held { get; }

    /// <summary>0 for a model that takes no radius.</summary>
    public double Theta { get; }

    /// <summary>Null for a model that takes no floor.</summary>
    public double? Floor { get; }

    public RiskMatrix Risk { get; }

    public LimitedSolver Solver => field ??= new(
        LimitSet.From(Window.SortedTickers, Options.Limits),
        Floor is { } rate ? Constraint.Floor(Risk, Theta, rate) : null,
        Held is null ? null : Options.Limits.MaxTurnover);

    /// <summary>The problem of minimising ‖Ax‖ within the bounds and groups.</summary>
    public Problem MinimumRisk
    {
        get
        {
            var limits = Solver.Limits.ToProblem();
            return limits with { Risk = Risk, RiskWeight = 1, Held = Held ?? limits.Held };
        }
    }

    /// <summary>Takes over a model's own risk matrix, to dispose of it with these inputs.</summary>
    public RiskMatrix Own(RiskMatrix risk)
    {
        _otherRisk?.Dispose();
        return _otherRisk = risk;
    }

    public double[] EqualWeights()
    {
        var weights = new double[Risk.Mean.Length];
        weights.AsSpan(0, Window.Assets).Fill(1.0 / Window.Assets);
        return weights;
    }

    public double[] ToSortedOrder(IReadOnlyList<double> inWindowOrder)
    {
        var weights = new double[Risk.Mean.Length];
        for (var asset = 0; asset < Window.Assets; asset++)
        {
            weights[asset] = inWindowOrder[Window.SortedOrder[asset]];
        }

        return weights;
    }

    public double[] ToWindowOrder(double[] weights)
    {
        var inWindowOrder = new double[Window.Assets];
        for (var asset = 0; asset < inWindowOrder.Length; asset++)
        {
            inWindowOrder[Window.SortedOrder[asset]] = weights[asset];
        }

        return inWindowOrder;
    }

    /// <summary>γ‖Ax‖ − μ'x, which stands in for the objective of a model that minimises nothing.</summary>
    public double MeanVarianceObjective(double[] weights) => (Options.Gamma * Risk.Std(weights)) - VectorMath.Dot(Risk.Mean, weights);

    public Allocation DescribeUnproved(double[] weights) => Describe(weights, objective: null, double.NaN);

    public Allocation Describe(LimitedSolution answer)
    {
        var solution = answer.Solution;
        var floorMultiplier = Floor is null ? 0 : solution.Certificate!.Multipliers[^1];
        var allocation = Describe(solution.Weights, solution.Objective, solution.Gap);
        if (Floor is null && Options.Limits is { MaxPositions: null, Bounds.Count: 0 } && answer.ForcedTurnover is null)
        {
            return allocation;
        }

        var selectionGap = Math.Max(0, solution.Objective - (solution.SelectionBound ?? solution.LowerBound));
        var floorBinds = floorMultiplier > 1e-12 && allocation.WorstCaseReturn <= Floor + 1e-8;
        return allocation with
        {
            ImpliedGamma = floorBinds ? 1 / floorMultiplier : null,
            SelectionGap = Options.Limits.MaxPositions is null ? null : selectionGap,
            Warnings = answer.ForcedTurnover is { } turnover ? [TurnoverWarning(turnover), .. UnmetBounds()] : [.. UnmetBounds()],
        };
    }

    public void Dispose()
    {
        Risk.Dispose();
        _otherRisk?.Dispose();
    }

    private static double[] ReadHeld(double[] held, ReturnWindow window)
    {
        var assets = window.Assets;
        var weights = new double[VectorMath.Padded(assets)];
        var fits = held.Length == assets;
        for (var asset = 0; fits && asset < assets; asset++)
        {
            weights[asset] = held[window.SortedOrder[asset]];
            fits = weights[asset] >= 0;
        }

        var sum = VectorMath.Sum(weights);
        if (!(fits && Math.Abs(sum - 1) <= 1e-9))
        {
            throw new ArgumentException("The held weights must be one for each ticker, none negative, and sum to 1.", nameof(held));
        }

        // Weights that are right to rounding keep their bits, so that an untraded weight comes back exactly as it was given.
        if (Math.Abs(sum - 1) > 1e-13)
        {
            VectorMath.Scale(weights, 1 / sum, weights);
        }

        return weights;
    }

    private Allocation Describe(double[] weights, double? objective, double gap)
    {
        var mean = VectorMath.Dot(Risk.Mean, weights);
        var std = Risk.Std(weights);
        var margin = Math.Sqrt(Theta) * VectorMath.Norm(weights);
        return new()
        {
            Tickers = Window.Tickers,
            Weights = ToWindowOrder(weights),
            Theta = Theta,
            Objective = objective ?? (Options.Gamma * std) - mean,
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
        var required = Options.Limits.Bounds.Where(bound => bound.Value.Min > 0).Select(bound => bound.Key).ToList();
        return required.Count == 0 ? [] : required
            .Except(Window.Tickers, StringComparer.OrdinalIgnoreCase)
            .Order(StringComparer.OrdinalIgnoreCase)
            .Select(ticker => $"Limits.Bounds[{ticker}].Min is not met, because {ticker} is not among this decision's assets.");
    }

    private string TurnoverWarning(double turnover) =>
        $"Limits.MaxTurnover: the other limits could not be met within {WeightLimit.Percent(Options.Limits.MaxTurnover!.Value)}, "
        + $"so this decision trades {WeightLimit.Percent(Math.Ceiling((turnover * 1e4) - 1e-6) / 1e4)}, "
        + (Options.Limits.MaxPositions < Window.Assets ? "the least found that meets them." : "the least that meets them.");
}
