using System.IO.Compression;
using System.Runtime.Versioning;
using ChoquetML.Cli.Reports.Files;

namespace ChoquetML.Cli.Tests.Commands;

/// <summary>A saved model that is checked, updated, exported and served.</summary>
public class ProductionTests : ToolTest
{
    [Fact]
    public void NewLabelsAreScoredBesideWhatTheModelExpected()
    {
        string[] command = ["evaluate", Write("later.csv", Loans(seed: 2)), "--model", Train(Loans(seed: 1))];

        var result = RunJson(command);
        var (_, output, errors) = Run([.. command, "--html", PathOf("page.html")]);

        Assert.Equal((1200, 0), ((int)result["rows"]!, result["drift"]!.AsArray().Count));
        Assert.Equal((double)result["auc"]!, (double)result["expected"]!["auc"]!, 0.06);
        Assert.InRange((double)result["auc"]!, 0.75, 0.9);
        output.AssertMentions("expected of itself", "No column that matters has moved");
        Assert.DoesNotContain("worse", errors, StringComparison.Ordinal);
        File.ReadAllText(PathOf("page.html")).AssertMentions("expected of itself", "Drift");
    }

    [Fact]
    public void ShuffledLabelsAreAFallAndNoDrift()
    {
        string Rows(Func<int, int> label) =>
            "x,y\n" + Files.Lines(300, row => $"{row * 0.5},{(label(row) < 150 ? "low" : "high")}");
        string[] command = ["evaluate", Write("later.csv", Rows(row => row * 77 % 300)), "--model", Train(Rows(row => row))];

        Run(command).Errors.AssertMentions("accuracy has fallen");
        Assert.Empty(RunJson(command)["drift"]!.AsArray());
    }

    [Fact]
    public void DriftIsNamedWithoutLabelsAndByPredict()
    {
        string model = Train(Loans(seed: 1));
        string later = Write("later.csv", "debt,age\n" + Files.Lines(300, row => $"0,{row / 300.0}"));

        Assert.Equal("debt", Each(RunJson("evaluate", later, "--model", model)["drift"], "column"));
        Succeed("evaluate", later, "--model", model, "--html", PathOf("page.html")).AssertMentions("debt");
        Run("predict", model, later).Errors.AssertMentions("drifted", "'debt'");
        Fail(2, "evaluate", later, "--model", model, "--folds", "3").AssertMentions("--folds has no effect with --model");
    }

    [Fact]
    public void LabelsThatAreWrittenAnotherWayAreNotScoredAsMistakes()
    {
        string model = Train("x,label\n" + Files.Lines(40, row => $"{row},{(row < 20 ? "no" : "yes")}"), Paper);

        Fail(1, "evaluate", Write("later.csv", "x,label\n3,0\n35,1\n"), "--model", model).AssertMentions("'0'", "'yes'");
    }

    [Fact]
    public void AnUpdateWhileAnotherRunsFailsAndChangesNothing()
    {
        string model = Train(Loans(seed: 1), Paper);
        string[] command = ["update", model, "--remove", "1", "--model", model];
        using (OutputFile.Lock(model))
        {
            Fail(1, command).AssertMentions("another command");
        }

        Assert.Equal(1199, (int)RunJson(command)["rows"]!);
        Assert.Empty(Directory.GetFiles(Path.GetDirectoryName(model)!, ".*"));
    }

    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public void ANewZipIsNoMoreReadableThanTheOld()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        string model = Train(Loans(seed: 1), Paper);
        File.SetUnixFileMode(model, Private);

        Assert.All([PathOf("new.zip"), Write("open.zip", "old")], path =>
        {
            Succeed("update", model, "--remove", "1", "--model", path);
            Assert.Equal(Private, File.GetUnixFileMode(path));
        });
    }

    [Fact]
    public void TheGraphSaysHowToPrepareEachInputAndTheZipIsServed()
    {
        string model = Train(
            "price,country,y\n"
                + Files.Lines(400, row => $"${row % 17}.50,land {row % 40},{(row % 40 * 7 % 11) + (row % 17) + 0.5}")
        );
        Succeed("export", model, "--output", PathOf("model.onnx"));

        using var onnx = new OnnxRunner(File.ReadAllBytes(PathOf("model.onnx")), 1, name =>
            name == "price" ? new[] { 3.5f } : new[] { "land 3" }
        );

        onnx.Metadata["price"].AssertMentions("without its '$'");
        onnx.Metadata["country"].AssertMentions("text");
        Assert.Equal(13.5, onnx.Output<float>("Score")[0], 0.5);
        Assert.Equal(
            onnx.Output<float>("Score")[0],
            TablePredictor.Load(model).Predict(new { Price = "$3.50", Country = "land 3" }).Value,
            1e-3
        );
    }

    [ReferenceFact]
    public void TheCaseOfNewShopsIsLearned()
    {
        string model = Train(File.ReadAllText(ReferenceData.Case("update-train.csv")));

        string errors = Run("update", model, ReferenceData.Case("update-add.csv"), "--model", model).Errors;

        Assert.DoesNotContain("warning", errors, StringComparison.Ordinal);
        Assert.InRange(
            (double)RunJson("evaluate", ReferenceData.Case("update-test.csv"), "--model", model)["rootMeanSquaredError"]!,
            0.9,
            1.2
        );
    }

    [ReferenceFact]
    public void TheCaseOfARemovedPersonLeavesNoText()
    {
        string[] lines = File.ReadAllLines(ReferenceData.Case("remove-train.csv"));
        string model = Train(string.Join('\n', lines), "--id", "pid");
        string own = lines.First(line => line.StartsWith("P0016", StringComparison.Ordinal));
        string others = string.Join('\n', lines.Except([own]));
        string[] secrets =
        [
            .. own.Split(',', ' ').Where(word => word.Length > 4 && !others.Contains(word, StringComparison.Ordinal)),
        ];

        Succeed("update", model, "--remove-id", "P0016", "--model", model);

        using var zip = ZipFile.OpenRead(model);
        string text = string.Concat(zip.Entries.Select(entry => new StreamReader(entry.Open()).ReadToEnd()));
        Assert.True(secrets.Length > 2);
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, text, StringComparison.OrdinalIgnoreCase));
    }

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows has no file modes." : null;
    }
}
