using System.CommandLine;
using System.Text.Json.Nodes;
using Drmv.Worker.Checks;
using Drmv.Worker.Output;

namespace Drmv.Worker.Commands;

internal sealed class CheckCommand : DrmvCommand
{
    private readonly Option<bool> notify = new("--notify") { Description = "Also sends a test message to each target in Notify." };

    public CheckCommand()
        : base("check", "Tries the settings, the feed, the store and the broker, and changes nothing.") => Add(notify);

    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var results = await invocation.WithProgressAsync(
            "Checking", _ => SetupCheck.RunAsync(() => invocation.Settings, invocation.Get(notify), invocation.Clock, cancellationToken));
        var failures = results.Select(result => result.Failure).OfType<Failure>().ToList();
        invocation.Warn(results.SelectMany(result => result.Warnings));
        invocation.Print(
            () => new JsonObject { ["ok"] = failures.Count == 0, ["checks"] = Json.Array(results, ToJson) },
            terminal => results.ForEach(result => terminal.Line($"{(result.Failure is null ? "ok" : "FAILED"),-6}  {result.Name,-8}  {result.Detail}")));
        if (results.Find(result => result.Failure is not null) is { } first)
        {
            // A person has just read the cause; a script's log needs it on standard error.
            var cause = invocation.Process.OutIsTerminal && !invocation.IsJson ? "" : $" {first.Name}: {first.Detail}";
            invocation.Error($"{failures.Count} of {results.Count} checks failed.{cause}");
        }

        failures.ForEach(invocation.Debug);
        return failures.Select(failure => failure.Code).FirstOrDefault();
    }

    private static JsonObject ToJson(CheckResult result) => new() { ["name"] = result.Name, ["ok"] = result.Failure is null, ["detail"] = result.Detail };
}
