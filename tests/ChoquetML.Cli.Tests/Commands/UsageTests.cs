namespace ChoquetML.Cli.Tests.Commands;

public class UsageTests : ToolTest
{
    [Theory]
    [InlineData("train")]
    [InlineData("outliers")]
    [InlineData("predict")]
    [InlineData("evaluate")]
    [InlineData("explain")]
    [InlineData("update")]
    [InlineData("export")]
    [InlineData("compare")]
    [InlineData("experiment")]
    public void EveryCommandHasHelpWithExamplesAndIsInTheManual(string command)
    {
        string help = Succeed(command, "--help");
        help.AssertMentions("Examples:", $"choquet {command} ");
        Succeed().AssertMentions($"choquet {command} ");

        string manual = string.Concat(
            Directory.GetFiles(Path.Combine(ReferenceData.RepositoryRoot, "docs"), "*.md").Select(File.ReadAllText)
        );
        manual.AssertMentions([.. System.Text.RegularExpressions.Regex.Matches(help, "--[a-z-]+").Select(flag => flag.Value)]);
    }

    [Theory]
    [InlineData("trian", "'train'")]
    [InlineData("--bogus", "--bogus")]
    [InlineData("evaluate", "DATA is missing")]
    [InlineData("train DATA", "--model")]
    [InlineData("evaluate DATA --fold 3", "Did you mean '--folds'")]
    [InlineData("compare DATA --repeat 3", "Did you mean '--repeats'")]
    [InlineData("evaluate DATA -k 0", "-k takes")]
    [InlineData("evaluate DATA -k", "-k")]
    [InlineData("evaluate DATA --alpha 1.5", "--alpha takes")]
    [InlineData("evaluate DATA --alpha NaN", "--alpha takes")]
    [InlineData("evaluate DATA --folds 1", "--folds takes")]
    [InlineData("evaluate DATA --format xml", "text, json")]
    [InlineData("evaluate DATA --distance euclid", "manhattan")]
    [InlineData("evaluate DATA --encoding klingon", "--encoding takes")]
    [InlineData("evaluate DATA --label colour", "no column 'colour'")]
    [InlineData("evaluate DATA --auto -k 3", "-k has no effect")]
    [InlineData("evaluate DATA --auto --distance mi", "--distance has no effect")]
    [InlineData("evaluate DATA --distance mi --alpha 1", "--alpha has no effect")]
    [InlineData("evaluate DATA -k 3 --objective accuracy", "--objective has no effect")]
    [InlineData("evaluate DATA --label 1 --objective accuracy", "is for classes")]
    [InlineData("evaluate DATA --test DATA --folds 3", "--folds has no effect")]
    [InlineData("compare DATA --distances manhattan,nope", "--distances takes")]
    [InlineData("train DATA --model DATA", "which this command reads")]
    [InlineData("explain model.zip --row 1", "go together")]
    [InlineData("explain model.zip DATA", "go together")]
    [InlineData("experiment triplicates", "duplicates or correlated")]
    public void BadUsageExitsWith2(string line, string fact)
    {
        string data = Write("iris.csv", File.ReadAllText(Iris));
        Fail(2, [.. line.Split(' ').Select(word => word == "DATA" ? data : word)]).AssertMentions(fact);
    }

    [Fact]
    public void BadDataExitsWith1()
    {
        Fail(1, "evaluate", PathOf("absent.csv")).AssertMentions("no file");
        Fail(1, "evaluate", Folder).AssertMentions("folder");
        Fail(1, "evaluate", Write("few.csv", "x,class\n1,a\n2,b\n")).AssertMentions("--folds 2");
        Fail(1, "predict", Iris, Iris).AssertMentions("not a model");
    }

    [Fact]
    public void ADamagedModelIsAClearError()
    {
        byte[] zip = File.ReadAllBytes(Train(File.ReadAllText(Iris)));
        File.WriteAllBytes(PathOf("cut.zip"), zip[..(zip.Length / 2)]);
        Fail(1, "explain", PathOf("cut.zip")).AssertMentions("cannot be loaded");
    }

    [Fact]
    public void AFailedOrInterruptedCommandLeavesTheOldFile()
    {
        string model = Write("model.zip", "old");
        Fail(1, "train", Write("bad.csv", "x,class\n1,a\ninf,b\n3,a\n"), "--model", model);
        Assert.Equal(130, Run(new CancellationToken(canceled: true), "train", Iris, "--model", model).ExitCode);
        Assert.Equal("old", File.ReadAllText(model));
        Assert.Equal(["bad.csv", "model.zip"], FileNames);
    }

    [Fact]
    public void NotesGoToStandardErrorUnlessQuiet()
    {
        var (_, output, errors) = Run("evaluate", Iris);
        errors.AssertMentions("note: iris.csv: commas", "150 rows");
        Assert.DoesNotContain("note:", output, StringComparison.Ordinal);
        Assert.Empty(Run("evaluate", Iris, "--quiet").Errors);
    }
}
