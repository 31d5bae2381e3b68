using Drmv.Strategy.Performance;
using MathNet.Numerics.Statistics;

namespace Drmv.Strategy;

/// <summary>How a run of weekly returns did, from an opening value of 1. A year is 52 weeks. What is undefined is null.</summary>
public sealed record PerformanceSummary
{
    /// <summary>The number of returns.</summary>
    public int Weeks { get; private init; }

    /// <summary>What 1 grew to.</summary>
    public double FinalWealth { get; private init; }

    /// <summary>The mean weekly return.</summary>
    public double? MeanWeekly { get; private init; }

    /// <summary>The sample standard deviation of the weekly returns.</summary>
    public double? StdWeekly { get; private init; }

    /// <summary>The yearly Sharpe ratio: (mean − weekly risk-free rate) / std × √52.</summary>
    public double? Sharpe { get; private init; }

    /// <summary>The yearly Sortino ratio: as <see cref="Sharpe"/>, over the root mean square of the shortfalls from the risk-free rate.</summary>
    public double? Sortino { get; private init; }

    /// <summary>The lowest weekly return.</summary>
    public double? WorstWeek { get; private init; }

    /// <summary>The ratio that Wu and Sun (2023) print: mean / std × √weeks. It grows with the length of the run.</summary>
    public double? PaperSharpe { get; private init; }

    /// <summary>The compound yearly growth rate.</summary>
    public double? Cagr { get; private init; }

    /// <summary>The largest fall from a peak, as a positive fraction of it. The opening value counts as a peak.</summary>
    public double MaxDrawdown { get; private init; }

    /// <summary>Summarises a run.</summary>
    /// <param name="weeklyReturns">Simple returns, oldest first.</param>
    /// <param name="riskFreeRate">A yearly rate, compounded weekly.</param>
    public static PerformanceSummary Of(IReadOnlyList<double> weeklyReturns, double riskFreeRate = 0)
    {
        var returns = Returns.CheckedCopy(weeklyReturns, nameof(weeklyReturns));
        var riskFree = Returns.WeeklyRate(riskFreeRate);
        return Summarise(returns, returns, riskFree);
    }

    /// <summary>Summarises a run while the cash rate changes. The Sharpe and Sortino ratios use each return less that week's rate.</summary>
    /// <param name="weeklyReturns">Simple returns, oldest first.</param>
    /// <param name="weeklyCashRates">What cash earned in each of the same weeks.</param>
    public static PerformanceSummary OverCash(IReadOnlyList<double> weeklyReturns, IReadOnlyList<double> weeklyCashRates)
    {
        var returns = Returns.CheckedCopy(weeklyReturns, nameof(weeklyReturns));
        return Summarise(returns, Returns.Excess(returns, weeklyCashRates), 0);
    }

    /// <summary>The two ratios are those of <paramref name="excess"/> less a constant weekly rate.</summary>
    private static PerformanceSummary Summarise(double[] returns, double[] excess, double riskFree)
    {
        var (wealth, peak, drawdown) = (1.0, 1.0, 0.0);
        foreach (var weekly in returns)
        {
            wealth *= 1 + weekly;
            peak = Math.Max(peak, wealth);
            drawdown = Math.Max(drawdown, 1 - (wealth / peak));
        }

        var (mean, std) = ArrayStatistics.MeanStandardDeviation(returns);
        var (excessMean, excessStd) = ArrayStatistics.MeanStandardDeviation(excess);
        var downside = Math.Sqrt(excess.Sum(weekly => weekly < riskFree ? (weekly - riskFree) * (weekly - riskFree) : 0) / excess.Length);
        double? Yearly(double risk) => risk > Returns.MinSpread ? (excessMean - riskFree) / risk * Math.Sqrt(Returns.WeeksAYear) : null;
        return new PerformanceSummary
        {
            Weeks = returns.Length,
            FinalWealth = wealth,
            MeanWeekly = Returns.Defined(mean),
            StdWeekly = Returns.Defined(std),
            Sharpe = Yearly(excessStd),
            Sortino = Yearly(downside),
            WorstWeek = returns.Length > 0 ? returns.Min() : null,
            PaperSharpe = std > Returns.MinSpread ? mean / std * Math.Sqrt(returns.Length) : null,
            Cagr = returns.Length > 0 ? Returns.Defined(Math.Pow(wealth, (double)Returns.WeeksAYear / returns.Length) - 1) : null,
            MaxDrawdown = drawdown,
        };
    }
}
