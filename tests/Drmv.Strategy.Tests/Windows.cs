namespace Drmv.Strategy.Tests;

/// <summary>Made-up windows, whose assets are named T0, T1 and so on.</summary>
internal static class Windows
{
    public static readonly DateOnly Friday = new(2024, 1, 5);

    public static ReturnWindow Of(params double[][] columns) =>
        new(Friday, [.. columns.Select((_, i) => $"T{i}")], [.. columns.SelectMany(column => column)]);

    /// <summary>Returns of a few percent that share a market factor.</summary>
    public static double[][] Columns(int assets, int weeks, int seed = 1, double drift = 0.002)
    {
        var random = new Random(seed);
        double[] market = [.. Enumerable.Range(0, weeks).Select(_ => random.NextDouble() - 0.5)];
        return [.. Enumerable.Range(0, assets).Select(_ =>
        {
            var (beta, own) = (0.08 * random.NextDouble(), 0.03 + (0.1 * random.NextDouble()));
            return Array.ConvertAll(market, move => drift + (beta * move) + (own * (random.NextDouble() - 0.5)));
        })];
    }

    public static ReturnWindow Market(int assets, int weeks = 23, int seed = 1) => Of(Columns(assets, weeks, seed));

    public static ReturnWindow Reordered(ReturnWindow window, int[] order) => new(
        window.LastWeek, Array.ConvertAll(order, i => window.Tickers[i]), [.. order.SelectMany(i => window.ReturnsOf(i).ToArray())]);
}
