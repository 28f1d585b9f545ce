using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using System.Runtime.InteropServices;

namespace ChoquetML.Cli.Commands;

/// <summary>Runs one command line, and turns each failure into one sentence and an exit code.</summary>
internal static class Tool
{
    public const string InterruptedMessage = "interrupted; no unfinished file was left.";

    public static int Run(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            int exitCode = Dispatch(args, terminal, cancellation);
            terminal.Output.Flush();
            return exitCode;
        }
        catch (Exception error)
        {
            string Trace() => error.GetBaseException().ToString().ReplaceLineEndings(" ");
            var (exitCode, message) = Explain(error)
                ?? (ExitCode.Defect, $"choquet itself has failed; please report this: {Trace()}");
            if (message is not null)
            {
                terminal.Fail(message);
            }

            return exitCode;
        }
    }

    private static int Dispatch(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        ToolCommand[] commands =
        [
            new TrainCommand(),
            new PredictCommand(),
            new EvaluateCommand(),
            new ExplainCommand(),
            new OutliersCommand(),
            new UpdateCommand(),
            new ExportCommand(),
            new CompareCommand(),
            new ExperimentCommand(),
        ];
        var version = new VersionOption();
        var root = new Command("choquet", "Nearest-neighbour models that weigh sets of features with a Choquet integral.")
        {
            new HelpOption { Action = new HelpWithExamples(commands) },
            version,
        };
        Array.ForEach(commands, root.Add);

        // A file or a column may start with @, which would otherwise name a file of more arguments.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, configuration);
        bool asksVersion = parsed.GetResult(version) is { Implicit: false } && parsed.Errors.Count == 0;
        if (parsed.Action is HelpWithExamples || asksVersion)
        {
            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Output });
        }

        UsageErrors.ThrowIfAny(parsed);
        ((ToolCommand)parsed.CommandResult.Command).Run(parsed, terminal, cancellation);
        return ExitCode.Success;
    }

    // ML.NET and parallel loops wrap what is thrown inside them.
    private static (int ExitCode, string? Message)? Explain(Exception error) =>
        error switch
        {
            BadUsageException => (ExitCode.BadUsage, error.Message),
            BadDataException => (ExitCode.BadData, error.Message),
            TableException table => (ExitCode.BadData, FlagAdvice.ToFailure(table).Message),
            // Whoever read standard output has stopped, as head does.
            IOException { HResult: OutputFile.BrokenPipe } => (ExitCode.Success, null),
            OperationCanceledException => (ExitCode.Interrupted, InterruptedMessage),
            { InnerException: { } inner } when Explain(inner) is { } explained => explained,

            // A step of a program's own pipeline could not read a cell.
            FormatException => (ExitCode.BadData, error.Message),
            IOException or UnauthorizedAccessException => (ExitCode.BadData, error.Message),
            OutOfMemoryException => (
                ExitCode.BadData,
                "there is not enough memory. Use fewer rows or columns, or leave out --exact."
            ),
            DllNotFoundException => (ExitCode.BadData, "images cannot be drawn on this platform. Leave out --png."),
            _ => null,
        };
}

internal static class ExitCode
{
    public const int Success = 0;
    public const int BadData = 1;
    public const int BadUsage = 2;
    public const int Defect = 70;
    public const int Interrupted = 130;
}

/// <summary>Picks the most useful thing to say about a command line that did not parse.</summary>
internal static class UsageErrors
{
    public static void ThrowIfAny(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string help = $"Run 'choquet {(command is ToolCommand ? command.Name + " " : "")}--help' for examples.";

        // The parser takes a mistyped option for a file name wherever one may stand.
        var arguments = parsed.CommandResult.Children.OfType<ArgumentResult>();
        var words = arguments.SelectMany(argument => argument.Tokens).Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        string? unknown = words.FirstOrDefault(word => word is ['-', _, ..] && !Path.Exists(word));
        if (unknown is not null)
        {
            string suggestion = Suggest(unknown, command.Options);
            throw new BadUsageException($"there is no option {Phrase.Quote(unknown)} here.{suggestion} {help}");
        }

        if (command is not ToolCommand)
        {
            string word = parsed.UnmatchedTokens is [var first, ..] ? first : "";
            string names = Phrase.QuoteAll(command.Subcommands.Select(each => each.Name));
            throw new BadUsageException($"expected one of the commands {names}.{Suggest(word, command.Subcommands)} {help}");
        }

        if (parsed.Errors is [var error, ..])
        {
            string problem = error.SymbolResult is ArgumentResult { Tokens.Count: 0, Parent: CommandResult } absent
                ? $"{absent.Argument.Name} is missing: {absent.Argument.Description}"
                : error.Message;
            throw new BadUsageException($"{problem} {help}");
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

/// <summary>The usual help, followed by a command's examples, or by the first example of each command.</summary>
internal sealed class HelpWithExamples(IEnumerable<ToolCommand> commands) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int exitCode = new HelpAction().Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        var examples = (parseResult.CommandResult.Command as ToolCommand)?.Examples
            ?? commands.Select(command => command.Examples[0]);
        foreach (string example in examples)
        {
            output.WriteLine($"  choquet {example}");
        }

        return exitCode;
    }
}

/// <summary>Turns Ctrl+C into cancellation, and ends the process tidily if the work does not notice in time.</summary>
internal sealed class Interruption : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;
    private readonly Terminal _terminal;

    public Interruption(Terminal terminal)
    {
        _terminal = terminal;
        _registrations = Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP], signal =>
            PosixSignalRegistration.Create(signal, Interrupt)
        );
    }

    public CancellationToken Token => _source.Token;

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void Interrupt(PosixSignalContext context)
    {
        context.Cancel = true;
        new Thread(EndAfterPatience) { IsBackground = true }.Start();
        _source.Cancel();
    }

    // A read from a silent pipe, or ML.NET's own code, cannot be cancelled.
    private void EndAfterPatience()
    {
        Thread.Sleep(Patience);
        OutputFile.DiscardDrafts();
        _terminal.Restore();
        _terminal.Fail(Tool.InterruptedMessage);
        Environment.Exit(ExitCode.Interrupted);
    }
}
