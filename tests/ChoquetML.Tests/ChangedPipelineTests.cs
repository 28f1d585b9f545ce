using System.Reflection;
using System.Runtime.Loader;
using Options = ChoquetML.ChoquetKnnTrainer.Options;

namespace ChoquetML.Tests;

/// <summary>Changing a Choquet step spoils none of the steps around it.</summary>
public class ChangedPipelineTests
{
    private readonly Lab _lab = new();

    private MLContext Ml => _lab.Context;

    [Fact]
    public void AThresholdBeforeACalibratorIsRefused()
    {
        var subject = Subject.All["binary"];
        var (rows, labels) = subject.Data();
        var model = subject.Pipeline(_lab).Append(Ml.BinaryClassification.Calibrators.Platt()).Fit(_lab.View(rows, labels));

        Assert.All([model, Lab.Reload(model)], pipeline =>
        {
            var error = Assert.Throws<ArgumentException>(() => pipeline.WithChoquetKnn(knn => knn.WithThreshold(0.2f)));
            Assert.Contains("calibrated Probability", error.Message);
            Assert.Equal(_lab.Score(pipeline, rows), _lab.Score(pipeline.WithChoquetKnn(knn => knn.WithCoverage(0.9)), rows));
        });
    }

    [Fact]
    public void ScopesAreKept()
    {
        var (rows, labels) = Subject.All["choquet"].Data();
        var model = new EstimatorChain<ITransformer>()
            .Append(Ml.Transforms.Conversion.MapValueToKey("Label"), TransformerScope.TrainTest)
            .Append(Ml.MulticlassClassification.Trainers.ChoquetKnn())
            .Fit(_lab.View(rows, labels));
        var unlabelled = Ml.Transforms.DropColumns("Label").Fit(_lab.View(rows)).Transform(_lab.View(rows));

        var changed = Lab.Reload(Lab.Reload(model).WithChoquetKnn(knn => knn.WithOutputNovelty()));

        Assert.Equal(Lab.ScoresOf(model.Transform(unlabelled)), Lab.ScoresOf(changed.Transform(unlabelled)));
        Assert.Equal(2, ((TransformerChain<ITransformer>)changed).GetModelFor(TransformerScope.Testing).Count());
    }

    [Theory]
    [InlineData(TransformerScope.Training)]
    [InlineData(TransformerScope.TrainTest)]
    public void ExplanationsSkipTheStepsThatScoringSkips(TransformerScope scope)
    {
        var (rows, labels) = Subject.All["choquet"].Data();
        var model = new EstimatorChain<ITransformer>()
            .Append(Ml.Transforms.Conversion.MapValueToKey("Label"), scope)
            .Append(Ml.Transforms.NormalizeMeanVariance("Features", fixZero: false), scope)
            .Append(Ml.MulticlassClassification.Trainers.ChoquetKnn())
            .Fit(_lab.View(rows, labels));
        var unlabelled = Ml.Transforms.DropColumns("Label").Fit(_lab.View(rows)).Transform(_lab.View(rows));

        Assert.All([model, Lab.Reload(model), new TransformerChain<ITransformer>(model)], pipeline =>
            Assert.Equal(
                Lab.ScoresOf(pipeline.Transform(unlabelled)),
                pipeline.ExplainPredictions(unlabelled).Select(why => why.Scores.ToArray())
            )
        );
    }

    [Fact]
    public void TwoModelsEachKeepTheirInterval()
    {
        var (rows, labels) = Subject.All["regression"].Data();
        var data = _lab.View(rows, labels);
        ITransformer After(Options first) =>
            Ml.Regression.Trainers.ChoquetKnn(first).Append(Ml.Regression.Trainers.ChoquetKnn()).Fit(data);
        string[] Added(ITransformer model, Func<ChoquetKnnTransformer, ChoquetKnnTransformer> change) =>
            [
                .. model
                    .WithChoquetKnn(change)
                    .Transform(data)
                    .Schema.Skip(data.Schema.Count)
                    .Where(column => !column.IsHidden)
                    .Select(column => column.Name),
            ];
        var clashing = After(new Options { ScoreColumnName = "A" });
        var named = After(
            new Options
            {
                ScoreColumnName = "A",
                LowerColumnName = "LowA",
                UpperColumnName = "HighA",
            }
        );

        Assert.Contains(
            "LowerColumnName",
            Assert.Throws<ArgumentException>(() => Added(clashing, knn => knn.WithCoverage(0.9))).Message
        );
        Assert.Equal(
            ["A", "Lower", "Upper", "Score"],
            Added(clashing, knn => knn.ScoreColumnName == "A" ? knn.WithCoverage(0.9) : knn)
        );
        Assert.Equal(["A", "LowA", "HighA", "Score", "Lower", "Upper"], Added(named, knn => knn.WithCoverage(0.9)));
        Assert.Equal(["Score", "Lower", "Upper"], Added(After(new Options()), knn => knn.WithCoverage(0.9)));
    }

    [Fact]
    public void ANewClassIsWarnedOfAndCountedAsAdvised()
    {
        double[][] rows = [.. Enumerable.Range(0, 60).Select(row => new double[] { (row / 20 * 100) + row })];
        double[] labels = [.. Enumerable.Range(0, 60).Select(row => (double)(row / 20))];
        var first = Subject.All["choquet"].Pipeline(_lab).Fit(_lab.View(rows[..40], labels[..40]));

        var knn = Lab.StepOf(first).WithRows(_lab.View(rows[40..], labels[40..]));
        var classes = Ml.Data.LoadFromEnumerable(
            knn.Model.ClassNames.Select(name => new { Label = float.Parse(name, provider: null) })
        );
        var data = _lab.View(rows, labels);
        var keyed = Ml.Transforms.Conversion.MapValueToKey("Label", keyData: classes).Fit(data).Transform(data);

        Assert.Contains("'2'", Assert.Single(knn.Model.Warnings, warning => warning.Kind == FitWarningKind.NewClasses).Message);
        Assert.Equal([0, 0, 20], Ml.MulticlassClassification.Evaluate(knn.Transform(keyed)).ConfusionMatrix.Counts[2]);
    }

    /// <summary>A copy of the library that names a type which ML.NET does not have stands for an ML.NET without that type.</summary>
    [Theory]
    [InlineData("ITransformCanSaveOnnx")]
    [InlineData("OnnxContext")]
    [InlineData("OnnxNode")]
    public void ChangedOnnxInternalsBreakOnlyTheExport(string type)
    {
        byte[] image = File.ReadAllBytes(typeof(ChoquetKnnTransformer).Assembly.Location);
        image[image.AsSpan().IndexOf(System.Text.Encoding.ASCII.GetBytes($"\0{type}\0")) + 1] = (byte)'X';
        var library = new AssemblyLoadContext(type).LoadFromStream(new MemoryStream(image));
        var (rows, labels) = Subject.All["regression"].Data();
        var data = _lab.View(rows, labels);
        object[] arguments = [Ml.Regression.Trainers, Activator.CreateInstance(library.GetType(typeof(Options).FullName!)!)!];
        var trainer = library
            .GetType(typeof(ChoquetKnnCatalog).FullName!)!
            .InvokeMember(nameof(ChoquetKnnCatalog.ChoquetKnn), BindingFlags.InvokeMethod, null, null, arguments, culture: null);

        var model = ((IEstimator<ITransformer>)trainer!).Fit(data);

        Assert.Equal(_lab.Score(Ml.Regression.Trainers.ChoquetKnn().Fit(data), rows), _lab.Score(model, rows));
        Assert.Contains(
            "changed internals",
            Assert.Throws<NotSupportedException>(() => Ml.Model.ConvertToOnnx(model, data, Stream.Null, "Score")).Message
        );
    }
}
