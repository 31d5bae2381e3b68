using System.Reflection;
using Drmv.Strategy;

namespace Drmv.Worker.Tests.Architecture;

/// <summary>The rules of docs/architecture.md, checked on the compiled types.</summary>
public sealed class ArchitectureTests
{
    private const string Strategy = "Drmv.Strategy";
    private const string MarketData = "Drmv.MarketData";
    private const string Engine = "Drmv.Engine";
    private const string Worker = "Drmv.Worker";

    private static readonly string[] Libraries = [Strategy, MarketData, Engine];
    private static readonly string[] Projects = [.. Libraries, Worker];
    private static readonly Dictionary<string, List<CompiledType>> Types = Projects.ToDictionary(name => name, name => CompiledType.ReadAll(Load(name), $"src/{name}"));
    private static readonly ILookup<string, Type> PublicTypes = Libraries.SelectMany(name => Load(name).ExportedTypes).ToLookup(type => type.Name);

    [Theory]
    [InlineData(Strategy)]
    [InlineData(MarketData)]
    [InlineData(Engine, MarketData, Strategy)]
    [InlineData(Worker, Engine, MarketData, Strategy)]
    public void A_project_uses_only_those_before_it(string project, params string[] used) => Assert.Equal(used, Rules.ProjectsUsed(Load(project)).Order());

    [Theory]
    [InlineData(Strategy)]
    [InlineData(MarketData)]
    [InlineData(Engine)]
    [InlineData(Worker)]
    public void Only_tests_and_benchmarks_see_a_projects_internals(string project)
    {
        var friends = Rules.Friends(Load(project)).ToList();

        Assert.Contains($"{project}.Tests", friends);
        AssertNone(friends.Where(name => name != "Drmv.Bench" && !name.EndsWith(".Tests", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(Strategy)]
    [InlineData(Engine)]
    public void The_core_has_no_input_or_output_no_clock_and_no_host(string project) => AssertNone(Rules.InputOutputClockOrHost(Types[project]));

    [Fact]
    public void Time_comes_only_from_a_time_provider() => AssertNone(Rules.SystemClockCalls(Projects.SelectMany(name => Types[name])));

    [Theory]
    [InlineData(Strategy)]
    [InlineData(MarketData)]
    [InlineData(Engine)]
    [InlineData(Worker)]
    public void Folders_form_no_cycle(string project) => AssertNone(Rules.FolderCycles(Types[project]));

    [Fact]
    public void No_library_names_a_setting_a_flag_or_an_exit_code() => AssertNone(Rules.SettingsFlagsOrExitCodes(Libraries.SelectMany(name => Types[name])));

    [Fact]
    public void Each_option_that_a_library_names_is_reworded_to_a_setting() => AssertNone(Rules.OptionsWithoutSetting(Libraries.SelectMany(name => Types[name]), PublicTypes));

    [Fact]
    public void The_rules_see_into_async_methods_and_lambdas()
    {
        var offender = CompiledType.ReadAll(typeof(Offender).Assembly, "tests/Drmv.Worker.Tests", typeof(Offender).Namespace!)
            .Where(type => type.Name == typeof(Offender).FullName).ToList();

        Assert.Equal(["Architecture"], Assert.Single(offender).Folder);
        Assert.EndsWith("System.IO.File", Assert.Single(Rules.InputOutputClockOrHost(offender)));
        Assert.EndsWith("get_UtcNow", Assert.Single(Rules.SystemClockCalls(offender)));
        Assert.Equal(3, Rules.SettingsFlagsOrExitCodes(offender).Count());
        Assert.Equal(2, Rules.OptionsWithoutSetting(offender, PublicTypes).Count());
    }

    [Fact]
    public void A_cycle_through_a_third_folder_and_a_subfolder_is_found()
    {
        static CompiledType Type(string name, string folder, string uses) => new(name, folder.Split('/'), [uses], [], []);

        Assert.Equal(3, Rules.FolderCycles([Type("A", "One", "B"), Type("B", "Two/Inner", "C"), Type("C", "Three", "A"), Type("D", "Four", "A")]).Count());
    }

    [Fact]
    public void A_public_type_belongs_to_its_folder_whatever_its_namespace() =>
        Assert.Equal(["Models"], Types[Strategy].Single(type => type.Name == typeof(Allocator).FullName).Folder);

    private static Assembly Load(string project) => Assembly.Load(project == Worker ? "drmv" : project);

    private static void AssertNone(IEnumerable<string> violations)
    {
        var lines = string.Join('\n', violations);
        Assert.True(lines.Length == 0, lines);
    }
}

/// <summary>Breaks the rules, to show that they can fail.</summary>
internal static class Offender
{
    public static Func<DateTime> Clock => () => DateTime.UtcNow;

    public static string[] Advice => ["Set Feed:Kind.", "Use --window.", "This is exit code 3.", "Raise Limits.MaxWeight.", "Raise Limits.Missing.", "See Allocation.Gap."];

    public static async Task<int> LengthAsync(string path) => (await File.ReadAllTextAsync(path)).Length;
}
