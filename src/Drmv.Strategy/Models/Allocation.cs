namespace Drmv.Strategy;

/// <summary>Target weights, with the evidence that they are optimal. Rates are weekly fractions.</summary>
public sealed record Allocation
{
    /// <summary>The assets, in the window's order.</summary>
    public required IReadOnlyList<string> Tickers { get; init; }

    /// <summary>One weight for each of <see cref="Tickers"/>. None is negative, and they sum to 1.</summary>
    public required IReadOnlyList<double> Weights { get; init; }

    /// <summary>The radius θ that was used: 0 for a model that has none.</summary>
    public required double Theta { get; init; }

    /// <summary>The model's objective at these weights. A model that minimises nothing has the penalty form's at θ = 0.</summary>
    public required double Objective { get; init; }

    /// <summary>
    /// The objective less a lower bound that comes from a dual solution, so no weights do better by more than this.
    /// Under <see cref="Limits.MaxPositions"/> it speaks of the chosen names alone: see <see cref="SelectionGap"/>.
    /// It is NaN where there is no proof, and 0 for equal weight, which is exact.
    /// </summary>
    public required double Gap { get; init; }

    /// <summary>Whether <see cref="Gap"/> is a number. The weights of a custom model are never proved.</summary>
    public bool IsProved => !double.IsNaN(Gap);

    /// <summary>The portfolio's mean return in the window, μ'x.</summary>
    public required double ExpectedReturn { get; init; }

    /// <summary>The portfolio's standard deviation in the window, ‖Ax‖.</summary>
    public required double Std { get; init; }

    /// <summary>The lowest mean within the radius, μ'x − √θ‖x‖.</summary>
    public required double WorstCaseReturn { get; init; }

    /// <summary>The highest standard deviation within the radius, ‖Ax‖ + √θ‖x‖.</summary>
    public required double WorstCaseStd { get; init; }

    /// <summary>In the floor form, the γ at which the penalty form gives these weights. Null where the floor does not bind.</summary>
    public double? ImpliedGamma { get; init; }

    /// <summary>Under <see cref="Limits.MaxPositions"/>, the most that any other choice of names could improve the objective.</summary>
    public double? SelectionGap { get; init; }

    /// <summary>What a person should know about this answer, such as a turnover cap that had to give way.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
