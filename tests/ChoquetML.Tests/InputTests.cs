using System.Globalization;

namespace ChoquetML.Tests;

/// <summary>Options, column types, missing values and awkward numbers.</summary>
public class InputTests
{
    private readonly Lab _lab = new();

    [Fact]
    public void BadOptionsAreRefusedAtConstructionByName()
    {
        var trainers = _lab.Context.MulticlassClassification.Trainers;
        string NameIn(ChoquetKnnTrainer.Options options) => Assert.Throws<ArgumentOutOfRangeException>(() => trainers.ChoquetKnn(options)).ParamName!;

        Assert.Equal("numberOfNeighbors", Assert.Throws<ArgumentOutOfRangeException>(() => trainers.ChoquetKnn(numberOfNeighbors: 0)).ParamName);
        Assert.Equal(
            ["NumberOfNeighbors", "Alpha", "Alpha", "NumberOfThreads", "Distance", "MinkowskiPower"],
            [NameIn(new() { NumberOfNeighbors = 0 }), NameIn(new() { Alpha = 1.5 }), NameIn(new() { Alpha = double.NaN }), NameIn(new() { NumberOfThreads = 0 }),
                NameIn(new() { Distance = (DistanceKind)99 }), NameIn(new() { MinkowskiPower = 0.5 })]);
        Assert.Contains("ClassBalanced", Assert.Throws<ArgumentException>(() => _lab.Context.Regression.Trainers.ChoquetKnn(new ChoquetKnnTrainer.Options { Votes = VoteWeighting.ClassBalanced })).Message);
    }

    [Theory]
    [InlineData("Text", "Vector", "MapValueToKey(\"Text\")")]
    [InlineData("Number", "Vector", "MapValueToKey(\"Number\")")]
    [InlineData("Absent", "Vector", "'Absent' was not found")]
    [InlineData("Key", "Doubles", "ConvertType(\"Doubles\"")]
    [InlineData("Key", "Number", "Concatenate(\"Number\"")]
    [InlineData("Key", "Ragged", "'Ragged' must be a fixed-size")]
    [InlineData("Key", "Text", "OneHotEncoding(\"Text\")")]
    public void AWrongColumnNamesItsRemedyAloneAndInAPipeline(string label, string features, string remedy)
    {
        var data = _lab.Context.Data.LoadFromEnumerable([new Mixed()]);
        var trainer = _lab.Context.MulticlassClassification.Trainers.ChoquetKnn(label, features);
        Assert.Contains(remedy, Assert.Throws<ArgumentOutOfRangeException>(() => trainer.Fit(data)).Message);
        Assert.Contains(remedy, Assert.Throws<ArgumentOutOfRangeException>(() => _lab.Context.Transforms.CopyColumns("Copy", "Text").Append(trainer).Fit(data)).Message);
    }

    [Fact]
    public void LabelsKeepTheirTypeAcrossCulturesAndLoading()
    {
        AssertLabelsReturn("a,b", "ü");
        AssertLabelsReturn(-3, 7);
        AssertLabelsReturn(0.1f, 1234.5678f);
        AssertLabelsReturn(1e-300, 1 / 3.0);
        AssertLabelsReturn(true, false);
        AssertLabelsReturn(long.MaxValue, 0L);
    }

    [Fact]
    public void KeysWithoutValuesAreNamedByNumber()
    {
        var data = _lab.Context.Data.LoadFromEnumerable([new Mixed { Key = 0 }, new Mixed { Key = 2, Vector = [5, 5] }]);
        var model = Lab.Reload(_lab.Context.MulticlassClassification.Trainers.ChoquetKnn("Key", "Vector", numberOfNeighbors: 1).Fit(data));
        Assert.Equal(["0", "1", "2"], Lab.StepOf(model).Model.ClassNames);
        Assert.Equal(1, _lab.Context.MulticlassClassification.Evaluate(model.Transform(data), "Key").MicroAccuracy);
    }

    [Fact]
    public void SparseVectorsScoreLikeDenseOnes()
    {
        var (rows, classes) = (new Random(1).Rows(40, 6, levels: 3), new Random(2).Classes(40, 2));
        var sparse = _lab.Context.Data.LoadFromEnumerable(rows.Select((row, i) =>
        {
            int[] slots = [.. Enumerable.Range(0, 6).Where(slot => row[slot] != 0)];
            return new Sparse { Label = classes[i], Features = new VBuffer<float>(6, slots.Length, Lab.Floats(slots.Select(slot => row[slot])), slots) };
        }));
        var model = _lab.Keyed(_lab.Context.MulticlassClassification.Trainers.ChoquetKnn()).Fit(sparse);
        Assert.Equal(_lab.Score(_lab.Classify(rows, classes), rows), Lab.ScoresOf(model.Transform(sparse)));
    }

    [Fact]
    public void AMissingValueBecomesTheTrainingMedianAndIsCounted()
    {
        var model = Lab.StepOf(Lab.Reload(_lab.Classify([[1, 0], [2, 1], [9, 2], [double.NaN, 3]], [0, 1, 0, 1])));
        var filled = _lab.Classify([[1, 0], [2, 1], [9, 2], [2, 3]], [0, 1, 0, 1]);
        Assert.Equal(filled.Model.FindNeighbors([2, 0]), model.Model.FindNeighbors([float.NaN, 0]));
        Assert.Contains(_lab.Warnings, warning => warning.Contains("median") && warning.EndsWith(": 1.", StringComparison.Ordinal));
        Assert.Equal([-1], _lab.Predict(model, [double.NaN, double.NaN]));
    }

    [Fact]
    public void MissingValuesCanSkipTheRowOrFail()
    {
        double[][] rows = [[1, 0], [2, 1], [double.NaN, 3]];
        var skipping = _lab.Classify(rows, [0, 1, 0], new() { MissingValues = MissingValuePolicy.SkipRow });
        Assert.Equal(2, skipping.Model.NumberOfTrainingRows);
        Assert.Equal([0, 1, -1], _lab.Predict(Lab.Reload(skipping), rows));
        Assert.Contains("Rows skipped for a missing feature value: 1.", _lab.Warnings);
        Assert.Matches(@"Row 2 .*Features\[0\]", Assert.Throws<InvalidOperationException>(() => _lab.Classify(rows, [0, 1, 0], new() { MissingValues = MissingValuePolicy.Fail })).Message);
    }

    [Theory]
    [InlineData(70, 0.002, 4)]
    [InlineData(-3e38, 6e38, 4)]
    [InlineData(0, 1000, 4)]
    [InlineData(0, 1, 31)]
    [InlineData(0, 1, 32)]
    [InlineData(0, 1, 33)]
    [InlineData(0, 1, 64)]
    [InlineData(0, 1, 65)]
    public void DistancesEqualDoublePrecisionBruteForce(double origin, double spread, int features)
    {
        var random = new Random(features);
        double[][] rows = [.. random.Rows(16, features).Select(row => (double[])[(float)(origin + (spread * row[0])), 5, .. row[2..]])];
        int[] classes = random.Classes(16, 2);
        double[] outside = [rows[0][0], 99, 7, .. random.Row(features - 3)];
        double[] expected = Plain.CfrDistances(rows, classes, outside);
        var neighbors = _lab.Classify(rows, classes).Model.FindNeighbors(Lab.Floats(outside));

        Assert.Equal(Enumerable.Range(0, 16).OrderBy(row => expected[row]).Take(5), neighbors.Select(neighbor => neighbor.Row));
        Near.Equal(expected.Order().Take(5), neighbors.Select(neighbor => neighbor.Distance), 0, 1e-5);
    }

    [Theory]
    [InlineData(FeatureScaling.None, 3e38)]
    [InlineData(FeatureScaling.Range, 0.5)]
    [InlineData(FeatureScaling.Standard, 1)]
    public void EachScalingGivesItsGap(FeatureScaling scaling, double gap) =>
        Near.Equal(gap, _lab.Classify([[-3e38], [3e38]], [0, 1], new() { Scaling = scaling }).Model.FindNeighbors([0])[0].Distance, 0, 1e-6);

    [Fact]
    public void AQueryThatTellsDuplicatesApartStillGetsThePapersDistance() => Draw.Cases(10, random =>
    {
        double[][] rows = [.. random.Rows(70, 3).Select(row => (double[])[.. row, 4 * row[0]])];
        var (classes, query, alpha) = (random.Classes(70, 2), random.Row(4), random.NextDouble());
        var neighbors = _lab.Classify(rows, classes, new() { Alpha = alpha }).Model.FindNeighbors(Lab.Floats(query));
        Near.Equal(Plain.CfrDistances(rows, classes, query, alpha).Order().Take(5), neighbors.Take(5).Select(neighbor => neighbor.Distance), 0, 1e-5);
    });

    [Fact]
    public void ASlotOfCodesCanBeMarkedCategorical()
    {
        var options = new ChoquetKnnTrainer.Options { Distance = DistanceKind.Manhattan, CategoricalFeatures = [CategoricalFeature.Slots(0, name: "zip")] };
        var model = Lab.StepOf(Lab.Reload(_lab.Classify([[10, 0], [11, 0], [500, 0], [500, 0]], [0, 1, 1, 0], options))).Model;
        Assert.Equal("zip", model.Features[0].Name);
        Assert.Equal([1, 1, 1, 0], new float[] { 10, 11, 499, float.NaN }.Select(code => model.Distance([500, 0], [code, 0])));
    }

    [Fact]
    public void ACustomMeasureIsNormalizedSavedAndCheckedForWidth()
    {
        var options = new ChoquetKnnTrainer.Options { CustomMeasure = MonotoneMeasure.FromFunction(2, set => set.Count * set.Count), Alpha = 0 };
        Near.Equal([0, 0.25, 0.25, 1], Lab.StepOf(Lab.Reload(_lab.Classify([[0, 1], [1, 0]], [0, 1], options))).Model.DistanceMeasure.ToTable());
        Assert.Contains("2 features, but the data has 1", Assert.Throws<ArgumentException>(() => _lab.Classify([[0], [1]], [0, 1], options)).Message);
    }

    [Fact]
    public void AWideMeasureGivenAsCodePredictsButSaysItCannotBeSaved()
    {
        double[][] rows = new Random(1).Rows(2, 25);
        var model = _lab.Classify(rows, [0, 1], new() { CustomMeasure = MonotoneMeasure.FromFunction(25, set => Math.Sqrt(set.Count)), NumberOfNeighbors = 1 });
        Assert.Equal([0, 1], _lab.Predict(model, rows));
        Assert.Contains(_lab.Warnings, warning => warning.Contains("cannot be saved"));
        Assert.Contains("FromMobius", Assert.Throws<NotSupportedException>(() => Lab.Zip(model)).Message);
    }

    private static void AssertLabelsReturn<T>(T first, T second)
    {
        var ml = new MLContext();
        var data = ml.Data.LoadFromEnumerable([new Labelled<T> { Label = first, Features = [0.5f] }, new Labelled<T> { Label = second, Features = [1.5f] }]);
        var culture = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo("de-DE");
            var model = ml.Transforms.Conversion.MapValueToKey("Label").Append(ml.MulticlassClassification.Trainers.ChoquetKnn(numberOfNeighbors: 1)).Fit(data);
            byte[] zip = Lab.Zip(model);
            CultureInfo.CurrentCulture = new CultureInfo("en-US");
            foreach (var scored in new[] { model.Transform(data), Lab.Load(zip).Transform(data) })
            {
                Assert.Equal([first, second], ml.Transforms.Conversion.MapKeyToValue("PredictedLabel").Fit(scored).Transform(scored).GetColumn<T>("PredictedLabel"));
                Assert.Equal(1, ml.MulticlassClassification.Evaluate(scored).MicroAccuracy);
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private sealed class Labelled<T>
    {
        public T Label { get; set; } = default!;

        [VectorType(1)]
        public float[] Features { get; set; } = [];
    }

    private sealed class Sparse
    {
        public float Label { get; set; }

        [VectorType(6)]
        public VBuffer<float> Features { get; set; }
    }

    private sealed class Mixed
    {
        public string Text { get; set; } = "a";

        public float Number { get; set; }

        [KeyType(3)]
        public uint Key { get; set; }

        [VectorType(2)]
        public float[] Vector { get; set; } = [0, 0];

        [VectorType(2)]
        public double[] Doubles { get; set; } = [0, 0];

        public float[] Ragged { get; set; } = [0];
    }
}
