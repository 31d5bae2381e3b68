using System.Numerics;
using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Radius.Screen;

/// <summary>Each resample's sum of squares, roughly: the errors of any two differ by no more than <see cref="ErrorWidth"/>.</summary>
/// <remarks>
/// An asset's sum of squares is Σⱼ (1 + cⱼ)·xⱼ² + 2·Σₖ (xₖ₊₁ − xₖ)·P[Cₖ]. A kernel gives the second term in 16 bits. The first is
/// added up over the assets before it meets the counts.
/// </remarks>
internal sealed unsafe class ScreenScores
{
    public const double CyclesPerTerm = 0.1;

    // The widest asset spans at least 1, so one this narrow is worth far less than the spare unit of error below.
    private const double NegligibleRange = 1e-9;
    private const int AssetsPerBatch = 16;
    private const double SingleRounding = 1.0 / (1 << 24);

    private readonly SortedWindow _window;
    private readonly ResampleCounts _counts;
    private readonly CountTiles _screened;
    private readonly RadiusPath _path;

    /// <param name="window">At most <see cref="AssetTables.MaxWeeks"/> weeks.</param>
    /// <param name="counts">Gives each week its slot.</param>
    /// <param name="screened">The resamples to score.</param>
    /// <param name="path">Any but the plain one.</param>
    /// <param name="maxThreads">The most threads to use.</param>
    public ScreenScores(SortedWindow window, ResampleCounts counts, CountTiles screened, RadiusPath path, int maxThreads)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(window.Weeks, AssetTables.MaxWeeks);
        _window = window;
        _counts = counts;
        _screened = screened;
        _path = path;
        Values = new double[screened.Count * CountTiles.Width];
        var threads = ParallelWork.For(CyclesPerTerm * window.Assets * screened.Size, Math.Min(maxThreads, window.Assets));
        ParallelWork.Run(threads, threads, part => AddAssets(ParallelWork.Share(window.Assets, part, threads)));
    }

    /// <summary>One score for each resample, then padding to the end of the last tile.</summary>
    public double[] Values { get; }

    /// <summary>The width of an interval around zero that holds the error of every score.</summary>
    public double ErrorWidth { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddAssets((int Start, int End) assets)
    {
        var weeks = _window.Weeks;
        var x = new double[weeks];
        var prefix = new double[weeks + 1];
        var squares = new double[weeks];
        var runs = AssetTables.Runs(weeks);
        var sums = new ushort[runs * Values.Length];
        var scores = new float[Values.Length];
        var tables = default(AssetTables);
        var units = 0.0;
        for (var asset = assets.Start; asset < assets.End; asset++)
        {
            if ((asset - assets.Start) % AssetsPerBatch == AssetsPerBatch - 1)
            {
                MoveToValues(scores);
            }

            _window.Load(asset, x, prefix);
            if (x[^1] - x[0] < NegligibleRange)
            {
                continue;
            }

            var order = _window.OrderOf(asset);
            for (var k = 0; k < x.Length; k++)
            {
                squares[order[k]] += x[k] * x[k];
            }

            tables.Load(x, prefix, order, _counts);
            RunKernel(&tables, sums);
            for (var run = 0; run < runs; run++)
            {
                AddScaled(sums.AsSpan(run * scores.Length), (float)(-2 * tables.Units[run]), scores);
                units += 2 * tables.Units[run];
            }
        }

        MoveToValues(scores);
        var squaresBound = ScoreSquares(squares, scores);
        MoveToValues(scores);

        // In single precision, a product is rounded twice, and then once for each addition in its batch.
        // One spare unit covers all that is left out, and all that double precision loses here and in the exact distances.
        var rounding = 1.01 * SingleRounding * ((AssetsPerBatch * runs + 2) * 65536 * units + (weeks + 2) * squaresBound);
        lock (Values)
        {
            ErrorWidth += (AssetTables.ErrorWidth(weeks) + 1) * units + 2 * rounding;
        }
    }

    // Scores pass to double precision every few assets, so that rounding does not build up over thousands.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveToValues(float[] scores)
    {
        var values = Values;
        lock (values)
        {
            for (var i = 0; i < scores.Length; i += Vector<float>.Count)
            {
                var next = i + Vector<double>.Count;
                Vector.Widen(new Vector<float>(scores, i), out var earlier, out var later);
                (new Vector<double>(values, i) + earlier).CopyTo(values, i);
                (new Vector<double>(values, next) + later).CopyTo(values, next);
            }
        }

        scores.AsSpan().Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunKernel(AssetTables* tables, ushort[] sums)
    {
        fixed (byte* tiles = _screened.From(0))
        fixed (ushort* firstSum = sums)
        {
            switch (_path)
            {
                case RadiusPath.Avx512:
                    Avx512Kernel.Sum(tables, tiles, _screened.Resamples, firstSum);
                    break;
                case RadiusPath.Avx2:
                    Avx2Kernel.Sum(tables, tiles, _screened.Resamples, firstSum);
                    break;
                default:
                    Vector128Kernel.Sum(tables, tiles, _screened.Resamples, firstSum);
                    break;
            }
        }
    }

    /// <summary>Sets each score to Σⱼ (1 + cⱼ)·squaresⱼ, and returns the most that this can be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ScoreSquares(double[] squares, float[] scores)
    {
        var greatest = 0.0;
        var total = 0.0;
        foreach (var square in squares)
        {
            greatest = Math.Max(greatest, square);
            total += square;
        }

        var lanes = Vector<float>.Count;
        for (var first = 0; first < scores.Length; first += 4 * lanes)
        {
            var sum0 = new Vector<float>((float)total);
            var (sum1, sum2, sum3) = (sum0, sum0, sum0);
            for (var week = 0; week < squares.Length; week++)
            {
                var square = new Vector<float>((float)squares[week]);
                var (drawn0, drawn1, drawn2, drawn3) = _screened.ReadVectors(first, _counts.SlotOf(week));
                sum0 += square * drawn0;
                sum1 += square * drawn1;
                sum2 += square * drawn2;
                sum3 += square * drawn3;
            }

            sum0.CopyTo(scores, first);
            sum1.CopyTo(scores, first + lanes);
            sum2.CopyTo(scores, first + 2 * lanes);
            sum3.CopyTo(scores, first + 3 * lanes);
        }

        return total + squares.Length * greatest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaled(ReadOnlySpan<ushort> values, float scale, float[] scores)
    {
        var factor = new Vector<float>(scale);
        fixed (ushort* value = values)
        fixed (float* score = scores)
        {
            for (nint i = 0; i < scores.Length; i += Vector<ushort>.Count)
            {
                Vector.Widen(Vector.Load(value + i), out var earlier, out var later);
                var first = score + i;
                var next = first + Vector<float>.Count;
                Vector.MultiplyAddEstimate(Vector.ConvertToSingle(earlier.As<uint, int>()), factor, Vector.Load(first)).Store(first);
                Vector.MultiplyAddEstimate(Vector.ConvertToSingle(later.As<uint, int>()), factor, Vector.Load(next)).Store(next);
            }
        }
    }
}
