using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using Drmv.Worker.Commands;
using Drmv.Worker.Settings;
using Microsoft.Extensions.Time.Testing;

namespace Drmv.Tests;

/// <summary>A user's empty folder with a fake clock, in which the program can be run.</summary>
internal sealed class Workspace : IDisposable
{
    /// <summary>Saturday noon, after the week of 2025-01-03.</summary>
    public static readonly DateTimeOffset Start = new(2025, 1, 4, 12, 0, 0, TimeSpan.Zero);

    public Workspace(DateTimeOffset? now = null)
    {
        Clock = new(now ?? Start);
        Environment = new() { ["Drmv__Feed__Cache"] = Folder.PathOf("cache"), ["Drmv__Web__Url"] = "" };
    }

    public TempFolder Folder { get; } = new();

    public FakeTimeProvider Clock { get; }

    /// <summary>At first it keeps downloads inside the folder and turns the page off.</summary>
    public Dictionary<string, string> Environment { get; }

    /// <summary>Whether commands in this process take their output for a person's terminal.</summary>
    public bool IsTerminal { get; set; }

    /// <summary>Runs a command in this process, on the fake clock.</summary>
    /// <param name="commandLine">Split at spaces.</param>
    /// <param name="more">Further arguments, taken whole.</param>
    public async Task<RunResult> RunAsync(string commandLine, params string[] more)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        var process = new ProcessEnvironment(output, TextWriter.Synchronized(error), Folder.Path, Environment, Clock)
        {
            OutIsTerminal = IsTerminal,
            ErrorIsTerminal = IsTerminal,
        };
        var code = await Cli.RunAsync(Arguments(commandLine, more), process, cancellation.Token);
        return new(code, output.ToString(), error.ToString());
    }

    /// <summary>Runs a command that must succeed, with <c>--json</c>.</summary>
    public async Task<JsonNode> JsonAsync(string commandLine, params string[] more) => (await RunAsync(commandLine, [.. more, "--json"])).Succeeded().Json;

    /// <summary>Starts the built program, which runs on the real clock.</summary>
    public Process StartProgram(string commandLine, params string[] more)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "drmv.dll"), .. Arguments(commandLine, more)])
        {
            WorkingDirectory = Folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public async Task<RunResult> RunProgramAsync(string commandLine, params string[] more)
    {
        var cancellationToken = TestContext.Current.CancellationToken;
        using var program = StartProgram(commandLine, more);
        var (output, error) = (program.StandardOutput.ReadToEndAsync(cancellationToken), program.StandardError.ReadToEndAsync(cancellationToken));
        await program.WaitForExitAsync(cancellationToken);
        return new(program.ExitCode, await output, await error);
    }

    /// <summary>The settings that a command would have here.</summary>
    /// <param name="assignments">As <c>--set</c> takes them.</param>
    public DrmvSettings Settings(params string[] assignments) => SettingsLoader.Load(new(Folder.Path)
    {
        Environment = Environment,
        Flags = [.. assignments.Select(assignment => assignment.Split('=', 2)).Select(parts => (parts[0], parts[1]))],
    });

    public void Dispose() => Folder.Dispose();

    private static string[] Arguments(string commandLine, string[] more) => [.. commandLine.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more];
}

internal sealed record RunResult(int ExitCode, string Out, string Error)
{
    public JsonNode Json => JsonNode.Parse(Out)!;

    public RunResult Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts the exit code, that the message has each fragment, and that it has no stack trace.</summary>
    public RunResult Failed(int exitCode, params string[] fragments)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}: {Error}");
        Assert.All(fragments, fragment => Assert.Contains(fragment, Error, StringComparison.Ordinal));
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
        return this;
    }
}
