using Drmv.Engine.Pipeline;
using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>Whether one history had a higher Sharpe ratio than another, and what that finding rests on.</summary>
public sealed record Verdict
{
    /// <summary>Where no cash rate is given, a win or a loss is tested again at this yearly one.</summary>
    public const double TrialCashRate = 0.04;

    private const double Significance = 0.05;

    internal Verdict(SharpeComparison? test) => Test = test;

    /// <summary>Null where a ratio is undefined or the weeks are too few.</summary>
    public SharpeComparison? Test { get; }

    /// <summary>What the test found, at p under 0.05.</summary>
    public VerdictKind Kind => Test switch
    {
        null => VerdictKind.Unknown,
        { PValue: >= Significance } => VerdictKind.NoDetectableDifference,
        { Difference: > 0 } => VerdictKind.Better,
        _ => VerdictKind.Worse,
    };

    /// <summary>Whether a win or a loss was found with no cash rate, and would not stand at <see cref="TrialCashRate"/>.</summary>
    public bool RestsOnCashRate { get; private init; }

    /// <summary>Whether one side pays over <see cref="AccountStatistics.HighCostRate"/>, and a win or a loss would not stand without costs.</summary>
    public bool RestsOnCosts { get; private init; }

    /// <summary>Tests a history against another over the same weeks.</summary>
    internal static Verdict Of(Contender run, Contender other, RiskFreeRates rates)
    {
        var verdict = new Verdict(rates.Compare(run.Returns, other.Returns));
        bool Stands(SharpeComparison? retest) => new Verdict(retest).Kind == verdict.Kind;
        return verdict.Kind is not (VerdictKind.Better or VerdictKind.Worse) ? verdict : verdict with
        {
            RestsOnCashRate = rates is { Weekly: null, Yearly: 0 } && !Stands(SharpeComparison.Of(run.Returns, other.Returns, TrialCashRate)),
            RestsOnCosts = (run.CostRate > AccountStatistics.HighCostRate || other.CostRate > AccountStatistics.HighCostRate)
                && !Stands(rates.Compare(run.CostFree.Value, other.CostFree.Value)),
        };
    }
}

/// <summary>What a test of two Sharpe ratios found.</summary>
public enum VerdictKind
{
    /// <summary>The test could not be run.</summary>
    Unknown,

    /// <summary>The difference could be luck.</summary>
    NoDetectableDifference,

    /// <summary>The ratio is higher.</summary>
    Better,

    /// <summary>The ratio is lower.</summary>
    Worse,
}

/// <summary>One side of a verdict.</summary>
/// <param name="Returns">After costs.</param>
/// <param name="CostRate">Costs as a share of the equity a year.</param>
/// <param name="CostFree">The returns of the same history replayed without costs, which few verdicts need.</param>
internal sealed record Contender(IReadOnlyList<double> Returns, double? CostRate, Lazy<IReadOnlyList<double>> CostFree)
{
    public static Contender Of(AccountStatistics statistics, Func<IReadOnlyList<double>> costFree) => new(statistics.Returns, statistics.CostRate, new(costFree));
}
