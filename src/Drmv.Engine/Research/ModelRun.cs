using Drmv.Engine.Pipeline;
using Drmv.Strategy;

namespace Drmv.Engine.Research;

/// <summary>One model's history in a backtest.</summary>
public sealed record ModelRun
{
    internal ModelRun(RebalanceOptions options, IReadOnlyList<WeekRecord> weeks, AccountStatistics statistics) =>
        (Options, Weeks, Statistics) = (options, weeks, statistics);

    /// <summary>The model's name. Equal weight with a trend rule is <c>equal-trend</c>, since it runs beside plain equal weight.</summary>
    public string Name => NameOf(Options);

    /// <summary>The options that were run.</summary>
    public RebalanceOptions Options { get; }

    /// <summary>Whether this is plain equal weight, against which the others are tested.</summary>
    public bool IsEqualWeight => IsEqual(Options) && Options.TrendCash == 0;

    /// <summary>Every week from the first purchase. Orders are left out to save memory: <see cref="BacktestOptions.OnStep"/> sees them.</summary>
    public IReadOnlyList<WeekRecord> Weeks { get; }

    /// <summary>Returns, risk and costs.</summary>
    public AccountStatistics Statistics { get; }

    /// <summary>The verdict against equal weight.</summary>
    public Verdict VersusEqual { get; internal init; } = new(null);

    /// <summary>The verdict against the benchmark, where there is one.</summary>
    public Verdict? VersusBenchmark { get; internal init; }

    /// <summary>
    /// The share of decisions whose weights, held for the next window, had a mean below their <see cref="Allocation.WorstCaseReturn"/>.
    /// Null where no decision has a whole window after it.
    /// </summary>
    public double? WorstMeanBroken { get; internal init; }

    /// <summary>The same for a standard deviation above <see cref="Allocation.WorstCaseStd"/>.</summary>
    public double? WorstStdBroken { get; internal init; }

    internal static string NameOf(RebalanceOptions options) =>
        options.Strategy.ActiveModel.Name + (IsEqual(options) && options.TrendCash > 0 ? "-trend" : "");

    private static bool IsEqual(RebalanceOptions options) => options.Strategy is { CustomModel: null, Model: Model.Equal };
}
