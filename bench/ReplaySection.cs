using System.Text.Json.Nodes;

namespace Drmv.Bench;

/// <summary>The replays that people wait for, as whole processes, beside the last release's.</summary>
internal sealed class ReplaySection(Bench bench, string release)
{
    private const double SameWealth = 1e-6;

    /// <summary>A search over whole shares or over which assets to hold may settle on another answer that is as good.</summary>
    private const double SimilarWealth = 0.01;

    private const double MaxGap = 1e-8;
    private const double MaxMegabytes = 300;

    private readonly string[] index = ["backtest", "--prices", bench.Shared("prices/sp500-weekly.csv"), "--json"];

    public static Task RunAsync(Bench bench)
    {
        var section = new ReplaySection(bench, bench.Release());
        Bench.Table("Work", "Release", "Ours", "Ratio", "Must", "Aim", "Peak memory", "Final wealth moves by");
        var plain = section.Compare("Backtest of 484 stocks", section.index, runs: 9, must: 1.5, aim: 2.3, SameWealth);
        section.Compare("Sweep of 1,000 backtests of 15 stocks", Sweep(bench), runs: 1, must: 3, aim: 10, SameWealth);
        section.Compare("484 stocks in whole shares", [.. section.index, "--set", "Account:Shares=whole", "--set", "Account:Cash=1000000"], runs: 3, must: 2, aim: 5, SimilarWealth);
        section.Compare("484 stocks with `--compare all`", [.. section.index, "--compare", "all"], runs: 1, must: 3, aim: 10, SameWealth);
        section.Compare("484 stocks, `steady`, 20 positions", [.. section.index, "--preset", "steady", "--set", "Strategy:MaxPositions=20"], runs: 3, must: 2, aim: 5, SimilarWealth);
        bench.Require(plain.Megabytes < MaxMegabytes, $"The 484-stock backtest stays under {MaxMegabytes} MB");

        Bench.Table("484 stocks with", "Time", "Of the plain backtest's", "Peak memory");
        section.BesidePlain(plain, "--preset", "balanced");
        section.BesidePlain(plain, "--set", "Strategy:Bootstrap:Method=mean");
        section.BesidePlain(plain, "--model", "hrp");
        return Task.CompletedTask;
    }

    private static string[] Sweep(Bench bench) =>
    [
        "sweep", "--prices", bench.Shared("prices/paper15-weekly.csv"), "--json",
        "--vary", "Gamma=0.05,0.1,0.15,0.2,0.3,0.5,0.75,1,2,3",
        "--vary", "TradePenaltyBps=0,2,5,10,15,20,30,50,75,100",
        "--vary", "Window=13,17,20,23,26,30,35,39,45,52",
    ];

    private static IEnumerable<double> Figures(ProcessRun run, string name) =>
        run.Json["results"]!.AsArray().Select(result => result![name]).OfType<JsonNode>().Select(figure => (double)figure);

    private Cost Compare(string work, string[] arguments, int runs, double must, double aim, double tolerance)
    {
        // They take turns, so that other load falls on both.
        var rounds = Enumerable.Range(0, runs).Select(_ => (Old: bench.Run([release, .. arguments]), New: bench.RunProgram(arguments))).ToList();
        var (old, ours) = (Cost.Median(rounds.Select(round => round.Old.Cost)), Cost.Median(rounds.Select(round => round.New.Cost)));
        var (before, after) = (Figures(rounds[0].Old, "finalWealth").ToList(), Figures(rounds[0].New, "finalWealth").ToList());
        var moved = before.Zip(after, (was, now) => Math.Abs((now / was) - 1)).Max();
        var ratio = old.Seconds / ours.Seconds;
        Bench.Row(work, Bench.Time(old.Seconds), Bench.Time(ours.Seconds), $"{ratio:F1}×", $"{must}×", $"{aim}×", $"{ours.Megabytes:F0} MB", $"{moved:G2}");
        bench.Require(ratio >= must, $"{work}: {must}× the release");
        bench.Require(before.Count == after.Count && moved < tolerance, $"{work}: final wealth moves by less than {tolerance}");
        bench.Require(Figures(rounds[0].New, "maxGap").Max() <= MaxGap, $"{work}: every gap is within {MaxGap}");
        return ours;
    }

    private void BesidePlain(Cost plain, params string[] arguments)
    {
        var (work, cost) = ($"`{string.Join(' ', arguments)}`", Bench.MedianRun(3, () => bench.RunProgram([.. index, .. arguments])).Cost);
        Bench.Row(work, Bench.Time(cost.Seconds), $"{cost.Seconds / plain.Seconds:F1}×", $"{cost.Megabytes:F0} MB");
        bench.Require(cost.Seconds <= 3 * plain.Seconds, $"{work} takes no more than three times the plain backtest");
    }
}
