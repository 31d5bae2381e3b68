using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Bench;

/// <summary>Us beside NumPy, ECOS and the reference script, on the same windows.</summary>
internal sealed class PeerSection(Bench bench, WeeklyPrices index)
{
    private const int Window = 23;
    private const int Windows = 9;
    private const double Theta = 0.001;

    /// <summary>ECOS stops at a gap of 1e-8 by its own measure.</summary>
    private const double ObjectiveTolerance = 2e-8;

    private static readonly StrategyOptions Plain = new() { Theta = Theta };

    private readonly Peers peers = new(bench);

    public static async Task RunAsync(Bench bench)
    {
        var section = new PeerSection(bench, await Bench.ReadAsync(bench.Shared("prices/sp500-weekly.csv")));
        Bench.Table("Work", "Peer", "Peer's time", "Ours", "Ratio", "Must", "Aim");
        section.Radius(15, Window, must: 50, aim: 200);
        section.Radius(100, Window, must: 100, aim: 400);
        section.Radius(484, Window, must: 100, aim: 400);
        section.Radius(484, 52, must: 100, aim: 400);
        section.Radius(484, 104, must: 100, aim: 400);
        section.PlainSolve(15, must: 15, aim: 50);
        section.LimitedSolve(section.PlainSolve(484, must: 100, aim: 300));
        section.Allocate();
        section.Backtest();
    }

    /// <summary>Bounds, five overlapping groups, a turnover cap and a trade penalty.</summary>
    private static StrategyOptions EveryLimit(string[] tickers) => Plain with
    {
        Limits = new()
        {
            MinWeight = 0.0002,
            MaxWeight = 0.02,
            Bounds = tickers.Where((_, asset) => asset % 10 == 0).ToDictionary(ticker => ticker, _ => new WeightBounds { Max = 0.005 }),
            Groups = Enumerable.Range(0, 5).ToDictionary(
                group => $"group {group}",
                group => new GroupLimit { Tickers = [.. tickers.Skip(90 * group).Take(120)], Min = 0.23, Max = 0.26 }),
            MaxTurnover = 0.1,
            TradePenaltyBps = 10,
        },
    };

    private void Radius(int assets, int weeks, double must, double aim)
    {
        var work = $"θ, one thread, {assets} stocks, {weeks} weeks";
        var times = Enumerable.Range(0, 3).Select(quarter =>
        {
            var window = Sample.Of(index, assets, weeks + 1, weeksBack: 13 * quarter).Windows(weeks)[0];
            var (seconds, theta) = peers.Radius(window);
            bench.RequireAgreement(BootstrapRadius.Estimate(window, new()), theta, 1e-12 * theta, work);
            return (Peer: seconds, Ours: Bench.Median(() => BootstrapRadius.Estimate(window, new(), maxThreads: 1)));
        }).ToList();
        Report(work, "NumPy", times.Average(time => time.Peer), times.Average(time => time.Ours), must, aim);
    }

    /// <summary>Returns ECOS's time.</summary>
    private double PlainSolve(int assets, double must, double aim)
    {
        var work = $"Plain solve with its gap, {assets} stocks";
        var sample = Sample.Of(index, assets, Window + Windows);
        var (seconds, objective) = peers.Ecos(sample, Theta);
        var windows = sample.Windows(Window);
        bench.RequireAgreement(Allocator.Allocate(windows[^1], Plain).Objective, objective, ObjectiveTolerance, work);
        Report(work, "ECOS", seconds, Bench.Median(windows.Select(window => Bench.Median(() => Allocator.Allocate(window, Plain)))), must, aim);
        return seconds;
    }

    private void LimitedSolve(double ecosSeconds)
    {
        const string Work = "Solve with every limit, 484 stocks";
        var sample = Sample.Of(index, 484, Window + Windows);
        var (options, windows) = (EveryLimit(sample.Tickers), sample.Windows(Window));
        double[] held = [.. sample.Closes.Select(closes => closes[^1] / closes[^5])];
        held = Array.ConvertAll(held, growth => growth / held.Sum());
        bench.RequireAgreement(Allocator.Allocate(windows[^1], options, held).Objective, peers.LimitedObjective(windows[^1], options, held), ObjectiveTolerance, Work);
        Report(Work, "ECOS, plain", ecosSeconds, Bench.Median(windows.Select(window => Bench.Median(() => Allocator.Allocate(window, options, held)))), 3, 10);
    }

    private void Allocate()
    {
        const string Work = "`drmv allocate` on the paper's stocks, whole process";
        var file = bench.Shared("prices/paper15-weekly.csv");
        var ours = Bench.MedianRun(9, () => bench.RunProgram("allocate", "--prices", file));
        var theirs = Bench.MedianRun(9, () => peers.Reference("allocate", file));
        var atTheirTheta = bench.RunProgram("allocate", "--prices", file, "--theta", $"{theirs.Json["theta"]}", "--json");
        bench.RequireAgreement((double)atTheirTheta.Json["objective"]!, (double)theirs.Json["objective"]!, ObjectiveTolerance, Work);
        Report(Work, "reference.py", theirs.Seconds, ours.Seconds, 1, 2);
    }

    private void Backtest()
    {
        const string Work = "484-stock backtest, whole process, per week";
        var file = bench.Shared("prices/sp500-weekly.csv");
        var ours = Bench.MedianRun(5, () => bench.RunProgram("backtest", "--prices", file, "--json"));
        var weeks = (int)ours.Json["weeks"]!;

        // The index has fewer members in early years, so the peers are timed at five points across it.
        var peerWeek = Enumerable.Range(0, 5).Select(fifth => Sample.Of(index, 484, Window + 5, weeksBack: (int)((fifth + 0.5) * weeks / 5)))
            .Average(sample => peers.Radius(sample.Windows(Window)[^1]).Seconds + peers.Ecos(sample, Theta).Seconds);
        Report(Work, "NumPy and ECOS", peerWeek, ours.Seconds / weeks, 150, 500);

        string[] middle = ["--from", "2016-01-08", "--to", "2016-02-05"];
        var reference = peers.Reference(["backtest", file, .. middle]).Json;
        Report("The same", "reference.py", (double)reference["seconds"]! / (int)reference["weeks"]!, ours.Seconds / weeks, 50, null);
        bench.RequireAgreement(
            (double)bench.RunProgram(["backtest", "--prices", file, "--theta", $"{Theta}", "--cost-bps", "0", "--json", .. middle]).Json["results"]![0]!["finalWealth"]!,
            (double)peers.Reference(["backtest", file, "--theta", $"{Theta}", .. middle]).Json["finalWealth"]!,
            1e-4,
            Work);

        Console.WriteLine($"\nThat backtest replays {weeks:N0} weeks of drmv and of equal weight in {Bench.Time(ours.Seconds)}, and peaks at {ours.Cost.Megabytes:F0} MB.");
        bench.Require(ours.Cost.Megabytes < 300, "The 484-stock backtest stays under 300 MB");
        bench.Require((double)ours.Json["results"]![0]!["maxGap"]! <= 1e-8, "Every gap in the 484-stock backtest is within 1e-8");
    }

    private void Report(string work, string peer, double peerSeconds, double ourSeconds, double must, double? aim)
    {
        var ratio = peerSeconds / ourSeconds;
        Bench.Row(work, peer, Bench.Time(peerSeconds), Bench.Time(ourSeconds), ratio < 20 ? $"{ratio:F1}×" : $"{ratio:N0}×", $"{must}×", aim is null ? "" : $"{aim}×");
        bench.Require(ratio >= must, $"{work}: {must}× {peer}");
    }
}
