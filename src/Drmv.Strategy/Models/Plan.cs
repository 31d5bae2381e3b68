namespace Drmv.Strategy;

/// <summary>The optimal weights for each of several consecutive periods, from a wealth of 1.</summary>
public sealed record Plan
{
    /// <summary>The paper's objective, summed over the periods in money amounts.</summary>
    public required double Objective { get; init; }

    /// <summary>The wealth after the last period, where each period earns its window's mean return once.</summary>
    public required double FinalWealth { get; init; }

    /// <summary>The periods, oldest first.</summary>
    public required IReadOnlyList<PlanPeriod> Periods { get; init; }

    /// <summary>Names each limit that was left out because it depends on holdings.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>One period of a <see cref="Plan"/>.</summary>
public sealed record PlanPeriod
{
    /// <summary>The Friday that names the period's newest week.</summary>
    public required DateOnly AsOf { get; init; }

    /// <summary>The wealth at the period's end.</summary>
    public required double Wealth { get; init; }

    /// <summary>The period's weights. Its objective is that of this period and all later ones, for each unit of wealth at its start.</summary>
    public required Allocation Allocation { get; init; }
}

/// <summary>What one period of a plan does differently. Null keeps the value in <see cref="StrategyOptions"/>.</summary>
public sealed record PeriodOptions
{
    /// <summary>The period's γ.</summary>
    public double? Gamma { get; init; }

    /// <summary>The period's floor. Either every period of a plan has a floor, or none has.</summary>
    public double? ReturnFloor { get; init; }

    /// <summary>The period's θ.</summary>
    public double? Theta { get; init; }
}
