using System.Globalization;
using Drmv.Strategy.Radius;

namespace Drmv.Strategy.Tests.Radius;

/// <summary>Seeded windows for the radius tests, and the paper's algorithm as it is written.</summary>
internal static class Windows
{
    public static readonly DateOnly Friday = new(2022, 4, 1);

    public static ReturnWindow Of(params double[][] assets) => Of(Friday, assets);

    public static ReturnWindow Of(DateOnly lastWeek, double[][] assets) =>
        new(lastWeek, [.. assets.Select((_, i) => $"A{i}")], [.. assets.SelectMany(returns => returns)]);

    /// <summary>Fat-tailed returns with a common factor.</summary>
    public static ReturnWindow Market(int seed, int assets, int weeks)
    {
        var random = new Random(seed);
        var market = Draw(weeks, () => FatTailed(random));
        return Of([.. Enumerable.Range(0, assets).Select(_ => market.Select(common => common + FatTailed(random)).ToArray())]);
    }

    /// <summary>A mix of ordinary assets with constant, tied, nearly tied, tiny and spiked ones, ending on any day.</summary>
    public static ReturnWindow Awkward(int seed, int assets, int weeks)
    {
        var random = new Random(seed);
        Func<double>[] kinds =
        [
            () => FatTailed(random),
            () => 0.001,
            () => random.Next(-2, 3) * 0.01,
            () => random.Next(2) == 0 ? 0.0 : -0.0,
            () => 0.05 + random.Next(100) * 1e-17,
            () => FatTailed(random) * 1e-6,
            () => random.Next(weeks) == 0 ? 30 : FatTailed(random),
            () => random.Next(weeks) == 0 ? -1 : 0,
        ];
        var allowed = random.GetItems(kinds, random.Next(1, 5));
        var columns = random.GetItems(allowed, assets).Select(kind => Draw(weeks, kind));
        return Of(Friday.AddDays(random.Next(-5000, 5000)), [.. columns]);
    }

    /// <summary>The 23 returns of the paper's stocks up to 2022-04-01.</summary>
    public static ReturnWindow Paper()
    {
        var rows = File.ReadLines(Repository.Shared("prices/paper15-weekly.csv")).Skip(1).Select(line => line.Split(','))
            .Where(cells => string.CompareOrdinal(cells[0], "2022-04-01") <= 0).TakeLast(24)
            .Select(cells => cells[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()).ToArray();
        return Of([.. rows[0].Select((_, asset) => rows.Zip(rows[1..], (before, after) => after[asset] / before[asset] - 1).ToArray())]);
    }

    /// <summary>Each resample's distance, found by writing the resample out and sorting it.</summary>
    public static double[] DistancesBySorting(ReturnWindow window, BootstrapOptions options)
    {
        var counts = ResampleCounts.For(window, options);
        var samples = Enumerable.Range(0, window.Assets).Select(asset => window.ReturnsOf(asset).ToArray()).ToArray();
        var sortedSamples = samples.Select(sample => sample.Order().ToArray()).ToArray();
        var drawn = new byte[window.Weeks];
        var distances = new double[options.Resamples];
        for (var resample = 0; resample < distances.Length; resample++)
        {
            counts.Read(resample, drawn);
            var weeks = drawn.SelectMany((count, week) => Enumerable.Repeat(week, count)).ToArray();
            for (var asset = 0; asset < samples.Length; asset++)
            {
                var returns = Array.ConvertAll(weeks, week => samples[asset][week]);
                Array.Sort(returns);
                distances[resample] += returns.Zip(sortedSamples[asset], (a, b) => (a - b) * (a - b)).Sum() / window.Values.Length;
            }
        }

        return distances;
    }

    private static double[] Draw(int weeks, Func<double> next) => [.. Enumerable.Range(0, weeks).Select(_ => next())];

    private static double FatTailed(Random random) => 0.03 * (random.NextDouble() - 0.5) / Math.Sqrt(0.002 + random.NextDouble());
}
