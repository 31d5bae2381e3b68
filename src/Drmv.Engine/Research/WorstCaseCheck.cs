using System.Runtime.CompilerServices;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using MathNet.Numerics.Statistics;

namespace Drmv.Engine.Research;

/// <summary>Holds each decision's weights fixed over the next window, and counts how often that went beyond the stated worst case.</summary>
internal sealed class WorstCaseCheck(PointInTimePrices prices, BacktestPeriod period)
{
    /// <summary>By asset, then by week of the prices. A missing return is 0.</summary>
    private readonly double[][] returns = [.. Enumerable.Range(0, prices.Count).Select(asset => ReturnsOf(prices.AdjustedCloses(asset)))];

    public (double? Mean, double? Std) SharesBroken(IEnumerable<WeekRecord> weeks, int window)
    {
        var (count, means, stds) = (0, 0, 0);
        var later = new double[window];
        var (tickers, columns) = ((IReadOnlyList<string>)[], Array.Empty<double[]>());
        foreach (var week in weeks)
        {
            if (week.Decision?.Allocation is not { } target || week.Week.AddDays(7 * window) > period.LastWeek)
            {
                continue;
            }

            if (!ReferenceEquals(tickers, target.Tickers))
            {
                tickers = target.Tickers;
                columns = [.. tickers.Select(ticker => returns[prices.IndexOf(ticker)])];
            }

            Combine(columns, target.Weights as double[] ?? [.. target.Weights], prices.IndexOfWeek(week.Week) + 1, later);
            count++;
            means += ArrayStatistics.Mean(later) < target.WorstCaseReturn ? 1 : 0;
            stds += ArrayStatistics.PopulationStandardDeviation(later) > target.WorstCaseStd ? 1 : 0;
        }

        return count == 0 ? (null, null) : ((double)means / count, (double)stds / count);
    }

    /// <summary>Gives the portfolio's return in each week from <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(double[][] columns, double[] weights, int first, Span<double> earned)
    {
        earned.Clear();
        for (var line = 0; line < weights.Length; line++)
        {
            var (weight, column) = (weights[line], columns[line]);
            for (var week = 0; weight > 0 && week < earned.Length; week++)
            {
                earned[week] += weight * column[first + week];
            }
        }
    }

    private static double[] ReturnsOf(ReadOnlySpan<double> closes)
    {
        var returns = new double[closes.Length];
        for (var week = 1; week < closes.Length; week++)
        {
            var earned = (closes[week] / closes[week - 1]) - 1;
            returns[week] = double.IsNaN(earned) ? 0 : earned;
        }

        return returns;
    }
}
