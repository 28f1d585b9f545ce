using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Tests;

public class UpdateTests : ToolTest
{
    private const string Pets =
        "weight,coat,kind\n4 kg,short,cat\n5 kg,long,cat\n3 kg,long,cat\n20 kg,short,dog\n30 kg,long,dog\n25 kg,long,dog";

    [Fact]
    public void RowsAndClassesAreAddedInPlaceAndRowsRemoved()
    {
        string model = Train(Pets, "-k", "1");
        string queries = Write("new.csv", "coat,weight\nshort,390 kg\nshort,4.1 kg");

        var result = RunJson(
            "update",
            model,
            Write("more.csv", "kind,weight,coat\n,1 kg,long\nhorse,400 kg,short"),
            "--remove",
            "1-2",
            "--model",
            model
        );
        var predictions = RunJson("predict", model, queries, "--neighbors")["predictions"]!;

        Assert.Equal(
            (5, 1, 2, 8),
            ((int)result["rows"]!, (int)result["added"]!, (int)result["removed"]!, (int)result["firstAddedRow"]!)
        );
        Assert.Equal("""["horse"]""", result["newClasses"]!.ToJsonString());
        Assert.Equal("horse", (string)predictions[0]!["label"]!);
        Assert.Equal("8", Each(predictions[0]!["neighbors"], "row"));
        Assert.Matches("^[3-6]$", Each(predictions[1]!["neighbors"], "row"));
    }

    [Fact]
    public void AZipOfTheFirstReleaseIsUpdated()
    {
        string folder = Path.Combine(ReferenceData.RepositoryRoot, "tests", "ChoquetML.Cli.Tests", "Fixtures", "release-1");
        int before = (int)
            RunJson("update", Path.Combine(folder, "mixed.zip"), "--remove", "1", "--model", PathOf("less.zip"))["rows"]!;

        var result = RunJson("update", PathOf("less.zip"), Path.Combine(folder, "mixed.csv"), "--model", PathOf("more.zip"));

        Assert.Equal((2 * before) + 1, (int)result["rows"]!);
    }

    [Fact]
    public void AProgramsBinaryModelNeedsItsLabelNamed()
    {
        var ml = new MLContext();
        var data = ml.Data.LoadFromTextFile(
            Write("rows.csv", "1,true,2\n2,true,2\n8,false,2"),
            [new("x", DataKind.Single, 0), new("Label", DataKind.Boolean, 1), new("w", DataKind.Single, 2)],
            ','
        );
        var trainer = ml.BinaryClassification.Trainers.ChoquetKnn(exampleWeightColumnName: "w", numberOfNeighbors: 1);
        ml.Model.Save(ml.Transforms.Concatenate("Features", "x").Append(trainer).Fit(data), data.Schema, PathOf("own.zip"));
        string[] update = ["update", PathOf("own.zip"), Write("more.csv", "x,ok\n20,1"), "--model", PathOf("new.zip")];

        Assert.Contains("--label", Fail(2, update));
        Succeed([.. update, "--label", "ok"]);

        Assert.Equal("True", Each(RunJson("predict", PathOf("new.zip"), Write("q.csv", "x\n19"))["predictions"], "label"));
    }

    [Theory]
    [InlineData(2, "nothing to change")]
    [InlineData(2, "as in 3,7-9", "--remove", "x")]
    [InlineData(2, "as in 3,7-9", "--remove", "0")]
    [InlineData(2, "as in 3,7-9", "--remove", "5-2")]
    [InlineData(1, "no training row 7", "--remove", "7")]
    [InlineData(1, "Keep at least one", "--remove", "1-2000000000")]
    public void ABadRequestChangesNothing(int exitCode, string message, params string[] options)
    {
        string model = Train(Pets);
        byte[] before = File.ReadAllBytes(model);

        Assert.Contains(message, Fail(exitCode, ["update", model, "--model", model, .. options]));
        Assert.Equal(before, File.ReadAllBytes(model));
    }

    [Fact]
    public void RowsWithoutLabelsAreRefused() =>
        Assert.Contains(
            "lacks the label column 'kind'",
            Fail(1, "update", Train(Pets), Write("more.csv", "weight,coat\n4 kg,long"), "--model", PathOf("new.zip"))
        );
}
