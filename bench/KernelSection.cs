using System.Runtime.Intrinsics;
using Drmv.Strategy;
using Drmv.Strategy.Radius;
using Drmv.Strategy.Radius.Screen;

namespace Drmv.Bench;

/// <summary>How near the θ kernel comes to the processor's limit, in cycles for each asset, week and resample.</summary>
internal static class KernelSection
{
    public static async Task RunAsync(Bench bench)
    {
        var index = await Bench.ReadAsync(bench.Shared("prices/sp500-weekly.csv"));
        var hertz = ClockRate();
        Console.WriteLine($"\nThe clock runs at {hertz / 1e9:F2} GHz.");
        Bench.Table("Path", "Weeks", "Inner loop's limit", "Inner loop", "Whole estimate, 484 stocks");
        foreach (var path in RadiusPaths.Supported.Reverse())
        {
            foreach (var weeks in path == RadiusPath.Plain ? [23] : (int[])[23, 52, 104])
            {
                var window = Sample.Of(index, 484, weeks + 1).Windows(weeks)[0];
                double Estimate(RadiusPath chosen) => BootstrapRadius.Estimate(window, new(), maxThreads: 1, chosen);

                bench.Require(Estimate(path) == Estimate(RadiusPath.Plain), $"θ is the same on the {path} path at {weeks} weeks");
                var whole = Bench.Median(() => Estimate(path)) / (window.Tickers.Count * weeks * new BootstrapOptions().Resamples);
                Bench.Row($"{path}", $"{weeks}", $"{hertz * Limit(path, weeks):F3}", $"{hertz * InnerLoop(path, window):F3}", $"{hertz * whole:F3}");
            }
        }
    }

    /// <summary>Seconds for each step and resample, if the loop's every vector operation were as cheap as an addition.</summary>
    private static double? Limit(RadiusPath path, int weeks) => path switch
    {
        RadiusPath.Avx512 => 9 * VectorRate.Addition512() / Vector512<byte>.Count,
        RadiusPath.Avx2 => ((5 * ((weeks / AssetTables.SegmentLength) + 1)) + 4) * VectorRate.Addition256() / Vector256<byte>.Count,
        _ => null,
    };

    /// <summary>Seconds for each step and resample of one asset.</summary>
    private static unsafe double? InnerLoop(RadiusPath path, ReturnWindow window)
    {
        const int Calls = 100;
        if (path is not (RadiusPath.Avx512 or RadiusPath.Avx2))
        {
            return null;
        }

        var (counts, sorted) = (ResampleCounts.For(window, new()), new SortedWindow(window, maxThreads: 1));
        var (returns, prefix) = (new double[window.Weeks], new double[window.Weeks + 1]);
        sorted.Load(0, returns, prefix);
        var tiles = counts.Slots.Tiles!;
        var sums = new ushort[AssetTables.Runs(window.Weeks) * tiles.Count * CountTiles.Width];
        var seconds = Bench.Median(() =>
        {
            var tables = default(AssetTables);
            tables.Load(returns, prefix, sorted.OrderOf(0), counts);
            delegate*<AssetTables*, byte*, int, ushort*, void> kernel = path == RadiusPath.Avx512 ? &Avx512Kernel.Sum : &Avx2Kernel.Sum;
            fixed (byte* first = tiles.From(0))
            fixed (ushort* output = sums)
            {
                for (var call = 0; call < Calls; call++)
                {
                    kernel(&tables, first, tiles.Resamples, output);
                }
            }
        });
        return seconds / (Calls * (window.Weeks - 1) * tiles.Count * CountTiles.Width);
    }

    /// <summary>From a chain of multiplications, each of which waits three cycles for the one before.</summary>
    private static double ClockRate()
    {
        const int Rounds = 1_000_000;
        var kept = 3L;
        return 3.0 * 4 * Rounds / Bench.Median(() =>
        {
            var value = kept;
            for (var round = 0; round < Rounds; round++)
            {
                value *= value;
                value *= value;
                value *= value;
                value *= value;
            }

            kept = value;
        });
    }
}
