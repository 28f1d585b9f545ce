using System.Text.Json.Nodes;
using ChoquetML.Cli.Commands;
using ChoquetML.Cli.Reports;

namespace ChoquetML.Cli.Tests;

/// <summary>A base for tests that run whole command lines.</summary>
public abstract class ToolTest : Scratch
{
    /// <summary>Picks the paper's trainer, which is also the quicker on a small table.</summary>
    protected const string Paper = "--distance=choquet";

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

    /// <summary>One loan in sixteen is bad. The risk rises with the debt, but never above a quarter.</summary>
    protected static string Loans(int seed, string[]? others = null, bool isShuffled = false)
    {
        var random = new Random(seed);
        string[] rest = others ?? ["good"];
        FormattableString Line(double debt, double age, double risk) =>
            $"{debt:F5},{age:F5},{(random.NextDouble() < Math.Pow(risk, 3) / 4 ? "bad" : rest[(int)(age * rest.Length)])}";
        FormattableString Draw(double debt) => Line(debt, random.NextDouble(), isShuffled ? random.NextDouble() : debt);
        return "debt,age,loan\n" + Files.Lines(1200, _ => Draw(random.NextDouble()));
    }

    /// <summary>Trains on a text, and gives the model's path.</summary>
    protected string Train(string text, params string[] options)
    {
        Succeed(["train", Write("train.csv", text), "--model", PathOf("model.zip"), .. options]);
        return PathOf("model.zip");
    }
}
