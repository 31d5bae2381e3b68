using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Drmv.Strategy.Radius;

namespace Drmv.Strategy.Performance;

/// <summary>Two standardised runs x and y, as the means of x, y, x² and y² over every circular block of five weeks.</summary>
/// <remarks>Both the difference of Sharpe ratios and its standard error are functions of these means, so a draw never visits a week.</remarks>
internal sealed class PairedBlocks
{
    private const int Length = 5;

    private readonly Vector256<double>[] blocks;
    private readonly Vector256<double>[] drawn;
    private readonly double sharpeX;
    private readonly double sharpeY;

    public PairedBlocks(double[] x, double sharpeX, double[] y, double sharpeY)
    {
        this.sharpeX = sharpeX;
        this.sharpeY = sharpeY;
        blocks = new Vector256<double>[x.Length];
        drawn = new Vector256<double>[(x.Length + (Length / 2)) / Length];
        for (var start = 0; start < blocks.Length; start++)
        {
            for (var offset = 0; offset < Length; offset++)
            {
                var week = (start + offset) % x.Length;
                blocks[start] += Vector256.Create(x[week], y[week], x[week] * x[week], y[week] * y[week]) / Length;
            }
        }
    }

    /// <summary>The sample's weekly difference and its standard error. Using every block allows for dependence within five weeks.</summary>
    public (double Difference, double Error) Observed() =>
        Estimate(blocks, blocks.Aggregate((sum, block) => sum + block), (double)blocks.Length / Length);

    /// <summary>The same for one draw of blocks, with replacement, as long as the sample to the nearest block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Difference, double Error) Resample(ref SplitMix64 random)
    {
        var sum = Vector256<double>.Zero;
        foreach (ref var block in drawn.AsSpan())
        {
            block = blocks[random.NextBelow(blocks.Length)];
            sum += block;
        }

        return Estimate(drawn, sum, drawn.Length);
    }

    /// <summary>A Sharpe ratio (s + m) / √(q − m²) and its derivatives in the mean m and the mean square q.</summary>
    private static (double Value, double ByMean, double BySquare) Sharpe(double observed, double mean, double square)
    {
        var variance = square - (mean * mean);
        var std = variance > 1e-12 ? Math.Sqrt(variance) : double.NaN;
        var value = (observed + mean) / std;
        return (value, (1 / std) + (value * mean / variance), -value / (2 * variance));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Difference, double Error) Estimate(ReadOnlySpan<Vector256<double>> sample, Vector256<double> sum, double independentBlocks)
    {
        var mean = sum / sample.Length;
        var x = Sharpe(sharpeX, mean[0], mean[2]);
        var y = Sharpe(sharpeY, mean[1], mean[3]);
        var gradient = Vector256.Create(x.ByMean, -y.ByMean, x.BySquare, -y.BySquare);
        var squares = 0.0;
        foreach (var block in sample)
        {
            // Summed in a fixed order, so that the result is the same on every processor.
            var terms = (block - mean) * gradient;
            var pairs = terms.GetLower() + terms.GetUpper();
            var influence = pairs[0] + pairs[1];
            squares += influence * influence;
        }

        return (x.Value - y.Value, Math.Sqrt(squares / sample.Length / independentBlocks));
    }
}
