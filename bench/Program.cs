using Drmv.Bench;
using Drmv.Bench.Evidence;

if (args is [DaemonSection.DecadeFlag])
{
    Console.WriteLine(await DaemonSection.DecadeAsync());
    return 0;
}

if (args is not [var program, var shared, .. var wanted])
{
    Console.Error.WriteLine("error: start the benchmarks with bench/run.");
    return 2;
}

if (!Directory.Exists(Path.Combine(shared, "reference")))
{
    Console.Error.WriteLine($"error: the benchmarks need the prices and the peers in {Path.GetFullPath(shared)}.");
    return 2;
}

using var bench = new Bench(Path.GetFullPath(program), Path.GetFullPath(shared));
var sections = new Dictionary<string, Func<Bench, Task>>
{
    ["peers"] = PeerSection.RunAsync,
    ["replay"] = ReplaySection.RunAsync,
    ["kernel"] = KernelSection.RunAsync,
    ["growth"] = GrowthSection.RunAsync,
    ["rounding"] = RoundingSection.RunAsync,
    ["daemon"] = DaemonSection.RunAsync,
};

// It rewrites a page of the docs, so it runs only when it is named.
if (wanted.Contains(EvidenceCommand.Name))
{
    sections[EvidenceCommand.Name] = each => EvidenceCommand.RunAsync(each, "docs");
}

if (wanted.Except(sections.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"error: there is no section \"{unknown}\". Choose from {string.Join(", ", sections.Keys)}.");
    return 2;
}

Console.WriteLine(Bench.Hardware());
foreach (var (name, run) in sections.Where(section => wanted.Length == 0 || wanted.Contains(section.Key)))
{
    Console.WriteLine($"\n## {name}");
    await run(bench);
}

Console.WriteLine(bench.Misses.Count == 0 ? "\nEvery bar is met, and all answers agree." : $"\nMissed:\n- {string.Join("\n- ", bench.Misses)}");
return bench.Misses.Count == 0 ? 0 : 1;
