using System.Collections;

namespace Drmv.Worker.Commands;

/// <summary>All that the program takes from its process, so that a test can supply its own.</summary>
/// <param name="Folder">The caller's directory.</param>
internal sealed record ProcessEnvironment(TextWriter Out, TextWriter Error, string Folder, IReadOnlyDictionary<string, string> Environment, TimeProvider Clock)
{
    public bool OutIsTerminal { get; init; }

    public bool ErrorIsTerminal { get; init; }

    /// <summary>A line for a person, on standard error. Where that cannot be written, the exit code is all that is left to tell.</summary>
    public void Say(string line)
    {
        try
        {
            Error.WriteLine(Terminal.Printable(line));
        }
        catch (IOException)
        {
        }
    }

    public static ProcessEnvironment OfProcess(TextWriter output, TextWriter error)
    {
        var variables = System.Environment.GetEnvironmentVariables().Cast<DictionaryEntry>();
        var names = OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;
        var environment = variables.ToDictionary(variable => (string)variable.Key, variable => (string?)variable.Value ?? "", names);
        return new(output, error, System.Environment.CurrentDirectory, environment, TimeProvider.System)
        {
            OutIsTerminal = !Console.IsOutputRedirected,
            ErrorIsTerminal = !Console.IsErrorRedirected,
        };
    }
}
