using System.IO.Compression;
using nietras.SeparatedValues;

namespace Drmv.Bench.Evidence;

/// <summary>One row of <c>markets/sets.csv</c>: some prices, and what an independent simulation found on them.</summary>
/// <param name="IsTest">False where the presets were chosen on this set.</param>
/// <param name="Leads">Each preset's Sharpe ratio less equal weight's.</param>
internal sealed record MarketSet(
    string Path, bool IsTest, int Assets, string From, string To, bool HasOnlySurvivors, IReadOnlyDictionary<string, double> Leads, double WorstMeanBroken)
{
    public string Name => System.IO.Path.GetFileName(Path).Split('.')[0];

    public static List<MarketSet> ReadAll(string folder)
    {
        using var reader = Sep.Reader(options => options with { Unescape = true }).FromFile(System.IO.Path.Combine(folder, "sets.csv"));
        var sets = new List<MarketSet>();
        foreach (var row in reader)
        {
            var leads = new Dictionary<string, double>();
            foreach (var preset in Rule.Presets)
            {
                leads[preset.Name] = row[preset.Name].Parse<double>();
            }

            sets.Add(new(
                System.IO.Path.Combine(folder, row["file"].ToString()), row["use"].ToString() == "test", row["assets"].Parse<int>(),
                row["from"].ToString(), row["to"].ToString(), row["survivors"].Parse<bool>(), leads, row["paperWorstMeanBroken"].Parse<double>()));
        }

        return sets;
    }

    public void Unpack(string target)
    {
        using Stream source = Path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(File.OpenRead(Path), CompressionMode.Decompress) : File.OpenRead(Path);
        using var copy = File.Create(target);
        source.CopyTo(copy);
    }
}
