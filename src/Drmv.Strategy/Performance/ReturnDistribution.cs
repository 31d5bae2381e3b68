using Drmv.Strategy.Performance;
using MathNet.Numerics.Statistics;

namespace Drmv.Strategy;

/// <summary>The shape of one asset's returns, as in Table 1 of Wu and Sun (2023). What is undefined is null.</summary>
public sealed record ReturnDistribution
{
    /// <summary>The mean.</summary>
    public double? Mean { get; private init; }

    /// <summary>The sample variance.</summary>
    public double? Variance { get; private init; }

    /// <summary>The third standardised moment.</summary>
    public double? Skewness { get; private init; }

    /// <summary>The fourth standardised moment: 3 for a normal distribution.</summary>
    public double? Kurtosis { get; private init; }

    /// <summary>The largest distance between the distribution of the standardised returns and the standard normal.</summary>
    public double? KolmogorovSmirnov { get; private init; }

    /// <summary>The chance of so large a distance if the returns were normal. Needs five returns.</summary>
    public double? LillieforsPValue { get; private init; }

    /// <summary>Describes a sample of returns, in any order.</summary>
    public static ReturnDistribution Of(IReadOnlyList<double> returns)
    {
        var sample = Returns.CheckedCopy(returns, nameof(returns));
        var (mean, variance) = ArrayStatistics.MeanVariance(sample);
        var basics = new ReturnDistribution { Mean = Returns.Defined(mean), Variance = Returns.Defined(variance) };
        if (sample.Length < 2 || Math.Sqrt(variance) <= Returns.MinSpread)
        {
            return basics;
        }

        var (skewness, excessKurtosis) = sample.PopulationSkewnessKurtosis();
        Array.Sort(sample);
        var distance = Lilliefors.Distance(sample, mean, Math.Sqrt(variance));
        return basics with
        {
            Skewness = Returns.Defined(skewness),
            Kurtosis = Returns.Defined(excessKurtosis + 3),
            KolmogorovSmirnov = distance,
            LillieforsPValue = sample.Length >= Lilliefors.SmallestSample ? Lilliefors.PValue(distance, sample.Length) : null,
        };
    }
}
