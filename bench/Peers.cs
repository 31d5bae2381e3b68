using System.Text.Json;
using System.Text.Json.Nodes;
using Drmv.Strategy;
using Drmv.Strategy.Radius;

namespace Drmv.Bench;

/// <summary>The peers, each timed by its own clock so that starting Python or R does not count against it.</summary>
internal sealed class Peers(Bench bench)
{
    private const string Python = "/usr/bin/python3";

    /// <summary>NumPy's best time for θ, and its answer from our draws.</summary>
    public (double Seconds, double Theta) Radius(ReturnWindow window)
    {
        var draws = ResampleCounts.For(window, new());
        var counts = Enumerable.Range(0, draws.Resamples).Select(resample =>
        {
            var byWeek = new byte[window.Weeks];
            draws.Read(resample, byWeek);
            return byWeek.Select(count => (int)count);
        });
        var result = Ask(new { task = "radius", returns = ReturnsOf(window), counts });
        return ((double)result["seconds"]!, (double)result["answer"]!);
    }

    /// <summary>ECOS's median time over the sample's 23-week windows, and its objective on the last.</summary>
    public (double Seconds, double Objective) Ecos(Sample sample, double theta)
    {
        var result = bench.Run(
        [
            "Rscript", bench.Shared("reference/ecos.R"), sample.WriteWide(bench.Scratch("ecos.csv")),
            $"{sample.Tickers.Length}", $"{theta}", $"{sample.Closes[0].Length - 23}",
        ]).Json;
        return ((double)result["medianMilliseconds"]! / 1000, (double)result["lastObjective"]!);
    }

    /// <summary>CVXOPT's objective under limits, which the ECOS script does not take.</summary>
    public double LimitedObjective(ReturnWindow window, StrategyOptions options, IReadOnlyList<double> held)
    {
        var (limits, tickers) = (options.Limits, window.Tickers.ToList());
        return (double)Ask(new
        {
            task = "limited",
            returns = ReturnsOf(window),
            gamma = options.Gamma,
            theta = options.Theta,
            lower = tickers.Select(ticker => limits.Bounds.GetValueOrDefault(ticker)?.Min ?? limits.MinWeight),
            upper = tickers.Select(ticker => limits.Bounds.GetValueOrDefault(ticker)?.Max ?? limits.MaxWeight),
            groups = limits.Groups.Values.Select(group => new object[] { group.Tickers.Select(ticker => tickers.IndexOf(ticker)), group.Min, group.Max }),
            held,
            cost = limits.TradePenaltyBps / 10_000,
            turnover = limits.MaxTurnover,
        })["answer"]!;
    }

    /// <summary>The NumPy and CVXOPT script, as a whole process.</summary>
    public ProcessRun Reference(params string[] arguments) => bench.Run([Python, bench.Shared("reference/reference.py"), .. arguments]);

    private static IEnumerable<double[]> ReturnsOf(ReturnWindow window) => Enumerable.Range(0, window.Tickers.Count).Select(asset => window.ReturnsOf(asset).ToArray());

    private JsonNode Ask(object job) =>
        bench.Run([Python, Path.Combine(AppContext.BaseDirectory, "peers.py"), bench.Shared("reference")], JsonSerializer.Serialize(job)).Json;
}
