using System.Text.RegularExpressions;
using ChoquetML.Cli.Tests.Experiments;

namespace ChoquetML.Cli.Tests.Commands;

/// <summary>What <c>evaluate</c> shows beside its main figures.</summary>
public class EvaluationReportTests : ToolTest
{
    private const string ThreeToOne = "x,class\n0,a\n1,a\n3,a\n10,b\n";

    [Fact]
    public void TheBaselineKnowsOnlyTheTrainingShares()
    {
        var baseline = RunJson(Tested(ThreeToOne, "x,class\n2,a\n8,b\n9,b\n"))["baseline"]!;
        Assert.Equal("balancedAccuracy,accuracy,auc,averagePrecision,logLoss,probabilityLogLoss", Keys(baseline));
        double logLoss = -(Math.Log(0.75) + (2 * Math.Log(0.25))) / 3;
        Assert.Equal([0.5, 1 / 3.0, 0.5, 2 / 3.0, logLoss, logLoss], Numbers(baseline), AreClose);
    }

    [Fact]
    public void TheBaselinesMeanLeavesOutTheTestFold()
    {
        // Each row is answered by the mean of the other two: 6, 4.5 and 1.5.
        var result = RunJson("evaluate", Write("data.csv", "x,y\n5,0\n1,3\n2,9\n"), "--folds", "3", "--task", "regression");
        double squares = (6 * 6) + (1.5 * 1.5) + (7.5 * 7.5);
        Assert.Equal("rSquared,rootMeanSquaredError,meanAbsoluteError", Keys(result["baseline"]));
        Assert.Equal([1 - (squares / 42), Math.Sqrt(squares / 3), 5], Numbers(result["baseline"]), AreClose);
    }

    [Fact]
    public void AucCountsThePairsOfWhatPredictGives()
    {
        var random = new Random(3);
        string Draw() =>
            "x,class\n" + Files.Lines(120, i => $"{random.NextDouble() + (i % 3 == 0 ? 0.4 : 0)},{(i % 3 == 0 ? "yes" : "no")}");
        string training = Draw();
        double auc = (double)RunJson(Tested(training, Draw(), neighbors: 5))["auc"]!;
        var predictions = RunJson("predict", Train(training, Paper), PathOf("test.csv"))["predictions"]!.AsArray();
        var scores = predictions.Index().ToLookup(each => each.Index % 3 == 0, each => (float)each.Item!["scores"]!["yes"]!);
        Assert.Equal(CurveTests.CountPairs([.. scores[true]], [.. scores[false]]), auc, 1e-12);
    }

    [Fact]
    public void AucNeedsTwoClasses()
    {
        Assert.DoesNotContain("auc", Keys(RunJson("evaluate", Iris)), StringComparison.Ordinal);
        var result = RunJson([.. Tested(ThreeToOne, "x,class\n8,b\n9,b\n"), "--html", PathOf("page.html")]);
        Assert.Null(result["auc"]);
        Assert.Null(result["baseline"]!["auc"]);
    }

    [Fact]
    public void TheMatrixHasEveryTestRow()
    {
        string[] command = Tested(ThreeToOne, "x,class\n2,a\n4,a\n9,a\n8,b\n?,b\n2,new\n");
        var result = RunJson(command);
        Assert.Equal(
            """{"a":{"a":2,"b":1,"new":0},"b":{"a":0,"b":1,"new":0},"new":{"a":1,"b":0,"new":0}}""",
            result["confusionMatrix"]!.ToJsonString()
        );
        Assert.Equal(2 / 3.0, (double)result["precision"]!["a"]!, 1e-12);
        Assert.Null(result["precision"]!["new"]);
        Regex
            .Replace(Succeed(command), " +", " ")
            .AssertMentions("\n a b new (no prediction)\n a 2 1 0 0\n b 0 1 0 1\n new 1 0 0 0\n");
    }

    [Fact]
    public void RepeatsAreSummed() =>
        Assert.All(RunJson("evaluate", Iris, "--repeats", "3")["confusionMatrix"]!.AsObject(), row =>
            Assert.Equal(150, Numbers(row.Value).Sum())
        );

    [Fact]
    public void ManyClassesGiveOnlyTheCellsWithRows()
    {
        string training = "x,class\n" + Files.Lines(300, i => $"{(i / 2 * 10) + (i % 2)},c{i / 2}");
        string[] command = Tested(training, "x,class\n" + Files.Lines(150, i => $"{(i == 7 ? 92 : (i * 10) + 2)},c{i}"));
        Assert.Equal("""{"c9":1}""", RunJson(command)["confusionMatrix"]!["c7"]!.ToJsonString());
        Assert.Matches(
            @"actual +predicted +rows +share of the class\n +c7 +c9 +1 +100%\n\n",
            Succeed([.. command, "--html", PathOf("page.html")])
        );
        File.ReadAllText(PathOf("page.html")).AssertMentions("26 commonest of 150 classes", "Commonest mistakes");
    }

    [Fact]
    public void ClassNamesStayTextOnThePageAndTheTerminal()
    {
        string data = Write(
            "data.csv",
            "x,class\n" + Files.Lines(40, i => $"{i % 13},{(i % 2 == 0 ? "<script>" : "\u001B[2J")}")
        );
        Assert.DoesNotContain('\u001B', Succeed("evaluate", data, "--html", PathOf("page.html")));
        string page = File.ReadAllText(PathOf("page.html"));
        page.AssertMentions("&lt;script&gt;", @"\u001B[2J", "Confusion matrix", "ROC curve", "Calibration");
        Assert.DoesNotContain("<script", page, StringComparison.Ordinal);
        Assert.Equal(2, Regex.Count(page, "<svg "));
    }

    [Theory]
    [InlineData("1,5\n9,5\n", "2,5\n")]
    [InlineData("1,-3e38\n9,3e38\n", "2,3e38\n8,1\n")]
    [InlineData("1,1e-30\n9,2e-30\n", "2,1e-30\n8,3e-30\n")]
    public void NumbersOfAnySizeAreCharted(string training, string test)
    {
        Succeed([.. Tested("x,y\n" + training, "x,y\n" + test), "--task", "regression", "--html", PathOf("page.html")]);
        File.ReadAllText(PathOf("page.html")).AssertMentions("Predicted against actual", "<svg ", "Largest errors");
    }

    [Fact]
    public void ThePageNeverReplacesTheTestFile() =>
        Fail(2, [.. Tested(ThreeToOne, ThreeToOne), "--html", PathOf("test.csv")]).AssertMentions("--html", "reads");

    [Fact]
    public void RepeatedRowsAreWarnedOf()
    {
        string rows = Files.Lines(40, i => $"{i * 7 % 40}.5,{"rgb"[i % 3]},{i % 2}");
        Assert.DoesNotContain(
            "flatter",
            Run("evaluate", Write("once.csv", "x,c,class\n" + rows)).Errors,
            StringComparison.Ordinal
        );
        Run("evaluate", Write("twice.csv", "x,c,class\n" + rows + rows))
            .Errors.AssertMentions("of 80 rows", "flatter", "--group");
    }

    [Fact]
    public void TestRowsThatWereTrainedOnAreCountedWhateverTheirCodes() =>
        Run(Tested("x,c,class\n0,b,p\n?,g,q\n2,r,q\n1,r,p\n", "x,c,class\n2,r,p\n3,r,q\n" + Files.Lines(3, _ => $"?,g,q\n2,r,q")))
            .Errors.AssertMentions("6 of 8 rows (75%) repeat a row of train.csv");

    private static bool AreClose(double expected, double actual) => Math.Abs(expected - actual) < 1e-9;

    private string[] Tested(string training, string test, int neighbors = 1) =>
        ["evaluate", Write("train.csv", training), "--test", Write("test.csv", test), "-k", $"{neighbors}"];
}
