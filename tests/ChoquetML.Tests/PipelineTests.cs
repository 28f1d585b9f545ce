using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.ML;

namespace ChoquetML.Tests;

/// <summary>Stock ML.NET around the trainer, each case on the fitted model and on a loaded copy.</summary>
public sealed class PipelineTests : IDisposable
{
    private static readonly string[] Colours = ["red", "green", "blue.ish"];

    private readonly MLContext _ml = new(seed: 0);
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();
    private readonly Fruit[] _fruit = Harvest(1);

    public static TheoryData<bool> Loaded => [false, true];

    private IDataView Data => _ml.Data.LoadFromEnumerable(_fruit);

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData("none", false)]
    [InlineData("none", true)]
    [InlineData("minmax", false)]
    [InlineData("minmax", true)]
    [InlineData("meanvariance", false)]
    [InlineData("meanvariance", true)]
    public void EvaluateGivesEveryMetric(string normalizer, bool loaded)
    {
        var test = Harvest(2);
        var scored = Fit(loaded, normalizer).Transform(_ml.Data.LoadFromEnumerable(test));
        var metrics = _ml.MulticlassClassification.Evaluate(scored, topKPredictionCount: 2);
        var predictions = _ml.Data.CreateEnumerable<Guess>(scored, reuseRowObject: false).ToArray();
        string[] classes = [.. _fruit.Select(fruit => fruit.Kind).Distinct()];

        Near.Equal(
            test.Zip(predictions).Average(pair => pair.First.Kind == pair.Second.PredictedLabel ? 1.0 : 0),
            metrics.MicroAccuracy
        );
        Near.Equal(
            test.Zip(predictions).Average(pair => -Math.Log(pair.Second.Score[Array.IndexOf(classes, pair.First.Kind)])),
            metrics.LogLoss,
            1e-6
        );
        Assert.InRange(metrics.MacroAccuracy, 0.85, 1);
        Assert.InRange(metrics.TopKAccuracy, metrics.MicroAccuracy, 1);
        Assert.All(classes, name => Assert.Contains(name, metrics.ConfusionMatrix.GetFormattedConfusionTable()));
    }

    [Fact]
    public void ANormalizedColumnIsLeftAloneAndAnyOtherIsRangeScaled()
    {
        var lab = new Lab();
        var trainer = lab.Keyed(lab.Context.MulticlassClassification.Trainers.ChoquetKnn());
        var data = lab.View(
            [
                [10],
                [15],
                [20],
            ],
            [0, 1, 1]
        );
        var normalized = lab.Context.Transforms.NormalizeMinMax("Features").Fit(data).Transform(data);
        Near.Equal(
            [0.025, 0.25],
            new[] { data, normalized }.Select(view => Lab.StepOf(trainer.Fit(view)).Model.Distance([0.5f], [0.75f]))
        );
    }

    [Theory]
    [InlineData(null)]
    [InlineData(7)]
    public void CrossValidateUsesTheStratifiedFolds(int? seed)
    {
        var folds = _ml.MulticlassClassification.CrossValidate(
            _ml.Data.AddStratifiedFolds(Data, "Kind", 4),
            Pipeline(),
            4,
            samplingKeyColumnName: "Fold",
            seed: seed
        );
        foreach (var kind in _fruit.GroupBy(fruit => fruit.Kind))
        {
            Assert.All(folds, fold =>
                Assert.InRange(
                    fold.ScoredHoldOutSet.GetColumn<string>("Kind").Count(name => name == kind.Key),
                    kind.Count() / 4,
                    (kind.Count() + 3) / 4
                )
            );
        }

        Assert.All(folds, fold => Assert.InRange(fold.Metrics.MicroAccuracy, 0.8, 1));
    }

    [Theory]
    [MemberData(nameof(Loaded))]
    public void BothPermutationImportanceOverloadsRankTheFeatures(bool loaded)
    {
        var model = Fit(loaded);
        var scored = model.Transform(Data);
        var bySlot = _ml.MulticlassClassification.PermutationFeatureImportance(Lab.StepOf(model), scored, permutationCount: 2);
        var byName = _ml.MulticlassClassification.PermutationFeatureImportance(model, scored, permutationCount: 2);
        Assert.True(bySlot[0].MicroAccuracy.Mean < bySlot[1].MicroAccuracy.Mean - 0.1);
        Assert.True(byName["Grams"].MicroAccuracy.Mean < byName["Noise"].MicroAccuracy.Mean - 0.1);
    }

    [Theory]
    [MemberData(nameof(Loaded))]
    public void RegressionWorksWithCrossValidateAndPermutationImportance(bool loaded)
    {
        var pipeline = _ml
            .Transforms.Concatenate("Features", "Grams", "Noise")
            .Append(_ml.Regression.Trainers.ChoquetKnn("Price"));
        var model = loaded ? Lab.Reload(pipeline.Fit(Data)) : pipeline.Fit(Data);
        var byName = _ml.Regression.PermutationFeatureImportance(model, model.Transform(Data), "Price");
        var bySlot = _ml.Regression.PermutationFeatureImportance(Lab.StepOf(model), model.Transform(Data), "Price");
        Assert.True(
            byName["Grams"].RSquared.Mean < byName["Noise"].RSquared.Mean - 1
                && bySlot[0].RSquared.Mean < bySlot[1].RSquared.Mean - 1
        );
        Assert.All(_ml.Regression.CrossValidate(Data, pipeline, labelColumnName: "Price"), fold =>
            Assert.InRange(fold.Metrics.RSquared, 0.95, 1)
        );
    }

    [Theory]
    [MemberData(nameof(Loaded))]
    public void PreviewAndTheEngineAgreeWithTransform(bool loaded)
    {
        var model = Fit(loaded);
        using var engine = _ml.Model.CreatePredictionEngine<Fruit, Guess>(model);
        var scored = model.Transform(Data);
        Assert.Equal(Lab.ScoresOf(scored), _fruit.Select(fruit => engine.Predict(fruit).Score));
        Assert.Equal(
            scored.GetColumn<string>("PredictedLabel").Take(3),
            scored
                .Preview(3)
                .ColumnView.Last(column => column.Column.Name == "PredictedLabel")
                .Values.Select(value => value.ToString())
        );
        Assert.Equal(20, Pipeline().Preview(Data, maxRows: 20).RowView.Length);
    }

    [Fact]
    public void ThePoolServesManyThreads()
    {
        var model = Fit(loaded: false);
        string zip = Path.Combine(_folder.FullName, "pool.zip");
        _ml.Model.Save(model, Data.Schema, zip);
        var services = new ServiceCollection().AddLogging();
        services.AddPredictionEnginePool<Fruit, Guess>().FromFile(zip);
        using var provider = services.BuildServiceProvider();
        var pool = provider.GetRequiredService<PredictionEnginePool<Fruit, Guess>>();
        Assert.Equal(
            Lab.ScoresOf(model.Transform(Data)),
            _fruit.AsParallel().AsOrdered().WithDegreeOfParallelism(4).Select(fruit => pool.Predict(fruit).Score).ToArray()
        );
    }

    [Fact]
    public void AFreshProcessLoadsTheZipWithoutRegistration()
    {
        var model = Fit(loaded: false, "meanvariance");
        string[] files = [.. new[] { "model.zip", "in.idv", "out.idv" }.Select(name => Path.Combine(_folder.FullName, name))];
        _ml.Model.Save(model, Data.Schema, files[0]);
        using (var input = File.Create(files[1]))
        {
            _ml.Data.SaveAsBinary(Data, input);
        }

        using var runner = Process.Start(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "ModelRunner.dll"), .. files]
        );
        runner.WaitForExit();
        Assert.Equal(0, runner.ExitCode);
        var output = _ml.Data.LoadFromBinary(files[2]);
        Assert.Equal(Lab.ScoresOf(model.Transform(Data)), Lab.ScoresOf(output));
        Assert.Equal(model.Transform(Data).GetColumn<string>("PredictedLabel"), output.GetColumn<string>("PredictedLabel"));
        (output as IDisposable)?.Dispose();
    }

    [Theory]
    [InlineData("none", false)]
    [InlineData("none", true)]
    [InlineData("minmax", false)]
    [InlineData("meanvariance", false)]
    public void AOneHotGroupIsOneFeatureWithGapZeroOrOne(string normalizer, bool loaded)
    {
        var fitted = Fit(loaded, normalizer);
        var model = Lab.StepOf(fitted).Model;
        float[][] vectors =
        [
            .. fitted
                .Transform(_ml.Data.LoadFromEnumerable(Colours.Append("unseen").Select(colour => new Fruit { Colour = colour })))
                .GetColumn<float[]>("Features"),
        ];
        double alone = model.IntegratedMeasure()[FeatureSet.Of(2)];

        Assert.Equal(["Grams", "Noise", "Colour"], model.Features.Select(feature => feature.Name));
        Assert.Equal(Colours.Order(), model.Features[2].Categories.Order());
        Assert.InRange(alone, 0.05, 1);
        Near.Equal([0, alone, alone, alone], vectors.Select(vector => model.Distance(vectors[0], vector)));
        Assert.Equal([.. Colours, null], vectors.Select(vector => model.ExplainPrediction(vector).Values[2].Category));
    }

    [Theory]
    [InlineData("Colour", 3)]
    [InlineData("Noise", 1)]
    public void AFeatureCanBeNamedAsCategorical(string name, int slots)
    {
        var feature = Lab.StepOf(Pipeline(named: name).Fit(Data)).Model.Features.Single(feature => feature.Name == name);
        Assert.Equal((FeatureKind.Category, slots), (feature.Kind, feature.SlotCount));
    }

    [Fact]
    public void AnUnknownCategoricalNameListsTheSlots() =>
        Assert.Contains(
            "Grams, Noise",
            Assert.Throws<ArgumentOutOfRangeException>(() => Pipeline(named: "Color").Fit(Data)).Message
        );

    private static Fruit[] Harvest(int seed)
    {
        var random = new Random(seed);
        return
        [
            .. random
                .Rows(200, 2)
                .Select(row => (Row: row, Colour: random.OneOf(Colours)))
                .Select(draw => new Fruit
                {
                    Grams = 100 + (200 * (float)draw.Row[0]),
                    Noise = (float)draw.Row[1],
                    Price = 3 * (float)draw.Row[0],
                    Colour = draw.Colour,
                    Kind =
                        draw.Colour == "red" ? "apple"
                        : draw.Row[0] > 0.5 ? "melon"
                        : "lime",
                }),
        ];
    }

    private EstimatorChain<Microsoft.ML.Transforms.KeyToValueMappingTransformer> Pipeline(
        string normalizer = "none",
        string? named = null
    )
    {
        IEstimator<ITransformer> steps = _ml
            .Transforms.Conversion.MapValueToKey("Label", "Kind")
            .Append(_ml.Transforms.Categorical.OneHotEncoding("Colour"))
            .Append(_ml.Transforms.Concatenate("Features", "Grams", "Noise", "Colour"));
        steps = normalizer switch
        {
            "minmax" => steps.Append(_ml.Transforms.NormalizeMinMax("Features", fixZero: false)),
            "meanvariance" => steps.Append(_ml.Transforms.NormalizeMeanVariance("Features", fixZero: false)),
            _ => steps,
        };
        var options = new ChoquetKnnTrainer.Options
        {
            CategoricalFeatures = named is null ? [] : [CategoricalFeature.Named(named)],
        };
        return steps
            .Append(_ml.MulticlassClassification.Trainers.ChoquetKnn(options))
            .Append(_ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"));
    }

    private ITransformer Fit(bool loaded, string normalizer = "none") =>
        loaded ? Lab.Reload(Pipeline(normalizer).Fit(Data)) : Pipeline(normalizer).Fit(Data);

    internal sealed class Fruit
    {
        public float Grams { get; set; }

        public float Noise { get; set; }

        public float Price { get; set; }

        public string Colour { get; set; } = "";

        public string Kind { get; set; } = "";
    }

    internal sealed class Guess
    {
        public string PredictedLabel { get; set; } = "";

        public float[] Score { get; set; } = [];
    }
}
