using System.Globalization;

namespace ChoquetML.Cli.Tests;

/// <summary><c>outliers</c>, and the other commands on an anomaly detector.</summary>
public class OutlierTests : ToolTest
{
    private const string Header = "person,age,status,weight\n";
    private const string Child = "<b>007,4,married,70.5\n";

    private static string People { get; } = Header + string.Concat(Ordinary(300));

    [Fact]
    public void TheOddestRowComesFirstWithItsReasonsIdAndKeptCells()
    {
        string page = PathOf("odd.html");
        var rows = RunJson(
            "outliers",
            Write("people.csv", People + Child),
            "--id",
            "person",
            "--keep",
            "weight,person",
            "--html",
            page
        )["rows"]!.AsArray();
        double[] scores = [.. rows.Select(row => (double)row!["score"]!)];
        var first = rows[0]!;

        Assert.Equal(301, rows.Count);
        Assert.Equal(scores.OrderDescending(), scores);
        Assert.Equal((301, "<b>007", "70.5"), ((int)first["row"]!, (string?)first["id"], (string?)first["kept"]!["weight"]));
        Assert.Equal(["age", "status"], Each(first["reasons"], "feature").Split(',').Order());
        Assert.DoesNotContain("301", Each(first["neighbors"], "row").Split(','));
        Assert.Contains("&lt;b&gt;007", File.ReadAllText(page));
        Assert.DoesNotContain("<b>007", File.ReadAllText(page));
        Assert.Contains("status is married (usual: single)", Succeed("outliers", PathOf("people.csv"), "--top", "1"));
    }

    [Fact]
    public void ASavedDetectorPredictsExplainsAndTakesRows()
    {
        string model = Train(People, "--task", "anomaly", "--id", "person");
        string queries = Write("new.csv", Header + "a,45,married,70\n" + Child + "c,45,widowed,70\n");
        var predictions = RunJson("predict", model, queries, "--neighbors")["predictions"]!;
        var explained = RunJson("explain", model, queries, "--row", "3");

        Assert.Equal("false,true,true", Each(predictions, "anomaly"));
        Assert.StartsWith("p", Each(predictions[0]!["neighbors"], "id"));
        Assert.Matches("^row,anomaly,score\n1,false,", Succeed("predict", model, queries));
        Assert.Equal((double)predictions[2]!["score"]!, (double)explained["score"]!);
        Assert.Equal("widowed", (string?)explained["reasons"]![0]!["value"]);
        Assert.Contains("anomaly detector", Succeed("explain", model));
        Assert.Equal(302, (int)RunJson("update", model, queries, "--remove-id", "p1", "--model", model)["rows"]!);
    }

    [Fact]
    public void ANewCategoryIsOddAndIsNotCalledMissing()
    {
        string blanks = string.Concat(Enumerable.Range(0, 30).Select(row => $"b{row},{30 + row},,{60 + (row % 20)}\n"));
        string model = Train(People + blanks, "--task", "anomaly", "--id", "person");

        var (_, output, errors) = Run("predict", model, Write("new.csv", Header + "a,45,,70\nb,45,widowed,70\n"));

        Assert.Matches("\n1,false,.*\n2,true,", output);
        Assert.Matches("'widowed'.*adds to its row's score", errors);
    }

    [Fact]
    public void OneColumnIsEnoughAndAColumnCalledLabelIsNoFeature()
    {
        string values = string.Concat(Enumerable.Range(0, 50).Select(row => $"{row * 7 % 23}.5,0\n"));
        var result = RunJson("outliers", Write("a.csv", $"x,Label\n{values}90.5,0\n3.5,1\n"), "--keep", "Label");
        Assert.Equal(("x", 51), ((string?)Assert.Single(result["featureNames"]!.AsArray()), (int)result["rows"]![0]!["row"]!));
        Assert.Equal(51, (int)RunJson("outliers", Write("b.csv", $"x\n{values.Replace(",0", "")}90.5\n"))["rows"]![0]!["row"]!);
    }

    [Fact]
    public void FlagsWithoutAnEffectAreRefused()
    {
        string model = Train(People, "--task", "anomaly");
        string[] train = ["train", PathOf("train.csv"), "--model", PathOf("other.zip")];

        Assert.Contains("--label", Fail(2, [.. train, "--task", "anomaly", "--label", "age"]));
        Assert.Contains("--auto", Fail(2, [.. train, "--task", "anomaly", "--auto"]));
        Assert.Contains("--task anomaly", Fail(2, [.. train, "--false-alarms", "0.1"]));
        Assert.Contains("--coverage", Fail(2, "predict", model, PathOf("train.csv"), "--coverage", "0.9"));
        Assert.Contains("explain --row", Fail(2, "predict", model, PathOf("train.csv"), "--why", "2"));
        Assert.Contains("ONNX", Fail(1, "export", model, "--output", PathOf("model.onnx")));
    }

    private static IEnumerable<string> Ordinary(int count)
    {
        var random = new Random(1);
        for (int row = 0; row < count; row++)
        {
            int age = random.Next(1, 80);
            string status = age >= 25 && random.Next(3) > 0 ? "married" : "single";
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"p{row},{age},{status},{60 + (20 * random.NextDouble()):F1}\n"
            );
        }
    }
}
