using System.Globalization;

namespace ChoquetML.Tests;

/// <summary>The types of label and feature columns.</summary>
public class ColumnTests
{
    private readonly Lab _lab = new();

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
        Assert.Contains(
            remedy,
            Assert
                .Throws<ArgumentOutOfRangeException>(() =>
                    _lab.Context.Transforms.CopyColumns("Copy", "Text").Append(trainer).Fit(data)
                )
                .Message
        );
    }

    [Theory]
    [InlineData(false, "Key", "Drop MapValueToKey(\"Key\")")]
    [InlineData(false, "Text", "ConvertType(\"Text\"")]
    [InlineData(false, "Vector", "one value in each row")]
    [InlineData(true, "Key", "Drop MapValueToKey(\"Key\")")]
    [InlineData(true, "Number", "DataKind.Boolean")]
    [InlineData(true, "Text", "MapValue")]
    public void AWrongBinaryOrRegressionLabelNamesItsRemedy(bool binary, string label, string remedy)
    {
        var trainer = binary
            ? _lab.Context.BinaryClassification.Trainers.ChoquetKnn(label, "Vector")
            : _lab.Context.Regression.Trainers.ChoquetKnn(label, "Vector");
        Assert.Contains(
            remedy,
            Assert
                .Throws<ArgumentOutOfRangeException>(() => trainer.Fit(_lab.Context.Data.LoadFromEnumerable([new Mixed()])))
                .Message
        );
    }

    [Fact]
    public void LabelsUnknownToAnOlderKeyMapNameIt()
    {
        var keyMap = _lab
            .Context.Transforms.Conversion.MapValueToKey("Label")
            .Fit(
                _lab.View(
                    [
                        [0],
                        [1],
                    ],
                    [0, 1]
                )
            );
        var trainer = _lab.Context.MulticlassClassification.Trainers.ChoquetKnn();
        Assert.Matches(
            "MapValueToKey.*key map",
            Assert
                .Throws<InvalidOperationException>(() =>
                    trainer.Fit(
                        keyMap.Transform(
                            _lab.View(
                                [
                                    [0],
                                    [1],
                                ],
                                [5, 6]
                            )
                        )
                    )
                )
                .Message
        );
    }

    [Fact]
    public void OutputNamesMustDifferWhereTheTaskHasBoth()
    {
        var options = new ChoquetKnnTrainer.Options { ScoreColumnName = "Probability" };
        Assert.Contains(
            "'Probability'",
            Assert.Throws<ArgumentException>(() => _lab.Context.BinaryClassification.Trainers.ChoquetKnn(options)).Message
        );
        Assert.NotNull(
            _lab.Classify(
                    [
                        [0],
                        [1],
                    ],
                    [0, 1],
                    options
                )
                .Transform(
                    _lab.View([
                        [0],
                    ])
                )
                .Schema.GetColumnOrNull("Probability")
        );
        Assert.Throws<ArgumentException>(() =>
            _lab.Classify(
                [
                    [0],
                    [1],
                ],
                [0, 1],
                new() { ScoreColumnName = " " }
            )
        );
    }

    [Fact]
    public void ASparseVectorCollapsesLikeADenseOne() => Draw.Cases(300, random =>
        {
            FeatureInfo Feature(int first, int count) =>
                new("", new(first, count), count > 1 ? FeatureKind.Category : FeatureKind.Number);
            var layout = new FeatureLayout([Feature(0, 1), Feature(1, 4), Feature(7, 1), Feature(8, 3)], slotCount: 12);
            int[] indices = [.. random.Subset(12)];
            float[] stored = [.. indices.Select(_ => random.OneOf(0, 1, 1, 2, -1, float.NaN))];
            float[] dense = new float[4];
            float[] sparse = new float[4];
            layout.Collapse([.. new VBuffer<float>(12, indices.Length, stored, indices).DenseValues()], dense);
            layout.CollapseSparse(indices, stored, sparse);
            Assert.Equal(dense, sparse);
        });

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
        var model = Lab.Reload(
            _lab.Context.MulticlassClassification.Trainers.ChoquetKnn("Key", "Vector", numberOfNeighbors: 1).Fit(data)
        );
        Assert.Equal(["0", "1", "2"], Lab.StepOf(model).Model.ClassNames);
        Assert.Equal(1, _lab.Context.MulticlassClassification.Evaluate(model.Transform(data), "Key").MicroAccuracy);
    }

    [Fact]
    public void SparseVectorsScoreLikeDenseOnes()
    {
        var (rows, classes) = (new Random(1).Rows(40, 6, levels: 3), new Random(2).Classes(40, 2));
        var sparse = _lab.Context.Data.LoadFromEnumerable(
            rows.Select(
                (row, i) =>
                {
                    int[] slots = [.. Enumerable.Range(0, 6).Where(slot => row[slot] != 0)];
                    return new Sparse
                    {
                        Label = classes[i],
                        Features = new VBuffer<float>(6, slots.Length, Lab.Floats(slots.Select(slot => row[slot])), slots),
                    };
                }
            )
        );
        var model = _lab.Keyed(_lab.Context.MulticlassClassification.Trainers.ChoquetKnn()).Fit(sparse);
        Assert.Equal(_lab.Score(_lab.Classify(rows, classes), rows), Lab.ScoresOf(model.Transform(sparse)));
    }

    private static void AssertLabelsReturn<T>(T first, T second)
    {
        var ml = new MLContext();
        var data = ml.Data.LoadFromEnumerable([
            new Labelled<T> { Label = first, Features = [0.5f] },
            new Labelled<T> { Label = second, Features = [1.5f] },
        ]);
        var culture = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo("de-DE");
            var model = ml
                .Transforms.Conversion.MapValueToKey("Label")
                .Append(ml.MulticlassClassification.Trainers.ChoquetKnn(numberOfNeighbors: 1))
                .Fit(data);
            byte[] zip = Lab.Zip(model);
            CultureInfo.CurrentCulture = new CultureInfo("en-US");
            foreach (var scored in new[] { model.Transform(data), Lab.Load(zip).Transform(data) })
            {
                Assert.Equal(
                    [first, second],
                    ml.Transforms.Conversion.MapKeyToValue("PredictedLabel")
                        .Fit(scored)
                        .Transform(scored)
                        .GetColumn<T>("PredictedLabel")
                );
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
