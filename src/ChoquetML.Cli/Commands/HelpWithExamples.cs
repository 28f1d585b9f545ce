using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace ChoquetML.Cli.Commands;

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
