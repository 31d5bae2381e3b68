using Drmv.Worker.Commands;

namespace Drmv.Worker.Tests.Commands;

/// <summary>What the program tells a newcomer.</summary>
public sealed class GuidanceTests : IDisposable
{
    private static readonly System.CommandLine.RootCommand Root = Cli.Build(ProcessEnvironment.OfProcess(TextWriter.Null, TextWriter.Null));

    private readonly Workspace workspace = new();

    public static TheoryData<string> Commands => [.. Root.Subcommands.Select(command => command.Name), ""];

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task Help_ends_with_one_or_two_examples_whose_flags_and_settings_are_valid(string command)
    {
        var help = (await workspace.RunAsync($"{command} --help")).Succeeded().Out;
        var lines = help.Split("Examples:")[^1].Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var examples = lines.Where(line => !line.StartsWith('#')).ToList();

        Assert.InRange(examples.Count, 1, 2);
        foreach (var example in examples)
        {
            Assert.StartsWith($"drmv {command}", example, StringComparison.Ordinal);
            Assert.Empty(Root.Parse(example["drmv ".Length..]).Errors);

            // A feed's example is only parsed. The others are run as far as their missing price file.
            if (example.Contains("--prices", StringComparison.Ordinal))
            {
                (await workspace.RunAsync(example["drmv ".Length..])).Failed(3, "prices.csv");
            }
        }
    }

    [Theory]
    [InlineData("allocate", true, 1)]
    [InlineData("backtest --from 2024-12-01", true, 1)]
    [InlineData("rebalance --set Portfolios:a:Account:Cash=5 --set Portfolios:b:Account:Cash=6", true, 1)]
    [InlineData("allocate", false, 0)]
    [InlineData("allocate --json", true, 0)]
    [InlineData("allocate --preset paper", true, 0)]
    [InlineData("allocate --model equal", true, 0)]
    [InlineData("status", true, 0)]
    public async Task A_person_who_chose_no_preset_gets_one_line(string commandLine, bool isTerminal, int lines)
    {
        workspace.IsTerminal = isTerminal;

        var run = (await workspace.RunAsync(commandLine)).Succeeded();

        Assert.Equal(lines, run.Error.Split('\n').Count(line => line.Contains("--preset balanced", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_key_that_overrides_the_preset_is_named_once()
    {
        workspace.Folder.Write("appsettings.json", """{ "Drmv": { "Strategy": { "Preset": "balanced", "Bootstrap": { "Scale": 1 } } } }""");

        var run = (await workspace.RunAsync("sweep --vary Gamma=1,2 --from 2024-12-01")).Succeeded();

        Assert.Single(run.Error.Split('\n'), line => line.StartsWith("warning: Strategy:Bootstrap:Scale is 1", StringComparison.Ordinal));
    }

    public void Dispose() => workspace.Dispose();
}
