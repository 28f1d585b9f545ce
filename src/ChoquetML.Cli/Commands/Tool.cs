using System.CommandLine;
using System.CommandLine.Help;
using ChoquetML.Cli.Input;
using ChoquetML.Cli.Reports;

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
            var (exitCode, message) = Explain(error)
                ?? (
                    ExitCode.Defect,
                    $"choquet itself has failed; please report this: {error.GetBaseException().ToString().ReplaceLineEndings(" ")}"
                );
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
        var parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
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
            OutputClosedException => (ExitCode.Success, null),
            OperationCanceledException => (ExitCode.Interrupted, InterruptedMessage),
            { InnerException: { } inner } when Explain(inner) is { } explained => explained,

            IOException or UnauthorizedAccessException => (ExitCode.BadData, error.Message),
            OutOfMemoryException => (
                ExitCode.BadData,
                "there is not enough memory. Use fewer rows or columns, or leave out --exact."
            ),
            DllNotFoundException => (ExitCode.BadData, "figures cannot be drawn on this platform. Leave out --html."),
            _ => null,
        };
}
