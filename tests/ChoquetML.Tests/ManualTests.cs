using System.Text.RegularExpressions;

namespace ChoquetML.Tests;

/// <summary>The C# in the packages' READMEs and the library's pages is the code of these tests, so it compiles and runs.</summary>
public partial class ManualTests
{
    [Fact]
    public void ReadmePipeline()
    {
        // Tests run in their output folder.
        File.Copy(ReferenceData.Example("glass.csv"), "glass.csv", overwrite: true);

        var ml = new MLContext();
        var data = ml.Data.LoadFromTextFile(
            "glass.csv",
            [new("Features", DataKind.Single, 0, 8), new("Label", DataKind.String, 9)],
            separatorChar: ',',
            hasHeader: true
        );
        var split = ml.Data.TrainTestSplit(data, testFraction: 0.25, seed: 1);

        var pipeline = ml
            .Transforms.Conversion.MapValueToKey("Label")
            .Append(ml.MulticlassClassification.Trainers.ChoquetKnnAuto()) // or ChoquetKnn(), the paper's recipe
            .Append(ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"));
        var model = pipeline.Fit(split.TrainSet);
        var metrics = ml.MulticlassClassification.Evaluate(model.Transform(split.TestSet));
        ml.Model.Save(model, data.Schema, "glass.zip");

        var knn = model.GetChoquetKnnModel();
        var why = knn.ExplainPrediction([1.5165f, 14.4f, 0, 2, 73.2f, 0, 8.7f, 1.1f, 0]);
        Console.WriteLine($"{why.PredictedLabel}, mainly because {why.Pushes[0].Feature} is {why.Pushes[0].Value}");

        Assert.InRange(metrics.MicroAccuracy, 0.5, 1);
        Assert.Equal("headlamp", why.PredictedLabel);
    }

    [Fact]
    public void TrainerOptionsAndFolds()
    {
        var lab = new Lab();
        var (ml, (rows, labels)) = (lab.Context, Subject.All["choquet"].Data());
        var data = lab.View(rows, labels);

        var trainer = ml.MulticlassClassification.Trainers.ChoquetKnn(
            new ChoquetKnnTrainer.Options
            {
                NumberOfNeighbors = 7,
                Votes = VoteWeighting.InverseDistance,
                CategoricalFeatures = [CategoricalFeature.Slots(firstSlot: 3, name: "region")],
            }
        );
        var pipeline = ml.Transforms.Conversion.MapValueToKey("Label").Append(trainer);

        var folds = ml.MulticlassClassification.CrossValidateStratified(data, pipeline, numberOfFolds: 5);

        Assert.All(folds, fold => Assert.Equal(18, Lab.ScoresOf(fold.ScoredHoldOutSet).Length));
    }

    [Fact]
    public void FoldsInTime()
    {
        var lab = new Lab();
        var (ml, (rows, labels)) = (lab.Context, Subject.All["choquet"].Data());
        var days = lab.View(rows, labels, weights: [.. Enumerable.Range(0, rows.Length).Select(day => (double)day)]);
        var data = ml.Transforms.CopyColumns("Date", nameof(Example.Weight)).Fit(days).Transform(days);
        var pipeline = Subject.All["choquet"].Pipeline(lab);

        var inTime = ml.MulticlassClassification.CrossValidateInTime(data, pipeline, timeColumnName: "Date", gap: 7);

        Assert.All(inTime, fold => Assert.Equal(15, Lab.ScoresOf(fold.ScoredHoldOutSet).Length));
    }

    [Fact]
    public void TheThreshold()
    {
        var lab = new Lab();
        var ml = lab.Context;
        var (rows, labels) = Subject.All["binary"].Data();
        var toBoolean = ml.Transforms.Conversion.ConvertType("Label", outputKind: DataKind.Boolean).Fit(lab.View(rows));
        var data = toBoolean.Transform(lab.View(rows, labels));

        var model = ml.BinaryClassification.Trainers.ChoquetKnnAuto().Fit(data);
        var eager = model.WithThreshold(0.2f);
        var metrics = ml.BinaryClassification.Evaluate(eager.Transform(data));

        var loaded = Lab.Reload(toBoolean.Append(model));
        var changed = loaded.WithChoquetKnn(knn => knn.WithThreshold(0.2f));

        Assert.InRange(metrics.PositiveRecall, 0.9, 1);
        Assert.Equal(
            eager.Transform(data).GetColumn<float>("Score"),
            changed.Transform(lab.View(rows)).GetColumn<float>("Score")
        );
    }

    [Fact]
    public void IntervalsUpdatesAndExport()
    {
        var lab = new Lab();
        var (ml, (rows, labels)) = (lab.Context, Subject.All["regression"].Data());
        var (data, newRows) = (lab.View(rows[..60], labels[..60]), lab.View(rows[60..], labels[60..]));
        var model = ml.Regression.Trainers.ChoquetKnn().Fit(data);

        var cautious = model.WithChoquetKnn(knn => knn.WithCoverage(0.9).WithOutputNovelty());
        var scored = cautious.Transform(newRows);

        var updated = model.WithChoquetKnn(knn => knn.WithRows(model.Transform(newRows)).WithoutRows([17]));

        using var file = File.Create("model.onnx");
        ml.Model.ConvertToOnnx(model, data, file, "Score");

        Assert.Equal(["Score", "Lower", "Upper", "Novelty"], scored.Schema.TakeLast(4).Select(column => column.Name));
        Assert.Equal(89, updated.GetChoquetKnnModel().NumberOfTrainingRows);
        Assert.NotEqual(0, file.Length);
    }

    [Fact]
    public void TheDistanceOutsideKnn()
    {
        double[][] rows =
        [
            [0, 0.9, 0.9],
            [0.9, 0.95, 0.95],
            [0, 1, 0],
            [0.9, 0, 0],
        ];
        var gamma = FuzzyRough.Gamma(rows, classes: [1, 1, 0, 0]);
        var index = new NeighborIndex(rows, new ChoquetDistance(gamma, alpha: 0.5));

        double[,] matrix = index.PairwiseDistances(); // for clustering
        double outlierScore = index.SearchAround(2, k: 1)[0].Distance; // distance to the nearest other row

        Near.Equal([2.48, 0.96], [matrix[0, 2], outlierScore], 0.00501);
    }

    [Theory]
    [InlineData("docs/trainers.md")]
    [InlineData("docs/explanations.md")]
    [InlineData("docs/uncertainty.md")]
    [InlineData("docs/updating.md")]
    [InlineData("docs/onnx.md")]
    [InlineData("src/ChoquetML/README.md")]
    [InlineData("src/ChoquetML.Core/README.md")]
    public void EveryCodeBlockIsCompiledAbove(string page)
    {
        // The formatter wraps lines, and ends a wrapped list with a comma.
        static string Squeeze(string code) =>
            string.Concat(code.Where(character => !char.IsWhiteSpace(character))).Replace(",]", "]").Replace(",}", "}");
        string compiled = Squeeze(
            File.ReadAllText(Path.Combine(ReferenceData.RepositoryRoot, "tests", "ChoquetML.Tests", "ManualTests.cs"))
        );
        var blocks = CodeBlock().Matches(File.ReadAllText(Path.Combine(ReferenceData.RepositoryRoot, page)));

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Contains(Squeeze(block.Groups[1].Value), compiled));
    }

    [GeneratedRegex(@"```csharp\s+(?:using [\w.]+;\s+)*(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
