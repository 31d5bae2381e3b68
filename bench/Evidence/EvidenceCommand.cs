using System.Text.Json.Nodes;
using Drmv.Worker.Commands;

namespace Drmv.Bench.Evidence;

/// <summary>Backtests every rule on every set, checks the results against an independent simulation's, and writes them into the docs.</summary>
internal static class EvidenceCommand
{
    public const string Name = "evidence";

    private const double LeadTolerance = 0.02;

    /// <summary>The θ of this preset is the largest of its resamples, and moves with the seed.</summary>
    private const double PaperLeadTolerance = 0.04;
    private const double MeanLeadTolerance = 0.01;
    private const double BrokenTolerance = 0.04;
    private const double MaxBrokenWithMeanRadius = 0.11;

    public static async Task RunAsync(Bench bench, string docs)
    {
        var outcomes = new List<Outcome>();
        Console.WriteLine("Each preset's lead, and how often the paper's worst mean was broken. The simulation's figures are in brackets.");
        Bench.Table(["Set", .. Rule.Presets.Select(rule => rule.Name), "Broken", "With the mean radius", "Notes"]);
        foreach (var set in MarketSet.ReadAll(bench.Shared("markets")))
        {
            set.Unpack(bench.Scratch("prices.csv"));
            var (found, notes) = (new Dictionary<Rule, Outcome>(), new List<string>());
            foreach (var rule in Rule.All)
            {
                found[rule] = await BacktestAsync(bench, set, rule);
                notes.AddRange(await ExplainAsync(bench, found[rule]));
            }

            outcomes.AddRange(found.Values);
            Bench.Row(
            [
                set.Name,
                .. Rule.Presets.Select(rule => $"{found[rule].Lead:F3} ({set.Leads[rule.Name]:F3})"),
                $"{found[Rule.Paper].WorstMeanBroken:F3} ({set.WorstMeanBroken:F3})",
                $"{found[Rule.MeanRadius].WorstMeanBroken:F3}",
                string.Join(' ', notes),
            ]);
        }

        CheckMeans(bench, outcomes);
        EvidencePage.Write(Path.Combine(docs, "evidence.md"), outcomes);
        EvidenceChart.Write(Path.Combine(docs, "images", "evidence.svg"), outcomes.FindAll(outcome => outcome.Set.IsTest));
    }

    private static bool Agrees(Outcome outcome) => outcome.Rule == Rule.Paper
        ? Math.Abs(outcome.Lead - outcome.Set.Leads[outcome.Rule.Name]) <= PaperLeadTolerance
            && Math.Abs(outcome.WorstMeanBroken - outcome.Set.WorstMeanBroken) <= BrokenTolerance
        : !outcome.Set.Leads.TryGetValue(outcome.Rule.Name, out var lead) || Math.Abs(outcome.Lead - lead) <= LeadTolerance;

    /// <summary>The simulation has no rule for prices that never move. A result that differs from it must agree once that rule is off.</summary>
    private static async Task<string[]> ExplainAsync(Bench bench, Outcome outcome)
    {
        if (Agrees(outcome))
        {
            return [];
        }

        var tickers = File.ReadLines(bench.Scratch("prices.csv")).First().Split(',', 2)[1];
        var without = await BacktestAsync(bench, outcome.Set, outcome.Rule, "--set", $"Feed:SteadyPrices={tickers}");
        bench.Require(Agrees(without), $"{outcome.Rule.Name} on {outcome.Set.Name} differs from the simulation");
        return [$"{outcome.Rule.Name} leads by {without.Lead:F3} without the rule for unmoved prices."];
    }

    private static void CheckMeans(Bench bench, List<Outcome> outcomes)
    {
        foreach (var rule in Rule.Presets)
        {
            var tests = outcomes.FindAll(outcome => outcome.Rule == rule && outcome.Set.IsTest);
            var (ours, theirs) = (tests.Average(outcome => outcome.Lead), tests.Average(outcome => outcome.Set.Leads[rule.Name]));
            Console.WriteLine($"\nOn the test sets, {rule.Name} leads by {ours:F4} on average ({theirs:F4}).");
            bench.RequireAgreement(ours, theirs, MeanLeadTolerance, $"the mean lead of {rule.Name}");
        }

        var broken = outcomes.Where(outcome => outcome.Rule == Rule.MeanRadius).Average(outcome => outcome.WorstMeanBroken);
        bench.Require(broken < MaxBrokenWithMeanRadius, $"with the mean radius, the worst mean is broken after {broken:P1} of decisions");
    }

    /// <summary>Runs the command in this process, which spares hundreds of start-ups.</summary>
    private static async Task<Outcome> BacktestAsync(Bench bench, MarketSet set, Rule rule, params string[] more)
    {
        string[] arguments =
        [
            "backtest", "--prices", "prices.csv", "--from", set.From, "--to", set.To, "--cost-bps", "10",
            "--risk-free", bench.Shared("markets/tbill.csv"), "--json", .. rule.Flags.Split(' '), .. more,
        ];
        using StringWriter output = new(), error = new();
        var process = new ProcessEnvironment(output, error, bench.Scratch(""), new Dictionary<string, string>(), TimeProvider.System);
        if (await Cli.RunAsync(arguments, process, CancellationToken.None) is not 0 and var code)
        {
            throw new InvalidOperationException($"{rule.Name} on {set.Name} exited {code}: {error}");
        }

        var results = JsonNode.Parse(output.ToString())!["results"]!.AsArray();
        var (own, equal) = (results[0]!, results[^1]!);
        double Ahead(string figure) => (double)own[figure]! - (double)equal[figure]!;
        return new(set, rule, Ahead("sharpe"), (double)own["versusEqual"]!["pValue"]!, Ahead("cagr"), Ahead("maxDrawdown"), (double)own["worstMeanBroken"]!);
    }
}
