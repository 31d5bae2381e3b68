using Drmv.Strategy.Performance;
using Drmv.Strategy.Radius;
using MathNet.Numerics.Statistics;

namespace Drmv.Strategy;

/// <summary>Whether two runs over the same weeks differ in Sharpe ratio, by the test of Ledoit and Wolf (2008).</summary>
/// <remarks>
/// A delta-method standard error, studentised by a circular block bootstrap with blocks of 5 weeks and 4,999 draws. It allows
/// for fat tails, for correlation between the runs, and for calm and stormy spells.
/// </remarks>
public sealed record SharpeComparison
{
    private const int MinWeeks = 26;
    private const int Draws = 4999;

    /// <summary>The draw that 5% of 5,000 reach, so that the interval leaves out zero just when p is at most 0.05.</summary>
    private const int CriticalRank = 4750;

    /// <summary>In standard deviations. Two accounts that hold the same weights still round their cash differently.</summary>
    private const double RoundingNoise = 1e-4;

    /// <summary>The run's yearly Sharpe ratio less the benchmark's.</summary>
    public double Difference { get; private init; }

    /// <summary>The lower end of the 95% interval for the difference.</summary>
    public double Low { get; private init; }

    /// <summary>The upper end of the 95% interval for the difference.</summary>
    public double High { get; private init; }

    /// <summary>The two-sided chance of so large a difference if the true ratios were equal.</summary>
    public double PValue { get; private init; }

    /// <summary>Compares a run with a benchmark. Runs that are the same up to rounding give a difference of 0 and p = 1.</summary>
    /// <param name="weeklyReturns">Simple returns, oldest first.</param>
    /// <param name="benchmark">The benchmark's returns in the same weeks.</param>
    /// <param name="riskFreeRate">A yearly rate, compounded weekly.</param>
    /// <param name="seed">Fixes the draws.</param>
    /// <returns>Null where either Sharpe ratio is undefined, or where there is too little to go on, as with fewer than 26 weeks.</returns>
    public static SharpeComparison? Of(
        IReadOnlyList<double> weeklyReturns, IReadOnlyList<double> benchmark, double riskFreeRate = 0, long seed = 1)
    {
        var x = Returns.CheckedCopy(weeklyReturns, nameof(weeklyReturns));
        var y = Returns.CheckedCopy(benchmark, nameof(benchmark));
        if (x.Length != y.Length)
        {
            throw new ArgumentException("The benchmark must cover the same weeks as the run.", nameof(benchmark));
        }

        var riskFree = Returns.WeeklyRate(riskFreeRate);
        if (Standardise(x, riskFree) is not { } sharpeX || Standardise(y, riskFree) is not { } sharpeY)
        {
            return null;
        }

        if (x.Zip(y).All(pair => Math.Abs(pair.First + sharpeX - pair.Second - sharpeY) < RoundingNoise))
        {
            return new SharpeComparison { PValue = 1 };
        }

        return x.Length < MinWeeks ? null : Bootstrap(new PairedBlocks(x, sharpeX, y, sharpeY), x.Length, seed);
    }

    /// <summary>As <see cref="Of"/>, while the cash rate changes: it compares each week's returns less that week's rate.</summary>
    /// <param name="weeklyReturns">Simple returns, oldest first.</param>
    /// <param name="benchmark">The benchmark's returns in the same weeks.</param>
    /// <param name="weeklyCashRates">What cash earned in each of the same weeks.</param>
    /// <param name="seed">Fixes the draws.</param>
    public static SharpeComparison? OverCash(
        IReadOnlyList<double> weeklyReturns, IReadOnlyList<double> benchmark, IReadOnlyList<double> weeklyCashRates, long seed = 1) => Of(
        Returns.Excess(Returns.CheckedCopy(weeklyReturns, nameof(weeklyReturns)), weeklyCashRates),
        Returns.Excess(Returns.CheckedCopy(benchmark, nameof(benchmark)), weeklyCashRates),
        0,
        seed);

    /// <summary>Rescales the returns in place to mean 0 and variance 1, and gives their weekly Sharpe ratio. Both divide by n.</summary>
    private static double? Standardise(double[] returns, double riskFree)
    {
        var mean = ArrayStatistics.Mean(returns);
        var std = ArrayStatistics.PopulationStandardDeviation(returns);
        if (returns.Length < 2 || std <= Returns.MinSpread)
        {
            return null;
        }

        for (var i = 0; i < returns.Length; i++)
        {
            returns[i] = (returns[i] - mean) / std;
        }

        return (mean - riskFree) / std;
    }

    private static SharpeComparison? Bootstrap(PairedBlocks blocks, int weeks, long seed)
    {
        var (difference, error) = blocks.Observed();
        var observed = Math.Abs(difference) / error;
        var random = new SplitMix64(seed);
        var statistics = new double[Draws];
        for (var i = 0; i < Draws; i++)
        {
            // A draw in which a run never moves has no Sharpe ratio, and counts against rejecting.
            var draw = blocks.Resample(ref random);
            statistics[i] = Returns.Defined(Math.Abs(draw.Difference - difference) / draw.Error) ?? double.PositiveInfinity;
        }

        var asLarge = statistics.Count(statistic => statistic >= observed);
        Array.Sort(statistics);
        var margin = statistics[CriticalRank - 1] * error;

        // To a year, and to the sample standard deviation that the summary's Sharpe ratio uses.
        var scale = Math.Sqrt(Returns.WeeksAYear * (weeks - 1.0) / weeks);
        return !double.IsFinite(margin) || !double.IsFinite(observed) ? null : new SharpeComparison
        {
            Difference = difference * scale,
            Low = (difference - margin) * scale,
            High = (difference + margin) * scale,
            PValue = (asLarge + 1.0) / (Draws + 1),
        };
    }
}
