using System.CommandLine;

namespace Drmv.Worker.Commands;

/// <summary>Says what is wrong with a command line, in place of the whole help page.</summary>
internal static class UsageError
{
    public static string Describe(ParseResult parsed)
    {
        var (root, command) = (parsed.RootCommandResult.Command, parsed.CommandResult.Command);
        var help = $"See `drmv {(command == root ? "" : $"{command.Name} ")}--help`.";
        if (parsed.UnmatchedTokens is not [var unknown, ..])
        {
            return $"{string.Join(' ', parsed.Errors.Select(error => error.Message).Distinct())} {help}";
        }

        var name = command == root ? "drmv" : $"drmv {command.Name}";
        return unknown.StartsWith('-')
            ? $"{name} has no option {unknown}. Did you mean {Names.Nearest(unknown, command.Options.Concat(root.Options).Select(option => option.Name))}? {help}"
            : command == root
                ? $"There is no command \"{unknown}\". Did you mean {Names.Nearest(unknown, root.Subcommands.Select(known => known.Name))}? {help}"
                : $"{name} did not expect \"{unknown}\". Lists take commas and no spaces, as in --tickers A,B. {help}";
    }
}
