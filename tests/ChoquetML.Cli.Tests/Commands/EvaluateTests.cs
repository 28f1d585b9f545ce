using ChoquetML.Cli.Experiments;
using ChoquetML.Cli.Input;

namespace ChoquetML.Cli.Tests.Commands;

public class EvaluateTests : ToolTest
{
    [Fact]
    public void JsonHasThePromisedMembers()
    {
        var result = RunJson("evaluate", Iris);
        Assert.Equal((150, 4, true), ((int)result["rows"]!, (int)result["features"]!, (bool)result["exact"]!));
        Assert.Equal([50, 50, 50], Numbers(result["classes"]));

        // The paper reports 0.947.
        Assert.InRange((double)result["balancedAccuracy"]!, 0.92, 0.98);
        Assert.All(["accuracy", "logLoss", "fitSeconds", "predictSeconds"], member => Assert.True((double)result[member]! > 0));
    }

    [Fact]
    public void UnseenClassesAndEmptyRowsCountAsErrors()
    {
        string training = Write("train.csv", "x,class\n0,a\n10,b\n"),
            test = Write("test.csv", "class,x\na,1\na,2\na,9\nb,8\nb,?\nnew,1\n");
        var result = RunJson("evaluate", training, "--test", test, "-k", "1");
        Assert.Equal(3 / 6.0, (double)result["accuracy"]!, 1e-12);
        Assert.Equal(((2 / 3.0) + 0.5 + 0) / 3, (double)result["balancedAccuracy"]!, 1e-12);

        // One vote and half a vote of smoothing give 5/6 and 1/6; no score at all is taken as 1e-15.
        Assert.Equal(
            -((3 * Math.Log(5 / 6.0)) + Math.Log(1 / 6.0) + (2 * Math.Log(1e-15))) / 6,
            (double)result["logLoss"]!,
            1e-5
        );
    }

    [Fact]
    public void AClassOfOneRowIsAnErrorInItsFold()
    {
        var result = RunJson(
            "evaluate",
            Write("data.csv", "x,class\n" + Files.Lines(20, i => $"{(i % 2 * 100) + i},{"ab"[i % 2]}") + "500,lone\n"),
            "-k",
            "1"
        );
        Assert.Equal([1, 1, 0], Numbers(result["recall"]));
        Assert.Equal(20 / 21.0, (double)result["accuracy"]!, 1e-12);
    }

    [Fact]
    public void RegressionErrorsAreAsDefined()
    {
        var result = RunJson(
            "evaluate",
            Write("train.csv", "x,y\n0,1\n10,5\n"),
            "--test",
            Write("test.csv", "x,y\n1,2\n9,8\n"),
            "-k",
            "1",
            "--task",
            "regression"
        );
        Assert.Equal(Math.Sqrt((1 + 9) / 2.0), (double)result["rootMeanSquaredError"]!, 1e-9);
        Assert.Equal(1 - (10 / 18.0), (double)result["rSquared"]!, 1e-9);
    }

    [Fact]
    public void LabelsUnrelatedToTheFeaturesScoreAtChance()
    {
        // A test row that leaked into training would be its own nearest neighbour, and score 1.
        var random = new Random(5);
        string data = Write(
            "noise.csv",
            "x,y,class\n" + Files.Lines(400, i => $"{random.NextDouble()},{random.NextDouble()},{i % 2}")
        );
        Assert.InRange((double)RunJson("evaluate", data, "-k", "1")["accuracy"]!, 0.4, 0.6);
    }

    [Fact]
    public void FoldsAreStratifiedAndTestEachRowOnce()
    {
        var (table, _) = Files.Load("x,class\n" + Files.Lines(51, i => $"{i % 7},{(i == 50 ? "" : i < 10 ? "rare" : "common")}"));
        var splits = new CrossValidation(5, 1, 0).Splits(table, 0).ToList();
        Assert.Equal(Enumerable.Range(0, 50), splits.SelectMany(split => split.TestRows).Order());
        Assert.All(splits, split =>
        {
            Assert.Equal(2, split.TestRows.Count(row => ((CategoryLabels)table.Label!)[row] == "rare"));
            Assert.Equal(Enumerable.Range(0, 50).Except(split.TestRows), split.TrainingRows);
        });
    }

    // What release 1 printed.
    [Theory]
    [InlineData("glass.csv", "logLoss", 0.849243)]
    [InlineData("diabetes.csv", "rSquared", 0.388802)]
    public void ASeedKeepsItsFoldsAcrossReleases(string file, string member, double expected)
    {
        var result = RunJson("evaluate", ReferenceData.Example(file), "--distance", "manhattan", "--seed", "3", "--repeats", "2");
        Assert.Equal(expected, (double)result[member]!, 1e-5);
    }

    [Fact]
    public void ACategoryWithOneValueInOneRowSurvivesItsFold() =>
        Assert.Equal(
            2,
            (int)
                RunJson(
                    "evaluate",
                    Write("data.csv", "x,note,class\n" + Files.Lines(20, i => $"{i % 7},{(i == 3 ? "seen" : "")},{i % 2}"))
                )["features"]!
        );

    [Fact]
    public void TheSeedMattersAndThreadsDoNot()
    {
        double LogLoss(params string[] options) => (double)RunJson(["evaluate", Iris, .. options])["logLoss"]!;
        Assert.Equal(LogLoss("--threads", "1"), LogLoss("--threads", "3"));
        Assert.NotEqual(LogLoss(), LogLoss("--seed", "1"));
    }

    [Theory]
    [InlineData("--alpha", "0")]
    [InlineData("--measure", "margin")]
    [InlineData("--scaling", "none")]
    [InlineData("--votes", "distance")]
    [InlineData("--distance", "mah")]
    [InlineData("-k", "9")]
    [InlineData("--auto")]
    public void ModelOptionsReachTheTrainer(params string[] options)
    {
        string glass = ReferenceData.Example("glass.csv");
        Assert.NotEqual(
            (double)RunJson("evaluate", glass, "--folds", "2", Paper)["logLoss"]!,
            (double)RunJson(["evaluate", glass, "--folds", "2", .. options])["logLoss"]!
        );
    }

    [Fact]
    public void AutoReportsWhatItChose()
    {
        var choices = RunJson("train", Iris, "--model", PathOf("auto.zip"))["choices"]!.AsArray();
        Assert.NotEmpty(choices);
        Succeed("explain", PathOf("auto.zip")).AssertMentions([.. choices.Select(choice => (string)choice!)]);
    }

    [Fact]
    public void ApproximationsAreReportedAndExactForbidsThem()
    {
        var random = new Random(6);
        string data = Write(
            "wide.csv",
            Files.Lines(2000, i => $"{string.Join(',', Enumerable.Range(0, 60).Select(_ => random.Next(100)))},{i % 2}")
        );
        var (_, output, errors) = Run("train", data, "--model", PathOf("wide.zip"), Paper, "--format", "json");
        output.AssertMentions("\"exact\": false");
        errors.AssertMentions("note: Approximation");
        Run("predict", PathOf("wide.zip"), Write("one.csv", File.ReadLines(data).First()))
            .Errors.AssertMentions("note: Approximation");
        Assert.True((bool)RunJson("train", data, "--model", PathOf("wide.zip"), Paper, "--exact")["exact"]!);
    }
}
