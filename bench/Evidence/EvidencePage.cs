using System.Text.RegularExpressions;

namespace Drmv.Bench.Evidence;

/// <summary>Replaces the page's tables, each of which is known by its first heading, and leaves its text alone.</summary>
internal static class EvidencePage
{
    public static void Write(string path, List<Outcome> outcomes)
    {
        var page = File.ReadAllText(path);
        foreach (var rows in new[] { Means(outcomes), TestSets(outcomes), Groups(outcomes), WorstCases(outcomes) })
        {
            var old = new Regex($@"^\| {Regex.Escape(rows[0][0])} \|.*\n(\|.*\n)*", RegexOptions.Multiline);
            var lines = rows.Select(row => $"| {string.Join(" | ", row)} |\n").ToList();
            lines.Insert(1, $"|---{string.Concat(rows[0].Skip(1).Select(_ => "|--:"))}|\n");
            page = old.Count(page) == 1
                ? old.Replace(page, _ => string.Concat(lines))
                : throw new InvalidOperationException($"{path} must have one table whose first heading is \"{rows[0][0]}\".");
        }

        File.WriteAllText(path, page);
    }

    private static string[][] Means(List<Outcome> outcomes) =>
    [
        ["Rule", "Lead", "Sets ahead", "Sets behind", "Growth a year", "Largest drawdown"],
        .. outcomes.Where(outcome => outcome.Set.IsTest).GroupBy(outcome => outcome.Rule).Select(sets => new[]
        {
            sets.Key.Name,
            Signed(sets.Average(set => set.Lead), 2),
            Count(sets.Where(set => set.Lead > 0)),
            Count(sets.Where(set => set.Lead <= 0)),
            Signed(100 * sets.Average(set => set.Growth), 1),
            Signed(100 * sets.Average(set => set.Drawdown), 0),
        }),
    ];

    /// <summary>In the chart's order, and so with the losses first.</summary>
    private static string[][] TestSets(List<Outcome> outcomes) =>
    [
        ["Test set", .. Rule.Presets.Select(rule => rule.Name)],
        .. EvidenceChart.WorstFirst(outcomes.Where(outcome => outcome.Set.IsTest)).Select(rules => (string[])
        [
            rules.Key.Name + (rules.Key.HasOnlySurvivors ? "†" : ""),
            .. rules.Select(rule => rule.IsSignificant ? $"**{Signed(rule.Lead, 2)}**" : Signed(rule.Lead, 2)),
        ]),
    ];

    private static string[][] Groups(List<Outcome> outcomes)
    {
        string[] Row(string name, Func<MarketSet, bool> includes) =>
        [
            $"{outcomes.Select(outcome => outcome.Set).Distinct().Count(includes)} {name}",
            .. Rule.Presets.Select(rule => Signed(outcomes.Where(outcome => outcome.Rule == rule && includes(outcome.Set)).Average(outcome => outcome.Lead), 2)),
        ];

        return
        [
            ["Mean lead on", .. Rule.Presets.Select(rule => rule.Name)],
            Row("test sets without †", set => set is { IsTest: true, HasOnlySurvivors: false }),
            Row("sets used for choosing", set => !set.IsTest),
        ];
    }

    private static string[][] WorstCases(List<Outcome> outcomes) =>
    [
        ["Worst mean broken", "On average", "On the worst set"],
        .. outcomes.Where(outcome => outcome.Rule.Name is "balanced" || outcome.Rule == Rule.Paper || outcome.Rule == Rule.MeanRadius)
            .GroupBy(outcome => outcome.Rule, outcome => 100 * outcome.WorstMeanBroken)
            .Select(shares => new[] { shares.Key.Name, $"{shares.Average():0}%", $"{shares.Max():0}%" }),
    ];

    private static string Count(IEnumerable<Outcome> sets) => $"{sets.Count()} ({sets.Count(set => set.IsSignificant)})";

    private static string Signed(double value, int decimals)
    {
        var digits = decimals == 0 ? "0" : $"0.{new string('0', decimals)}";
        return value.ToString($"+{digits};−{digits};{digits}", null);
    }
}
