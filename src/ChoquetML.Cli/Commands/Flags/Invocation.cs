using System.CommandLine;
using System.Text.Json.Nodes;
using ChoquetML.Cli.Reports;

namespace ChoquetML.Cli.Commands.Flags;

/// <summary>One run of a command.</summary>
internal sealed record Invocation(ParseResult Parsed, Terminal Terminal, bool WantsJson, CancellationToken Cancellation)
{
    public T? Get<T>(Option<T> option) => Parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => Parsed.GetValue(argument)!;

    public bool Has(Option option) => Parsed.GetResult(option) is { Implicit: false };

    /// <summary>Prints a result in the format that was asked for.</summary>
    public void Print(Func<JsonObject> json, Action<Terminal> text)
    {
        if (WantsJson)
        {
            Terminal.Print(json());
        }
        else
        {
            text(Terminal);
        }
    }

    /// <summary>Refuses options that would be ignored.</summary>
    public void Refuse(string reason, params IEnumerable<Option> options)
    {
        if (options.FirstOrDefault(Has) is { } given)
        {
            throw new BadUsageException($"{given.Name} has no effect {reason}. Leave it out.");
        }
    }
}
