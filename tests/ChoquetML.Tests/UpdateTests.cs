using System.IO.Compression;
using ChoquetML.Core.Auto.GaussianProcesses;
using ChoquetML.Core.Paper.Knn;

namespace ChoquetML.Tests;

/// <summary>Adding rows to a fitted model, and taking them out.</summary>
public class UpdateTests
{
    public static TheoryData<string> Subjects => [.. Subject.All.Keys];

    public static TheoryData<string> Labelled => [.. Subject.Labelled];

    public static TheoryData<string> Released =>
        [
            .. Directory
                .GetFiles(Path.Combine(ReferenceData.RepositoryRoot, "tests", "ChoquetML.Tests", "Fixtures", "format-1"), "*.zip")
                .Select(path => Path.GetFileName(path)),
        ];

    [Theory]
    [MemberData(nameof(Labelled))]
    public void AddedRowsAreFoundUnderTheDistanceOfANewFit(string name)
    {
        var (subject, lab) = (Subject.All[name], new Lab());
        var (rows, labels) = subject.Data();
        var before = Lab.Reload(subject.Pipeline(lab).Fit(lab.View(rows[..60], labels[..60])));
        var after = before.WithChoquetKnn(knn => knn.WithRows(before.Transform(lab.View(rows[60..], labels[60..]))));
        var (old, updated) = (before.GetChoquetKnnModel(), after.GetChoquetKnnModel());
        var expected = old.Contents.Settings is null
            ? old
            : subject.Pipeline(lab).Fit(lab.View(rows, labels)).GetChoquetKnnModel();
        double[][] queries = subject.Data(count: 4, seed: 2).Rows;

        Assert.Equal((60, 90), (old.NumberOfTrainingRows, updated.NumberOfTrainingRows));
        Assert.Equal(lab.Score(after, queries), lab.Score(Lab.Reload(after), queries));
        Assert.All(queries.Select(Lab.Floats), query =>
        {
            var scan = rows.Select((row, number) => new Neighbor(number, expected.Distance(query, Lab.Floats(row))))
                .OrderBy(row => row.Distance)
                .Take(3)
                .ToArray();
            var found = updated.FindNeighbors(query, 3);
            Assert.Equal(scan.Select(row => row.Row), found.Select(row => row.Row));
            Near.Equal(scan.Select(row => row.Distance), found.Select(row => row.Distance));
        });
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void ARemovedRowNoLongerVotesAndTheOthersKeepTheirNumbers(string name)
    {
        var (subject, lab) = (Subject.All[name], new Lab());
        var (rows, labels) = subject.Data();
        var smaller = subject.Pipeline(lab).Fit(lab.View(rows, labels)).WithChoquetKnn(knn => knn.WithoutRows([3, 89]));
        var model = Lab.Reload(smaller).GetChoquetKnnModel();

        Assert.Equal(Enumerable.Range(0, 89).Except([3]), model.TrainingRows);
        Assert.DoesNotContain(3, model.FindNeighbors(Lab.Floats(rows[3])).Select(row => row.Row));
        Assert.Equal(new Neighbor(40, 0), model.FindNeighbors(Lab.Floats(rows[40]))[0]);
        Assert.Equal(lab.Score(smaller, rows[..5]), lab.Score(Lab.Reload(smaller), rows[..5]));
        Assert.Equal(
            90,
            Lab.StepOf(smaller).WithRows(smaller.Transform(lab.View(rows[..1], labels[..1]))).Model.TrainingRows[^1]
        );
    }

    [Theory]
    [InlineData("choquet")]
    [InlineData("auto")]
    [InlineData("regression-auto")]
    public void ARemovedRowIsGoneFromTheZip(string name)
    {
        var (subject, lab) = (Subject.All[name], new Lab());
        var (rows, labels) = subject.Data();
        var model = subject.Pipeline(lab).Fit(lab.View(rows, labels));
        byte[] row = [.. Lab.Floats(rows[3]).SelectMany(BitConverter.GetBytes)];

        Assert.True(Unpacked(model).AsSpan().IndexOf(row) >= 0);
        Assert.True(Unpacked(model.WithChoquetKnn(knn => knn.WithoutRows([3]))).AsSpan().IndexOf(row) < 0);
    }

    [Theory]
    [InlineData("on-demand")]
    [InlineData("regression-on-demand")]
    public void ARemovedRowLeavesAnOnDemandMeasureEvenAfterOtherUpdates(string name)
    {
        var (subject, lab) = (Subject.All[name], new Lab());
        var (rows, labels) = subject.Data();
        var step = Lab.StepOf(subject.Pipeline(lab).Fit(lab.View(rows[..80], labels[..80])));

        // As a model of format 1 or 2, which cannot be fitted again.
        var model = new ChoquetKnnTransformer(new(step.Model.Contents with { Settings = null }), step.Settings);
        static Core.Common.Primitives.RowMatrix<float> RowsOf(ITransformer fitted) =>
            ((KnnModel)fitted.GetChoquetKnnModel().Contents.Fitted).OnDemand!.Dependency.System.Values;
        var larger = Lab.Reload(
            model.WithChoquetKnn(knn => knn.WithRows(model.Transform(lab.View(rows[80..], labels[80..]))).WithoutRows([5]))
        );
        var smaller = larger.WithChoquetKnn(knn => knn.WithoutRows([6, 85]));

        // The measure's rows are scaled, so they are told by the rank of their first value.
        static int[] Ranks(IEnumerable<double> all, IEnumerable<double> some) =>
            [.. some.Select(value => all.Count(other => other < value)).Order()];
        double[] before = [.. RowsOf(model).Column(0).Select(value => (double)value)];
        Assert.Equal(
            Ranks(rows[..80].Select(row => row[0]), [rows[5][0], rows[6][0]]),
            Ranks(before, before.Except(RowsOf(smaller).Column(0).Select(value => (double)value)))
        );
    }

    [Theory]
    [InlineData("choquet")]
    [InlineData("balanced-gamma")]
    [InlineData("manhattan")]
    [InlineData("auto")]
    public void ANewClassIsLearnedThroughAnOlderKeyMap(string name)
    {
        var (subject, lab) = (Subject.All[name], new Lab());
        var (rows, labels) = subject.Data();
        double[][] far =
        [
            .. new Random(5).Rows(30, 4).Select(row => row.Select((x, feature) => feature == 0 ? x + 3 : x).ToArray()),
        ];
        var model = subject
            .Pipeline(lab)
            .Append(lab.Context.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
            .Fit(lab.View(rows, labels));

        var updated = Lab.Reload(
            model.WithChoquetKnn(knn => knn.WithRows(model.Transform(lab.View(far[..20], [.. far[..20].Select(_ => 7.0)]))))
        );
        float[] Predicted(ITransformer fitted, double[][] queries) =>
            [.. fitted.Transform(lab.View(queries)).GetColumn<float>("PredictedLabel")];

        Assert.Equal(["0", "1", "2", "7"], updated.GetChoquetKnnModel().ClassNames);
        Assert.All(Predicted(updated, far[20..]), label => Assert.Equal(7, label));
        Assert.True(Predicted(updated, rows).Zip(Predicted(model, rows)).Count(pair => pair.First == pair.Second) >= 84);
    }

    [Fact]
    public void TheResultIsThatOfTrainingAllRowsUnderTheSameMeasure()
    {
        var (lab, random) = (new Lab(), new Random(1));
        double[][] rows = random.Rows(40, 3);
        double[] labels = [.. rows.Select(row => row[0] + row[1])];
        double[] weights = [.. rows.Select(_ => 10 + (90 * random.NextDouble()))];
        var trainer = lab.Context.Regression.Trainers.ChoquetKnn(
            new ChoquetKnnTrainer.Options
            {
                CustomMeasure = MonotoneMeasure.Sugeno([0.5, 0.3, 0.1]),
                Scaling = FeatureScaling.None,
                ExampleWeightColumnName = nameof(Example.Weight),
            }
        );
        double[][] queries = random.Rows(20, 3);

        var updated = Lab.StepOf(Lab.Reload(trainer.Fit(lab.View(rows[..3], labels[..3], weights[..3]))))
            .WithRows(lab.View(rows[3..], labels[3..], weights[3..]));

        Near.Equal(
            lab.Score(trainer.Fit(lab.View(rows, labels, weights)), queries).Select(score => score[0]),
            lab.Score(updated, queries).Select(score => score[0])
        );
    }

    [Fact]
    public void AddedRowsMayTellCopiesApart()
    {
        var (lab, random) = (new Lab(), new Random(1));
        double[][] rows = [.. random.Rows(300, 2).Select(row => new[] { row[0], row[1], row[0] }), .. random.Rows(300, 3)];
        double[] labels = [.. rows.Select(row => row[0] + row[1])];
        var model = lab
            .Context.Regression.Trainers.ChoquetKnn()
            .Fit(lab.View(rows[..300], labels[..300]))
            .WithRows(lab.View(rows[300..], labels[300..]))
            .Model;

        Assert.All(random.Rows(40, 2).Select(query => Lab.Floats([query[0], query[1], query[0]])), query =>
            Assert.Equal(
                Enumerable.Range(0, 600).OrderBy(row => model.Distance(query, Lab.Floats(rows[row]))).Take(5),
                model.FindNeighbors(query).Select(row => row.Row)
            )
        );
    }

    [Fact]
    public void AutoLearnsFromAddedRows()
    {
        var (lab, random) = (new Lab(), new Random(1));
        double[][] rows = random.Rows(4400, 2);
        double[] labels = [.. rows.Select(row => Math.Sin(12 * row[0] * row[1]))];
        double Error(ITransformer model) =>
            lab.Score(model, rows[4000..]).Zip(labels[4000..], (score, label) => Math.Abs(score[0] - label)).Average();
        var small = lab.Context.Regression.Trainers.ChoquetKnnAuto().Fit(lab.View(rows[..150], labels[..150]));

        var large = small.WithRows(lab.View(rows[150..4000], labels[150..4000]));

        Assert.True(Error(large) < Error(small) / 3);
    }

    [Fact]
    public void AWildAddedLabelIsNamedUntilItIsRemoved()
    {
        var lab = new Lab();
        double[][] rows = [.. Enumerable.Range(0, 100).Select(x => new double[] { x })];
        var model = lab
            .Context.Regression.Trainers.ChoquetKnnAuto()
            .Fit(lab.View(rows, [.. rows.Select(row => row[0])]))
            .WithRows(
                lab.View(
                    [
                        [50.5],
                    ],
                    [5000]
                )
            );

        Assert.Equal([100], Assert.Single(model.Model.Warnings).Rows);
        Assert.Equal(50.4, lab.Score(model, [50.4])[0][0], 1);
        Assert.Empty(model.WithoutRows([100]).Model.Warnings);
    }

    [Fact]
    public void RemovingWholeClassesLeavesAModel()
    {
        var (subject, lab) = (Subject.All["auto"], new Lab());
        var (rows, labels) = subject.Data();
        var model = subject.Pipeline(lab).Fit(lab.View(rows, labels));
        int[] Predicted(double fromLabel) =>
            lab.Predict(
                Lab.Reload(
                    model.WithChoquetKnn(knn =>
                        knn.WithoutRows(Enumerable.Range(0, rows.Length).Where(row => labels[row] >= fromLabel))
                    )
                ),
                rows
            );

        Assert.Equal([0, 1], Predicted(2).Distinct().Order());
        Assert.Equal([0], Predicted(1).Distinct());
    }

    [Theory]
    [MemberData(nameof(Released))]
    public void AModelOfFormatOneCanDoItAll(string fixture)
    {
        var lab = new Lab();
        var knn = Lab.StepOf(
            Lab.Load(
                File.ReadAllBytes(
                    Path.Combine(ReferenceData.RepositoryRoot, "tests", "ChoquetML.Tests", "Fixtures", "format-1", fixture)
                )
            )
        );
        double[][] far =
        [
            [.. Enumerable.Repeat(40.0, ((VectorDataViewType)knn.FeatureColumnType).Size)],
        ];

        var updated = Lab.StepOf(Lab.Reload(knn.WithoutRows([knn.Model.TrainingRows[0]]).WithRows(lab.View(far, [1]))));
        var scored = knn.WithCoverage(0.5).WithOutputNovelty().Transform(lab.View(far));

        Assert.Equal(new Neighbor(knn.Model.TrainingRows[^1] + 1, 0), updated.Model.FindNeighbors(Lab.Floats(far[0]))[0]);
        Assert.Equal(1, scored.GetColumn<float>("Novelty").Single());
        Assert.True(
            knn.Model.IsRegression
                ? float.IsFinite(scored.GetColumn<float>("Upper").Single())
                : scored.GetColumn<string[]>("PredictionSet").Single().Length > 0
        );
    }

    [Fact]
    public void BadRequestsSayWhatToDo()
    {
        var lab = new Lab();
        var model = lab.Classify(
            [
                [0],
                [1],
                [2],
            ],
            [0, 1, 1]
        );
        var texts = lab.Context.Data.LoadFromEnumerable([new Named { Features = [1], Label = "cat" }]);

        Assert.Contains(
            "Row 3 is not in the model",
            Assert.Throws<ArgumentOutOfRangeException>(() => model.WithoutRows([3])).Message
        );
        Assert.Contains("Keep at least one", Assert.Throws<ArgumentException>(() => model.WithoutRows([0, 1, 2])).Message);
        Assert.Contains("'cat'", Assert.Throws<InvalidOperationException>(() => model.WithRows(texts)).Message);
        Assert.Contains("labelColumnName", Assert.ThrowsAny<ArgumentException>(() => model.WithRows(texts, "Kind")).Message);
        Assert.ThrowsAny<ArgumentException>(() =>
            model.WithRows(
                lab.View(
                    [
                        [1, 2],
                    ],
                    [0]
                )
            )
        );
        Assert.Equal(3, model.WithRows(lab.View([])).Model.NumberOfTrainingRows);
    }

    private static byte[] Unpacked(ITransformer model)
    {
        using var zip = new ZipArchive(new MemoryStream(Lab.Zip(model)));
        using var all = new MemoryStream();
        foreach (var entry in zip.Entries)
        {
            using var stream = entry.Open();
            stream.CopyTo(all);
        }

        return all.ToArray();
    }

    private sealed class Named
    {
        [VectorType(1)]
        public float[] Features { get; set; } = [];

        public string Label { get; set; } = "";
    }
}
