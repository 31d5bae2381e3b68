using System.CommandLine;
using System.CommandLine.Parsing;
using Drmv.Worker.Output;

namespace Drmv.Worker.Commands;

/// <summary>An HTML file that a command was asked to write.</summary>
internal sealed class ReportFile(Invocation invocation, string path)
{
    public string Path => path;

    public static Option<string> Option() => CommonOptions.Text("--report", "FILE.html", "Also writes a report with charts, as one file that works offline.");

    /// <summary>Checks the name before any work. Requiring .html also keeps a typo from overwriting the store or a price file.</summary>
    public static ReportFile? Named(string? name, Invocation invocation) =>
        name is null ? null
        : System.IO.Path.GetExtension(name).ToUpperInvariant() is ".HTML" or ".HTM" ? new(invocation, invocation.FullPath(name))
        : throw new DrmvException(ExitCode.BadUsage, $"The report's name is \"{name}\". It must end in .html, as in report.html.");

    /// <summary>The command as it was typed, without the parts that can hold a secret.</summary>
    public static string CommandLine(ParseResult parsed)
    {
        var tokens = parsed.Tokens;
        bool MayBeSecret(int index) => index + 1 < tokens.Count && tokens[index].Type == TokenType.Option
            && (tokens[index].Value == "--store" || (tokens[index].Value == "--set" && !ShapesResults(tokens[index + 1].Value)));

        var shown = tokens.Where((_, index) => !MayBeSecret(index) && (index == 0 || !MayBeSecret(index - 1)));
        return string.Join(' ', shown.Select(token => DisplayText.Argument(token.Value)).Prepend("drmv"));
    }

    public async Task WriteAsync(Task<string> html)
    {
        UserFile.Write(path, await html);
        invocation.Say($"Wrote {path}.");
    }

    private static bool ShapesResults(string assignment) =>
        assignment.Split('=')[0].ToUpperInvariant().Split(':').SkipWhile(key => key == "DRMV").ToArray() is
            ["TICKERS" or "CALENDAR" or "STRATEGY" or "ACCOUNT" or "RISKFREERATE" or "RISKFREE" or "BENCHMARK" or "MEMBERS", ..]
            or ["FEED", "KIND" or "PATH" or "DATEORDER" or "WEEKENDROWS" or "UNITJUMPS" or "LAYOUT" or "RETURNS" or "STEADYPRICES"];
}
