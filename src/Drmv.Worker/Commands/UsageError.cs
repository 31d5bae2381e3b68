using System.CommandLine;
using System.CommandLine.Completions;
using System.CommandLine.Parsing;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Commands;

/// <summary>Says what is wrong with a command line, in place of the whole help page.</summary>
internal static class UsageError
{
    public static string Describe(ParseResult parsed)
    {
        var (root, command) = (parsed.RootCommandResult.Command, parsed.CommandResult.Command);
        var name = command == root ? "drmv" : $"drmv {command.Name}";
        var help = $"See `{name} --help`.";
        if (parsed.UnmatchedTokens is not [var unknown, ..])
        {
            return $"{string.Join(' ', parsed.Errors.Select(error => Describe(error, name)).Distinct())} {help}";
        }

        unknown = unknown.StartsWith('-') ? unknown.Split('=', ':')[0] : Secrets.MayBeIn(unknown) ? "…" : unknown;
        var options = command.Options.Union(root.Options).ToList();
        var (problem, hint) = unknown.StartsWith('-') ? ($"{name} has no option {unknown}.", OptionHint(unknown, options, root))
            : command == root ? ($"There is no command \"{unknown}\".", MeantOption(unknown, options) ?? Suggest(unknown, root.Subcommands))
            : ($"{name} did not expect \"{unknown}\".", MeantOption(unknown, options) ?? StrayHint(unknown, parsed));
        return hint is null ? $"{problem} {help}" : $"{problem} {hint} {help}";
    }

    private static string Describe(ParseError error, string command)
    {
        if (error.SymbolResult is not ArgumentResult { Tokens.Count: 0, Parent: CommandResult, Argument: var missing })
        {
            return error.Message;
        }

        var choices = ChoicesOf(missing);
        return choices.Count > 0 ? $"{command} needs one of {string.Join(", ", choices)}." : $"{command} needs <{missing.Name}>. {missing.Description}";
    }

    private static string? OptionHint(string unknown, List<Option> options, Command root)
    {
        var owners = root.Subcommands.Where(other => other.Options.Any(option => option.Name == unknown)).Select(other => other.Name).ToList();
        var settings = Catalogue.Flatten(Catalogue.Root).Select(known => known.Path)
            .Where(path => IsSame(path.Split(':')[^1], unknown) || IsSame(path, unknown)).ToList();
        return owners.Count > 0 ? $"It belongs to: {string.Join(", ", owners)}."
            : MeantOption(unknown, options) ?? (settings.Count > 0
                ? $"Did you mean {string.Join(" or ", settings.Select(path => $"--set {path}=VALUE"))}?"
                : Suggest(unknown, options));
    }

    /// <summary>For a word that is an option without its two hyphens, or a choice without its option.</summary>
    private static string? MeantOption(string word, List<Option> options) =>
        options.Find(option => IsSame(option.Name, word)) is { } same ? $"Did you mean {same.Name}?"
        : options.Where(option => option.ValueType == typeof(string))
            .SelectMany(option => ChoicesOf(option).Where(choice => IsSame(choice, word)), (option, choice) => $"Did you mean {option.Name} {choice}?")
            .FirstOrDefault();

    private static string StrayHint(string stray, ParseResult parsed) =>
        parsed.Tokens.TakeWhile(token => token.Value != stray).LastOrDefault(token => token.Type == TokenType.Option)?.Value switch
        {
            _ when Path.Exists(stray) || (Path.GetExtension(stray).Length > 3 && char.IsLetter(Path.GetExtension(stray)[1])) =>
                "A file goes after its option, as in --prices FILE.",
            "--set" => "--set takes one KEY=VALUE with no spaces, and may be repeated.",
            null => "A value goes after its option, as in --tickers A,B.",
            _ => "Lists take commas and no spaces, as in --tickers A,B.",
        };

    /// <summary>A name that is far from every real one gets no guess, which would only mislead.</summary>
    private static string? Suggest(string misspelt, IEnumerable<Symbol> known)
    {
        var nearest = Names.Nearest(misspelt, known.Select(symbol => symbol.Name));
        var isTypo = Names.IsNear(misspelt, nearest, edits: Letters(misspelt).Length > 5 ? 2 : 1) || Letters(misspelt).Order().SequenceEqual(Letters(nearest).Order());
        return isTypo ? $"Did you mean {nearest}?" : null;
    }

    private static List<string> ChoicesOf(Symbol symbol) => [.. symbol.GetCompletions(CompletionContext.Empty).Select(choice => choice.Label)];

    private static bool IsSame(string name, string other) => Letters(name).Equals(Letters(other), StringComparison.OrdinalIgnoreCase);

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit));
}
