using System.Text.RegularExpressions;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Worker.Tests;

/// <summary>The dependency rules of docs/architecture.md.</summary>
public sealed partial class ArchitectureTests
{
    [Fact]
    public void The_libraries_know_nothing_of_each_other_or_of_the_program()
    {
        Assert.DoesNotContain(References(typeof(Allocator)), name => name.StartsWith("drmv", StringComparison.OrdinalIgnoreCase));
        Assert.DoesNotContain(References(typeof(IPriceFeed)), name => name.StartsWith("drmv", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public void The_strategy_has_no_host_and_no_network() =>
        Assert.DoesNotContain(References(typeof(Allocator)), name => name.StartsWith("Microsoft.", StringComparison.Ordinal) || name.StartsWith("System.Net", StringComparison.Ordinal));

    [Theory]
    [InlineData("Drmv.Strategy")]
    [InlineData("Drmv.Worker/Pipeline")]
    [InlineData("Drmv.Worker/Trading")]
    public void The_core_has_no_files_no_console_and_no_clock(string folder) => Assert.Empty(Matches(folder, InputOutputOrClock()));

    [Fact]
    public void Time_comes_only_from_a_time_provider() => Assert.Empty(Matches("", SystemClock()));

    [Theory]
    [InlineData("Pipeline", "Pipeline Trading")]
    [InlineData("Trading", "Trading")]
    public void The_core_of_the_worker_imports_none_of_its_other_folders(string folder, string allowed)
    {
        var worker = Path.Combine(Repository.Root, "src", "Drmv.Worker");
        var others = Directory.GetDirectories(worker).Select(Path.GetFileName).Except([.. allowed.Split(' '), "bin", "obj"]);

        Assert.Empty(Matches($"Drmv.Worker/{folder}", new($@"\bWorker\.({string.Join('|', others)})\b")));
    }

    private static IEnumerable<string> References(Type type) => type.Assembly.GetReferencedAssemblies().Select(assembly => assembly.Name!);

    private static List<string> Matches(string folder, Regex pattern)
    {
        var files = Directory.GetFiles(Path.Combine(Repository.Root, "src", folder), "*.cs", SearchOption.AllDirectories)
            .Where(file => !file.Split(Path.DirectorySeparatorChar).Contains("obj"))
            .ToList();
        Assert.NotEmpty(files);
        return [.. files.SelectMany(file => pattern.Matches(File.ReadAllText(file)).Select(match => $"{file}: {match.Value}"))];
    }

    [GeneratedRegex(@"\b(File|Directory|Console|TimeProvider|Stopwatch|HttpClient|StreamReader|StreamWriter|FileStream)\b[. (]")]
    private static partial Regex InputOutputOrClock();

    [GeneratedRegex(@"\bDateTime(Offset)?\.(Now|UtcNow|Today)\b")]
    private static partial Regex SystemClock();
}
