using System.CommandLine;
using ChoquetML.Cli.Commands.Flags;
using ChoquetML.Cli.Reports;
using ChoquetML.Cli.Reports.Files;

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
        var files = FilesToWrite(parsed);
        terminal.IsOutputTaken = files.Contains(Destination.StandardOutput);

        // Work whose only result nobody will read is stopped at once. A file that was asked for is still finished.
        bool onlyPrints = files.TrueForAll(file => file == Destination.StandardOutput);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(
            cancellation,
            onlyPrints ? terminal.OutputClosed : CancellationToken.None
        );
        try
        {
            Run(new Invocation(parsed, terminal, parsed.GetValue(_format) == Format.Json, stop.Token));
        }
        catch (Exception error)
            when (error is not (BadDataException or TableException or BadUsageException)
                && stop.IsCancellationRequested
                && !cancellation.IsCancellationRequested
            )
        {
            throw new OutputClosedException();
        }
    }

    protected abstract void Run(Invocation call);

    /// <summary>Adds the command's arguments and options, in the order in which its help lists them.</summary>
    protected void Accept(IEnumerable<Argument> arguments, IEnumerable<Option> options)
    {
        arguments.ToList().ForEach(Add);
        options.Concat([_format, _quiet]).ToList().ForEach(Add);
    }

    private List<Destination> FilesToWrite(ParseResult parsed)
    {
        var files = new List<Destination>();
        foreach (var option in Options.OfType<OutputOption>())
        {
            if (parsed.GetValue(option) is not { Length: > 0 } path)
            {
                continue;
            }

            var file = Destination.Of(path);
            if (file is not Destination.PipeOrDevice && files.Exists(file.IsSameAs))
            {
                throw new BadUsageException($"{option.Name} names '{path}', as another option does. Choose another name.");
            }

            files.Add(file);
        }

        return files;
    }
}
