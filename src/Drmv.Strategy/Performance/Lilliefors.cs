using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Drmv.Strategy.Performance;

/// <summary>The Kolmogorov-Smirnov test of normality where the mean and the variance come from the sample itself.</summary>
internal static class Lilliefors
{
    public const int SmallestSample = 5;

    public static double Distance(ReadOnlySpan<double> sorted, double mean, double std)
    {
        var distance = 0.0;
        for (var i = 0; i < sorted.Length; i++)
        {
            var normal = Normal.CDF(mean, std, sorted[i]);
            distance = Math.Max(distance, Math.Max(normal - ((double)i / sorted.Length), ((i + 1.0) / sorted.Length) - normal));
        }

        return distance;
    }

    /// <summary>Dallal and Wilkinson's approximation up to 0.1, where it holds, and a fit to Stephens's modified statistic above.</summary>
    public static double PValue(double distance, int count)
    {
        var size = Math.Min(count, 100.0);
        var scaled = distance * Math.Pow(count / size, 0.49) * Math.Sqrt(size + 2.78019);
        var tail = Math.Exp(Polynomial.Evaluate(scaled, -0.122119 + (0.974598 / Math.Sqrt(size)) + (1.67997 / size), 2.99587, -7.01256));
        if (tail <= 0.1)
        {
            return tail;
        }

        var modified = distance * (Math.Sqrt(count) - 0.01 + (0.85 / Math.Sqrt(count)));
        var body = modified switch
        {
            <= 0.302 => 1,
            <= 0.5 => Polynomial.Evaluate(modified, 2.76773, -19.828315, 80.709644, -138.55152, 81.218052),
            <= 0.9 => Polynomial.Evaluate(modified, -4.901232, 40.662806, -97.490286, 94.029866, -32.355711),
            _ => 0,
        };
        return Math.Clamp(body, 0.1, 1);
    }
}
