using System.CommandLine;
using System.CommandLine.Completions;
using System.CommandLine.Parsing;

namespace Drmv.Worker.Commands;

/// <summary>Says what is wrong with a command line, in place of the whole help page.</summary>
internal static class UsageError
{
    public static string Describe(ParseResult parsed)
    {
        var (root, command) = (parsed.RootCommandResult.Command, parsed.CommandResult.Command);
        var help = $"See `drmv {(command == root ? "" : $"{command.Name} ")}--help`.";
        var name = command == root ? "drmv" : $"drmv {command.Name}";
        if (parsed.UnmatchedTokens is not [var unknown, ..])
        {
            return $"{string.Join(' ', parsed.Errors.Select(error => Describe(error, name)).Distinct())} {help}";
        }

        unknown = unknown.StartsWith('-') ? unknown.Split('=', ':')[0] : Secrets.MayBeIn(unknown) ? "…" : unknown;
        return unknown.StartsWith('-')
            ? $"{name} has no option {unknown}. Did you mean {Names.Nearest(unknown, command.Options.Concat(root.Options).Select(option => option.Name))}? {help}"
            : command == root
                ? $"There is no command \"{unknown}\". Did you mean {Names.Nearest(unknown, root.Subcommands.Select(known => known.Name))}? {help}"
                : $"{name} did not expect \"{unknown}\". {HintFor(unknown)} {help}";
    }

    private static string Describe(ParseError error, string command)
    {
        if (error.SymbolResult is not ArgumentResult { Tokens.Count: 0, Parent: CommandResult, Argument: var missing })
        {
            return error.Message;
        }

        var choices = missing.GetCompletions(CompletionContext.Empty).Select(choice => choice.Label).ToList();
        return choices.Count > 0 ? $"{command} needs one of {string.Join(", ", choices)}." : $"{command} needs <{missing.Name}>. {missing.Description}";
    }

    private static string HintFor(string stray) => Path.Exists(stray) || Path.GetExtension(stray).Length > 3
        ? "A file goes after its option, as in --prices FILE."
        : "Lists take commas and no spaces, as in --tickers A,B.";
}
