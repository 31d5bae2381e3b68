using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>
/// What a sweep would have earned without hindsight. After three years, and each year from then on, it takes the variant with the
/// best Sharpe ratio so far and earns that variant's returns for a year, less the cost of switching to it.
/// </summary>
public sealed record WalkForward
{
    /// <summary>The weeks that pass before the first pick.</summary>
    public const int TrainingWeeks = 156;

    internal WalkForward(IReadOnlyList<WalkForwardPick> picks, PerformanceSummary performance, PerformanceSummary baseline, Verdict versusBaseline) =>
        (Picks, Performance, Baseline, VersusBaseline) = (picks, performance, baseline, versusBaseline);

    /// <summary>One for each year, oldest first.</summary>
    public IReadOnlyList<WalkForwardPick> Picks { get; }

    /// <summary>The statistics of the weeks from the first pick.</summary>
    public PerformanceSummary Performance { get; }

    /// <summary>The statistics of the unvaried options over the same weeks.</summary>
    public PerformanceSummary Baseline { get; }

    /// <summary>The test of the one against the other.</summary>
    public Verdict VersusBaseline { get; }
}

/// <summary>The variant that a walk-forward run took for a year.</summary>
/// <param name="From">The first week whose return it earned.</param>
/// <param name="Cell">The variant.</param>
public readonly record struct WalkForwardPick(DateOnly From, SweepCell Cell);
