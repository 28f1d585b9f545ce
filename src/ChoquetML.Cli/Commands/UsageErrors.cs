using System.CommandLine;
using System.CommandLine.Parsing;

namespace ChoquetML.Cli.Commands;

/// <summary>Picks the most useful thing to say about a command line that did not parse.</summary>
internal static class UsageErrors
{
    public static void ThrowIfAny(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string help = $"Run 'choquet {(command is ToolCommand ? command.Name + " " : "")}--help' for examples.";

        // The parser takes a mistyped option for a file name wherever one may stand.
        var asArguments = parsed
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Select(token => token.Value);
        string? unknown = asArguments
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(word => word is ['-', _, ..] && !Path.Exists(word));
        if (unknown is not null)
        {
            throw new BadUsageException(
                $"there is no option {Wording.Quote(unknown)} here.{Suggest(unknown, command.Options)} {help}"
            );
        }

        if (command is not ToolCommand)
        {
            string word = parsed.UnmatchedTokens is [var first, ..] ? first : "";
            throw new BadUsageException(
                $"expected one of the commands {Wording.QuoteAll(command.Subcommands.Select(each => each.Name))}.{Suggest(word, command.Subcommands)} {help}"
            );
        }

        if (parsed.Errors is [var error, ..])
        {
            throw new BadUsageException(
                error.SymbolResult is ArgumentResult { Tokens.Count: 0, Parent: CommandResult } absent
                    ? $"{absent.Argument.Name} is missing: {absent.Argument.Description} {help}"
                    : $"{error.Message} {help}"
            );
        }
    }

    private static string Suggest(string word, IEnumerable<Symbol> known)
    {
        int SharedStart(string name) => name.TrimStart('-').AsSpan().CommonPrefixLength(word.TrimStart('-'));
        return known.Select(symbol => symbol.Name).MaxBy(SharedStart) is { } nearest && SharedStart(nearest) >= 3
            ? $" Did you mean '{nearest}'?"
            : "";
    }
}
