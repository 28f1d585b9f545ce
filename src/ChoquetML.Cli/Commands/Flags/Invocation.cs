namespace ChoquetML.Cli.Commands.Flags;

/// <summary>One run of a command.</summary>
internal sealed record Invocation(ParseResult Parsed, Terminal Terminal, bool WantsJson, CancellationToken Cancellation)
{
    public T? Get<T>(Option<T> option) => Parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => Parsed.GetValue(argument)!;

    public bool Has(Option option) => Parsed.GetResult(option) is { Implicit: false };

    /// <summary>Refuses, before any long work, an option's file if it cannot be written or is one of the inputs.</summary>
    public void CheckOutput(Option<string?> option, params IEnumerable<string?> inputs) =>
        OutputFile.Check(Get(option), option.Name, inputs);

    /// <summary>Prints a report in the format that was asked for, and saves it as a page if a path is given.</summary>
    public void Show(Func<JsonObject> json, Document document, string? page = null)
    {
        if (page is not null)
        {
            OutputFormat.Html.Save(Terminal, page, Encoding.UTF8.GetBytes($"{PageRenderer.Render(document)}"), Cancellation);
        }

        if (WantsJson)
        {
            Terminal.Print(json());
        }
        else
        {
            Terminal.Print(document);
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
