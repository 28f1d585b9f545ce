using System.Diagnostics;

namespace ChoquetML.Cli.Tests.Commands;

/// <summary>The tool among a shell's pipes, devices and redirections.</summary>
public class ShellTests : ToolTest
{
    private const string Predictions = "row,label\n1,1.5\n2,9.5\n";
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public ShellTests()
    {
        Train("x,y\n1,1.5\n9,9.5\n", "-k", "1", "--task", "regression");
        Write("new.csv", "x\n2\n8\n");
    }

    [LinuxTheory]
    [InlineData("mkfifo pipe; cat pipe & predict --output pipe; wait; test -p pipe")]
    [InlineData("mkfifo pipe; ln -s pipe link; cat pipe & predict --output link; wait; test -p pipe -a -L link")]
    [InlineData("predict --output >(cat)")]
    [InlineData("predict --output /dev/stdout")]
    [InlineData("ln -s /dev/stdout link; predict --output link > out; test -L link; cat out")]
    [InlineData("ln -s /dev/null link; predict --output link; test -c link; predict")]
    [InlineData("mkdir -p a/b; ln -s a/b b; ln -s ../out b/link; predict --output b/link; test -L b/link; cat a/out")]
    [InlineData("predict 2> /dev/full")]
    [InlineData("predict 2>&-")]
    [InlineData("predict --output out >&-; cat out")]
    [InlineData("train --model copy.zip | true; choquet predict copy.zip new.csv")]
    public async Task PredictionsArrive(string script) => Assert.Equal(Predictions, (await Shell(script)).Output);

    [LinuxTheory]
    [InlineData("{ echo before; predict --output /proc/self/fd/1; echo after; } > out")]
    [InlineData("{ echo before >&7; predict --output /dev/fd/7; echo after >&7; } 7> out")]
    [InlineData("echo before > out; predict --output /dev/stdout >> out; echo after >> out")]
    public async Task ASharedFileKeepsWhatOthersWrite(string script) =>
        Assert.Equal($"before\n{Predictions}after\n", (await Shell(script + "; cat out")).Output);

    [LinuxTheory]
    [InlineData("mkfifo pipe; cat pipe > copy.zip & train --model pipe > /dev/null; wait")]
    [InlineData("train --model - | cat > copy.zip")]
    public async Task AModelSurvivesAPipe(string script) =>
        Assert.Equal(Predictions, (await Shell(script + "; choquet predict copy.zip new.csv")).Output);

    [LinuxTheory]
    [InlineData("explain model.zip --html /dev/stdout", "model.zip")]
    [InlineData("evaluate train.csv --task regression --folds 2 --html -", "baseline")]
    public async Task APageOnStandardOutputStandsAlone(string command, string inPrintedResults)
    {
        var (output, errors) = await Shell($"choquet {command} -q");
        Assert.Matches(@"(?s)\A<!DOCTYPE html>.*</html>\n\z", output);
        errors.AssertMentions(inPrintedResults);
    }

    // The input never ends, so only stopping early ends this.
    [LinuxTheory]
    [InlineData("(echo x; yes 2 2> /dev/null || true) | choquet predict model.zip - -q | head -1", "row,label\n")]
    public async Task AClosedOutputStopsTheWorkQuietly(string script, string expected) =>
        Assert.Equal((expected, ""), await Shell(script));

    [LinuxTheory]
    [InlineData("predict > /dev/full", "No space left")]
    [InlineData("predict --output /dev/full", "No space left on device : '/dev/full'")]
    [InlineData("train --model /dev/full", "No space left on device : '/dev/full'")]
    [InlineData("choquet explain model.zip --html /dev/full", "No space left on device : '/dev/full'")]
    [InlineData("predict --output /dev/fd/999", "'/dev/fd/999' cannot be written")]
    [InlineData("ln -s loop loop; predict --output loop", "circle")]
    [InlineData("(echo x; yes 2) | choquet predict model.zip - --output >(head -1)", "stopped before the end")]
    public async Task AnOutputThatFailsIsNamed(string script, string message) =>
        (await Shell(script, exitCode: 1)).Errors.AssertMentions(message);

    [LinuxTheory]
    [InlineData("ln -s new.csv link; predict --output link")]
    [InlineData("ln -s . here; predict --output here/new.csv")]
    public async Task ALinkDoesNotHideThatAnInputWouldBeLost(string script) =>
        (await Shell(script, exitCode: 2)).Errors.AssertMentions("which this command reads");

    private async Task<(string Output, string Errors)> Shell(string script, int exitCode = 0)
    {
        const string Preamble = """
            set -e -o pipefail
            choquet() { "${DOTNET_HOST_PATH:-dotnet}" "$TOOL" "$@"; }
            predict() { choquet predict model.zip new.csv "$@"; }
            train() { choquet train train.csv -k 1 --task regression "$@"; }

            """;
        var start = new ProcessStartInfo("bash", ["-c", Preamble + script])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TOOL"] = Path.Combine(AppContext.BaseDirectory, "choquet.dll") },
        };
        using var process = Process.Start(start)!;
        try
        {
            string[] streams = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync())
                .WaitAsync(Patience);
            await process.WaitForExitAsync();
            Assert.True(process.ExitCode == exitCode, $"Exit code {process.ExitCode}: {streams[1]}");
            return (streams[0], streams[1]);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    private sealed class LinuxTheoryAttribute : TheoryAttribute
    {
        public LinuxTheoryAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs bash, /proc and /dev/full.";
    }
}
