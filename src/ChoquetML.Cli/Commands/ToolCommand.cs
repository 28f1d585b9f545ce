namespace ChoquetML.Cli.Commands;

/// <summary>A command of the tool, with the options that all of them take.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    private readonly Option<Format?> _format = Flag.Choice(
        "--format",
        "How results are printed. [default: text]",
        ("text", Format.Text),
        ("json", Format.Json)
    );
    private readonly Option<bool> _quiet = new("--quiet", "-q")
    {
        Description = "Print no notes and no progress; warnings remain.",
    };

    private enum Format
    {
        Text,
        Json,
    }

    public abstract IReadOnlyList<string> Examples { get; }

    public void Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        terminal.IsQuiet = parsed.GetValue(_quiet);
        terminal.IsOutputTaken = FilesToWrite(parsed).Any(path => OutputFile.Resolve(path) == OutputFile.StandardOutput);
        Run(new Invocation(parsed, terminal, parsed.GetValue(_format) == Format.Json, cancellation));
    }

    protected abstract void Run(Invocation call);

    /// <summary>Adds the command's arguments and options, in the order in which its help lists them.</summary>
    protected void Accept(IEnumerable<Argument> arguments, IEnumerable<Option> options)
    {
        arguments.ToList().ForEach(Add);
        options.Concat([_format, _quiet]).ToList().ForEach(Add);
    }

    private List<string> FilesToWrite(ParseResult parsed)
    {
        var files = new List<string>();
        foreach (var option in Options.OfType<OutputOption>())
        {
            if (parsed.GetValue(option) is not { Length: > 0 } path)
            {
                continue;
            }

            if (path is not ("/dev/null" or "NUL") && files.Exists(other => OutputFile.AreSame(path, other)))
            {
                throw new BadUsageException($"{option.Name} names '{path}', as another option does. Choose another name.");
            }

            files.Add(path);
        }

        return files;
    }
}
