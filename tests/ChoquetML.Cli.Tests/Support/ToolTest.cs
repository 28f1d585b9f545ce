using System.Text.Json.Nodes;
using ChoquetML.Cli.Commands;
using ChoquetML.Cli.Reports;

namespace ChoquetML.Cli.Tests;

/// <summary>A base for tests that run whole command lines.</summary>
public abstract class ToolTest : Scratch
{
    protected static string Iris { get; } = ReferenceData.Example("iris.csv");

    protected static (int ExitCode, string Output, string Errors) Run(params string[] args) => Run(CancellationToken.None, args);

    protected static (int ExitCode, string Output, string Errors) Run(CancellationToken cancellation, params string[] args)
    {
        var (output, errors) = (new StringWriter(), new StringWriter());
        int exitCode = Tool.Run(args, new Terminal(output, errors), cancellation);
        return (exitCode, output.ToString().ReplaceLineEndings("\n"), errors.ToString());
    }

    protected static string Succeed(params string[] args)
    {
        var (exitCode, output, errors) = Run(args);
        Assert.True(exitCode == 0, errors);
        return output;
    }

    protected static JsonNode RunJson(params string[] args) => JsonNode.Parse(Succeed([.. args, "--format", "json"]))!;

    /// <summary>Runs a command that must fail with nothing on standard output, and gives its message.</summary>
    protected static string Fail(int expectedExitCode, params string[] args)
    {
        var (exitCode, output, errors) = Run(args);
        Assert.True((expectedExitCode, "") == (exitCode, output), $"Exit code {exitCode}: {errors}{output}");
        return errors;
    }

    protected static string Keys(JsonNode? map) => string.Join(',', map!.AsObject().Select(member => member.Key));

    protected static double[] Numbers(JsonNode? map) => [.. map!.AsObject().Select(member => (double)member.Value!)];

    protected static string Each(JsonNode? list, string member) =>
        string.Join(',', list!.AsArray().Select(item => item![member]?.ToString() ?? "null"));

    /// <summary>Trains on a text, and gives the model's path.</summary>
    protected string Train(string text, params string[] options)
    {
        Succeed(["train", Write("train.csv", text), "--model", PathOf("model.zip"), .. options]);
        return PathOf("model.zip");
    }
}
