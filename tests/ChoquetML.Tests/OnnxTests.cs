using ChoquetML.Core.Auto.Stacking;

namespace ChoquetML.Tests;

/// <summary>The stock export gives a graph that ONNX Runtime scores as the model does.</summary>
public class OnnxTests
{
    private const double Within = 1e-4;

    // The tool's tests use the default, 12.
    private const int OldestOperatorSet = 11;

    private readonly Lab _lab = new();

    public static TheoryData<string> Subjects =>
        [.. Subject.Labelled.Where(name => !name.Contains("on-demand") && name != "shortlist")];

    public static TheoryData<string> Released =>
        [
            "auto",
            "auto-wide",
            "regression-auto",
            "compact",
            "custom-distorted",
            "custom-mobius",
            "custom-sugeno",
            "categories-copies-missing",
        ];

    [Theory]
    [MemberData(nameof(Subjects))]
    public void EveryTrainerExports(string name)
    {
        var subject = Subject.All[name];
        var (rows, labels) = subject.Data();
        double[] Filled(double value) => [.. rows[0].Select(_ => value)];

        AssertSame(
            subject.Pipeline(_lab).Fit(_lab.View(rows, labels)),
            [
                .. subject.Data(seed: 2).Rows,
                .. rows[..10],
                Filled(30),
                Filled(double.NaN),
                [double.PositiveInfinity, .. rows[0][1..]],
            ]
        );
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("regression-auto")]
    public void IdsAndSubsetsExport(string name)
    {
        var subject = Subject.All[name];
        var (rows, labels) = SubsetTests.Draw(1500, seed: 1, subject.Catalog == Catalog.Regression);

        // The third column stays a number, which takes part by its values.
        var pipeline = subject.Pipeline(_lab, options =>
            options.CategoricalFeatures = [.. new[] { 0, 1, 3 }.Select(slot => CategoricalFeature.Slots(slot))]
        );
        var model = pipeline.Fit(_lab.View(rows, labels));

        Assert.NotEmpty(
            ((Core.Auto.Stacking.AutoModel)model.GetChoquetKnnModel().Contents.Fitted)
                .Stack
                .Learners
                .Parts
                .Effects[0]
                .Random
                .Cells
        );
        AssertSame(model, [.. SubsetTests.Draw(100, seed: 2, isRegression: true).Rows, [-5, 1, 2.5, double.NaN, 0, 0]]);
    }

    /// <summary>Few values make most distances tie. There are gaps, a category, copies of it and of a number, and a constant.</summary>
    [Theory]
    [MemberData(nameof(Subjects))]
    public void TiesCategoriesCopiesAndMissingValuesExport(string name)
    {
        var (subject, random) = (Subject.All[name], new Random(3));
        double Level(int count) => random.Next(12) == 0 ? double.NaN : random.Next(count);
        double[] Row(double a, double b, double category) => [a, b, category, (2 * a) + 1, 9 - category, 7];
        double[][] rows = [.. Enumerable.Range(0, 150).Select(_ => Row(Level(4), Level(3), Level(4)))];
        double[] labels =
        [
            .. rows.Select(row =>
                (row[0] > 1 ? 1.0 : 0)
                * (row[2] == 1 || random.Next(8) == 0 ? 0 : 1)
                * (subject.Catalog == Catalog.Binary || row[1] > 0 ? 1 : 2)
            ),
        ];
        var pipeline = subject.Pipeline(_lab, options =>
            options.CategoricalFeatures = [CategoricalFeature.Slots(2), CategoricalFeature.Slots(4)]
        );

        AssertSame(
            pipeline.Fit(_lab.View(rows, labels)),
            [
                .. rows[..60],
                .. Enumerable
                    .Range(0, 100)
                    .Select(_ => Enumerable.Range(0, 6).Select(column => Level(6) + (column == 4 ? 4 : 0)).ToArray()),
            ]
        );
    }

    [Theory]
    [MemberData(nameof(Released))]
    public void AModelOfFormatOneExports(string fixture)
    {
        string path = Path.Combine(ReferenceData.RepositoryRoot, "tests", "ChoquetML.Tests", "Fixtures", "format-1", fixture);
        var behaviour = System.Text.Json.JsonSerializer.Deserialize<ReleasedModelTests.Behaviour>(
            File.ReadAllText(path + ".json")
        )!;

        AssertSame(Lab.Load(File.ReadAllBytes(path + ".zip")), behaviour.Queries);
    }

    [Fact]
    public void RegionsAndALogarithmicLabelExport()
    {
        var random = new Random(1);
        double[][] rows = random.Rows(5000, 3);
        var model = _lab
            .Context.Regression.Trainers.ChoquetKnnAuto()
            .Fit(_lab.View(rows, [.. rows.Select(row => Math.Exp((2 * row[0]) + Math.Sin(6 * row[1] * row[2])))]));

        Assert.True(((AutoModel)model.Model.Contents.Fitted).Stack.Learners.Parts.Processes[0].Regions.Length > 2);
        Assert.Contains(model.Model.Choices, choice => choice.Contains("logarithm"));
        AssertSame(model, random.Rows(200, 3));
    }

    [Fact]
    public void JointEffectsAnAbsentClassAndAnUpdateExport()
    {
        var random = new Random(1);
        double[][] rows = random.Rows(600, 3);
        int[] classes =
        [
            .. rows.Select(row =>
                row[2] > 0.9 ? 1
                : row[2] > 0.7 ? 3
                : (row[0] > 0.5) == (row[1] > 0.5) ? 0
                : 2
            ),
        ];
        var model = _lab.Fit(_lab.Context.MulticlassClassification.Trainers.ChoquetKnnAuto(), rows, classes)
            .WithoutRows(Enumerable.Range(0, rows.Length).Where(row => classes[row] == 1))
            .WithRows(
                _lab.View(
                    [
                        [2, -1, 0.5],
                    ],
                    [2]
                )
            );

        Assert.Contains(((AutoModel)model.Model.Contents.Fitted).Stack.Learners.Parts.Effects, effect => effect.Joint.Length > 0);
        AssertSame(model, [.. random.Rows(100, 3), [1.8, -0.7, 0.4]]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AWholePipelineWithTextExports(bool isAuto)
    {
        var (ml, random) = (_lab.Context, new Random(1));
        string[] cities = ["Oslo", "Rome", "Lima", "Pune"];
        Flat[] flats =
        [
            .. Enumerable
                .Range(0, 160)
                .Select(row => new Flat { City = cities[random.Next(row < 120 ? 3 : 4)], Area = random.Next(20, 120) }),
        ];
        Array.ForEach(flats, flat => flat.Label = flat.Area + (flat.City == "Rome" ? 40 : 0) > 80 ? "dear" : "cheap");
        var (train, test) = (ml.Data.LoadFromEnumerable(flats[..120]), ml.Data.LoadFromEnumerable(flats[120..]));
        IEstimator<ITransformer> trainer = isAuto
            ? ml.MulticlassClassification.Trainers.ChoquetKnnAuto()
            : ml.MulticlassClassification.Trainers.ChoquetKnn();
        var model = ml
            .Transforms.Conversion.MapValueToKey("Label")
            .Append(ml.Transforms.Categorical.OneHotEncoding("City"))
            .Append(ml.Transforms.Concatenate("Features", "City", "Area"))
            .Append(ml.Transforms.NormalizeMeanVariance("Features", fixZero: false))
            .Append(trainer)
            .Append(ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
            .Fit(train);

        using var onnx = new OnnxRunner(Export(model, train), 40, name =>
            name == "Area" ? test.GetColumn<float>(name).ToArray() : test.GetColumn<string>(name).ToArray()
        );

        Assert.Equal(model.Transform(test).GetColumn<string>("PredictedLabel"), onnx.Output<string>("PredictedLabel"));
        AssertNear(model.Transform(test).GetColumn<float[]>("Score").SelectMany(scores => scores), onnx.Output<float>("Score"));
    }

    [Fact]
    public void WhatCannotBeExportedSaysWhatToDo()
    {
        var (rows, labels) = Subject.All["on-demand"].Data();
        var data = _lab.View(rows, labels);
        var ml = _lab.Context;
        var manhattan = ml.Regression.Trainers.ChoquetKnn(new ChoquetKnnTrainer.Options { Distance = DistanceKind.Manhattan });
        string Refusal(ITransformer model) => Assert.Throws<NotSupportedException>(() => Export(model, data)).Message;

        Assert.Contains("ChoquetKnnAuto", Refusal(ml.Regression.Trainers.ChoquetKnn().Fit(data)));
        Assert.Contains("WithCoverage(null)", Refusal(manhattan.Fit(data).WithCoverage(0.9)));
        Assert.Contains(
            "Export the steps after it",
            Refusal(
                new TransformerChain<ITransformer>(
                    new ColumnConvertingTransformer([new("Weight", "Weight", new ValueFormat())]),
                    manhattan.Fit(data)
                )
            )
        );
    }

    [Theory]
    [InlineData("auto", "0", 0.05f)]
    [InlineData("auto", "1", 0.95f)]
    [InlineData("choquet", "2", 0.1f)]
    [InlineData("binary-auto", "False", 0.05f)]
    public void AThresholdHoldsInAZipAndInTheGraph(string name, string positive, float threshold)
    {
        var subject = Subject.All[name];
        var (rows, labels) = subject.Data();
        double[][] queries = subject.Data(200, seed: 2).Rows;
        var plain = subject.Pipeline(_lab).Fit(_lab.View(rows, labels));
        int slot = plain.GetChoquetKnnModel().ClassNames.ToList().IndexOf(positive);
        IEnumerable<bool> Flags(ITransformer fitted) =>
            fitted.ExplainPredictions(_lab.View(queries)).Select(why => why.PredictedLabel == positive);

        var model = Lab.Reload(plain.WithChoquetKnn(knn => knn.WithThreshold(threshold, positive)));

        Assert.Equal(plain.ExplainPredictions(_lab.View(queries)).Select(why => why.Scores[slot] > threshold), Flags(model));
        Assert.NotEqual(Flags(plain), Flags(model));
        AssertSame(model, [.. queries, [double.NaN, double.NaN, double.NaN, double.NaN]]);
    }

    [Fact]
    public void AModelPastTheStatedSizeIsRefused()
    {
        double[][] rows = new Random(1).Rows(4500, 1);
        var model = _lab.Classify(rows, [.. Enumerable.Range(0, rows.Length)], new() { Distance = DistanceKind.Manhattan });

        Assert.Contains(
            "the limit is 20,000,000",
            Assert.Throws<NotSupportedException>(() => Export(model, _lab.View(rows))).Message
        );
    }

    private static void AssertNear(IEnumerable<float> expected, float[] actual)
    {
        Assert.Equal(expected.Select(float.IsNaN), actual.Select(float.IsNaN));
        Assert.All(expected.Zip(actual).Where(pair => !float.IsNaN(pair.First)), pair =>
            Assert.Equal(pair.First, pair.Second, Within)
        );
    }

    private byte[] Export(ITransformer model, IDataView data)
    {
        using var stream = new MemoryStream();
        _lab.Context.Model.ConvertToOnnx(model, data, OldestOperatorSet, stream);
        return stream.ToArray();
    }

    private void AssertSame(ITransformer pipeline, double[][] queries)
    {
        var (model, data) = (Lab.StepOf(pipeline).WithOutputNeighbors(false), _lab.View(queries));
        var scored = model.Transform(data);
        using var onnx = new OnnxRunner(Export(model, data), queries.Length, name =>
            name == "Features" ? Lab.Floats(queries.SelectMany(query => query)) : new float[queries.Length]
        );

        bool isBinary = model.Model.Contents.Task is BinaryTask;
        AssertNear(Lab.ScoresOf(scored).SelectMany(scores => scores), onnx.Output<float>(isBinary ? "Probability" : "Score"));
        if (isBinary)
        {
            Assert.Equal(scored.GetColumn<bool>("PredictedLabel"), onnx.Output<bool>("PredictedLabel"));
            AssertNear(scored.GetColumn<float>("Score"), onnx.Output<float>("Score"));
        }
        else if (!model.Model.IsRegression)
        {
            Assert.Equal(scored.GetColumn<uint>("PredictedLabel"), onnx.Output<uint>("PredictedLabel"));
        }
    }

    private sealed class Flat
    {
        public string City { get; set; } = "";

        public float Area { get; set; }

        public string Label { get; set; } = "";
    }
}
