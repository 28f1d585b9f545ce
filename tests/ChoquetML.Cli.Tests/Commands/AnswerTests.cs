using System.Globalization;
using System.Text.Json.Nodes;

namespace ChoquetML.Cli.Tests;

/// <summary>Why, how sure and how strange, through the tool.</summary>
public class AnswerTests : ToolTest
{
    private static readonly string Diabetes = ReferenceData.Example("diabetes.csv");

    [Theory]
    [InlineData(Paper)]
    [InlineData("--auto")]
    public void PushesSumToTheScoreAndATrainingRowIsSaidToBeOne(params string[] options)
    {
        string model = Train(File.ReadAllText(Iris), options);

        var why = RunJson("explain", model, Iris, "--row", "71");
        var without = why["withoutEqualRows"]!;

        Assert.All([why, without], each =>
            Assert.Equal(
                (double)each["scores"]![(string)each["label"]!]!,
                (double)each["baseScore"]! + Numbers(each["pushes"]).Sum(),
                1e-6
            )
        );
        Assert.StartsWith("petal_", Keys(why["pushes"]));
        Assert.Equal("[71]", why["equalRows"]!.ToJsonString());
        Assert.DoesNotContain("71", Each(without["neighbors"], "row").Split(','));
        Assert.Equal(options[0] == Paper ? "" : "effects,votes", Each(why["opinions"], "kind"));
        Assert.Equal(options[0] == Paper ? 0 : 12, why["effectCurves"]!.AsArray().Count);
        Assert.Contains("equals training row 71", Succeed("explain", model, Iris, "--row", "71"));
    }

    [Fact]
    public void ThePageLeadsWithASentenceAndKeepsMarkupAsText()
    {
        var lines = Enumerable
            .Range(0, 60)
            .Select(row => $"{row}.{row * 7 % 10},<u>{row % 3},{(row + (10 * (row % 3)) < 40 ? "<i>a" : "<i>b")}");
        string model = Train(string.Join('\n', ["<b>x,<s>kind,label", .. lines]), "--auto");

        Succeed("explain", model, Write("far.csv", "<b>x,<s>kind\n5000,<u>1"), "--row", "1", "--html", PathOf("why.html"));
        string page = File.ReadAllText(PathOf("why.html"));

        Assert.Contains("""<section><p class="lead">Row 1 of far.csv is predicted as &#39;&lt;i&gt;b&#39;""", page);
        Assert.Contains("What sets it apart: &lt;b&gt;x is 5000.", page);
        Assert.Contains("<polyline", page);
        Assert.DoesNotMatch("<(b>x|s>|u>|i>[ab])", page);
    }

    [Fact]
    public void PredictAddsIntervalsOrSetsAndNovelty()
    {
        string numbers = Train(File.ReadAllText(Diabetes));
        var first = RunJson("predict", numbers, Diabetes, "--coverage", "0.9")["predictions"]![0]!;
        Assert.Equal("row,label,lower,upper,novelty", Keys(first));
        Assert.InRange((double)first["label"]!, (double)first["lower"]! + 10, (double)first["upper"]! - 10);
        Assert.StartsWith(
            "row,label,lower,upper,novelty,neighbors,distances\n",
            Succeed("predict", numbers, Diabetes, "--coverage", "0.9", "--neighbors")
        );
        Assert.Equal("row,label", Keys(RunJson("predict", numbers, Diabetes)["predictions"]![0]));

        string classes = Train(File.ReadAllText(Iris), Paper);
        Assert.Equal(
            """["setosa"]""",
            RunJson("predict", classes, Iris, "--coverage", "0.9")["predictions"]![0]!["set"]!.ToJsonString()
        );
        Assert.Contains(",versicolor|virginica,", Succeed("predict", classes, Iris, "--coverage", "0.99", "--smaller-sets"));
        Assert.Contains("such as 0.9", Fail(2, "predict", classes, Iris, "--coverage", "90"));
    }

    [Fact]
    public void AnIntervalThatTheRowsCannotTellIsLeftEmpty()
    {
        string model = Train("x,y\n1,1.5\n2,2.5\n3,-3.5\n4,4.5\n5,5.5\n6,6.5", "--task", "regression");

        var (_, output, errors) = Run("predict", model, Write("new.csv", "x\n2.2"), "--coverage", "0.95", "--format", "json");

        Assert.Contains("\"lower\":null,\"upper\":null", output);
        Assert.Contains("too few rows", errors);
    }

    [Theory]
    [InlineData(Paper)]
    [InlineData("--auto")]
    public void PredictWarnsOfAChangeOfUnits(params string[] options)
    {
        string[] lines = File.ReadAllLines(Iris);
        string model = Train(string.Join('\n', lines.Where((_, line) => line % 2 == 0)), options);
        string[] others = [.. lines.Where((_, line) => line % 2 == 1)];
        static string InMillimetres(string line) =>
            string.Join(
                ',',
                line.Split(',')
                    .Select(
                        (cell, column) =>
                            column == 2
                                ? FormattableString.Invariant($"{10 * decimal.Parse(cell, CultureInfo.InvariantCulture)}")
                                : cell
                    )
            );

        Assert.DoesNotContain(
            "drifted",
            Run("predict", model, Write("same.csv", string.Join('\n', [lines[0], .. others]))).Errors
        );
        Assert.Contains(
            "drifted from the training rows in 'petal_length', and about",
            Run("predict", model, Write("mm.csv", string.Join('\n', [lines[0], .. others.Select(InMillimetres)]))).Errors
        );
    }

    [Fact]
    public void EvaluateReportsCoverageAndSize()
    {
        var ofNumbers = RunJson("evaluate", Diabetes, Paper, "--coverage", "0.8");
        var ofClasses = RunJson("evaluate", ReferenceData.Example("glass.csv"), Paper, "--coverage", "0.9");
        static double Of(JsonNode? result, string member) => (double)result![member]!;

        Assert.Equal(0.8, Of(ofNumbers, "coverage"), 0.05);
        Assert.Equal(0.8, Of(ofNumbers["baseline"], "coverage"), 0.03);
        Assert.InRange(Of(ofNumbers, "meanWidth"), 100, Of(ofNumbers["baseline"], "meanWidth"));
        Assert.Equal(0.9, Of(ofClasses, "coverage"), 0.05);
        Assert.InRange(Of(ofClasses, "meanSetSize"), 1, Of(ofClasses["baseline"], "meanSetSize"));
        Assert.Contains("coverage, 80% asked", Succeed("evaluate", Diabetes, Paper, "--coverage", "0.8"));
    }
}
