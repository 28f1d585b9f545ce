namespace ChoquetML.Tests;

/// <summary>Approximations are chosen by cost, never silent, seeded, and can be refused.</summary>
[Trait("Category", "Statistics")]
public class ApproximationTests
{
    private readonly Lab _lab = new();

    [Theory]
    [InlineData(3000, 3, Computation.Approximate, "estimated from 1,024 of 3,000")]
    [InlineData(80, 25, Computation.Approximate, "weighted Manhattan distance ranks first")]
    [InlineData(1000, 120, Computation.Automatic, "compact measure stands in")]
    public void AnApproximationIsLoggedKeptAndSeeded(int count, int features, Computation computation, string note)
    {
        var (rows, classes) = Problem(count, features);
        ChoquetKnnTransformer Fit(int seed) => _lab.Classify(rows, classes, new() { Computation = computation, Seed = seed });
        var loaded = Lab.StepOf(Lab.Reload(Fit(1)));

        Assert.Contains(_lab.Notes, line => line.Contains(note));
        Assert.Empty(_lab.Warnings);
        Assert.Contains(loaded.Model.Approximations, sentence => sentence.Contains(note));
        Assert.False(loaded.Model.IsExact);
        Assert.Equal(ModelFormat.PayloadOf(loaded), ModelFormat.PayloadOf(Fit(1)));
        Assert.NotEqual(ModelFormat.PayloadOf(loaded), ModelFormat.PayloadOf(Fit(2)));
        Assert.Equal(new Neighbor(7, 0), loaded.Model.FindNeighbors(Lab.Floats(rows[7]))[0]);
    }

    [Fact]
    public void SampledRowsEstimateGamma()
    {
        var (rows, classes) = Problem(3000, 3);
        Near.Equal(
            _lab.Classify(rows, classes).Model.Measure.ToTable(),
            _lab.Classify(rows, classes, new() { Computation = Computation.Approximate }).Model.Measure.ToTable(),
            0.02
        );
    }

    [Fact]
    public void ExactIsExactWhereTheDefaultWouldApproximate()
    {
        var (rows, classes) = Problem(1000, 120);
        var model = _lab.Classify(rows, classes, new() { Computation = Computation.Exact }).Model;
        double[][] scaled = [.. rows.Select(Plain.RangeScaler(rows))];
        double Gamma(FeatureSet set) => Plain.Regions(scaled, classes, set).Sum();

        Assert.True(model.IsExact && _lab.Warnings.Count == 0);
        Near.Equal(
            Gamma(FeatureSet.Of(0, 64, 119)) / Gamma(FeatureSet.Of(1, 70)),
            model.Measure[FeatureSet.Of(0, 64, 119)] / model.Measure[FeatureSet.Of(1, 70)],
            0,
            1e-5
        );
    }

    [Theory]
    [InlineData(MeasureKind.Gamma, 12)]
    [InlineData(MeasureKind.Gamma, 40)]
    [InlineData(MeasureKind.Blend, 3)]
    public void ExactIsRefusedWhenMemoryCannotHoldIt(MeasureKind measure, int features)
    {
        var (rows, classes) = Problem(100, features);
        var error = Assert.Throws<InvalidOperationException>(() =>
            KnnFitter.Fit(
                new Core.Common.Models.TrainingRows(
                    new RowMatrix<float>(100, features, Lab.Floats(rows.SelectMany(row => row))),
                    new bool[features],
                    Outcomes.OfClasses(classes, 100)
                ),
                new FitSettings { Computation = Computation.Exact, Measure = measure },
                new Execution { AvailableBytes = 50_000 }
            )
        );
        Assert.Contains("Allow approximation", error.Message);
    }

    [Fact]
    public void DataThatIsNearlyAllTiesStaysExactAndEveryTieVotes()
    {
        double[][] rows = new Random(1).Rows(60_000, 3, levels: 2);
        int[] classes = [.. rows.Select((row, i) => i % 4 == 0 ? 1 : (int)row[0])];
        var model = _lab.Classify(rows, classes, new() { Smoothing = 0 });
        Assert.True(model.Model.IsExact);

        // Only the first feature tells classes apart, so all rows that agree on it are at distance 0.
        Near.Equal(
            Enumerable.Range(0, rows.Length).Where(i => rows[i][0] == 0).Average(i => classes[i]),
            _lab.Score(model, [0, 0, 0])[0][1],
            1e-6
        );
    }

    [Fact]
    public void TooManyFeaturesAreRefusedBeforeAnyRowIsRead() =>
        Assert.Contains(
            "20,000",
            Assert.Throws<ArgumentOutOfRangeException>(() => _lab.Classify(new Random(1).Rows(2, 20_001), [0, 1])).Message
        );

    [ReferenceTheory]
    [InlineData("wdbc")]
    [InlineData("ionosphere")]
    [InlineData("sonar")]
    public void TheShortlistFindsNearlyAllExactNeighbors(string name)
    {
        var data = NumericCsv.Read(ReferenceData.Dataset($"large/{name}.csv"));
        var inTest = data.Rows.Zip(data.Classes).Index().ToLookup(pair => pair.Index % 5 == 0, pair => pair.Item);
        int[][] Neighbors(Computation computation)
        {
            var options = new ChoquetKnnTrainer.Options
            {
                Computation = computation,
                Ties = TieRule.First,
                OutputNeighbors = true,
            };
            var model = _lab.Classify(
                [.. inTest[false].Select(pair => pair.First)],
                [.. inTest[false].Select(pair => pair.Second)],
                options
            );
            return [.. model.Transform(_lab.View([.. inTest[true].Select(pair => pair.First)])).GetColumn<int[]>("NeighborRows")];
        }

        Assert.InRange(
            Neighbors(Computation.Exact)
                .Zip(Neighbors(Computation.Approximate))
                .Average(pair => pair.First.Intersect(pair.Second).Count() / 5.0),
            0.98,
            1
        );
    }

    private static (double[][] Rows, int[] Classes) Problem(int count, int features)
    {
        double[][] rows = new Random(count).Rows(count, features);
        return (rows, [.. rows.Select(row => row[0] > row[1] ? 1 : 0)]);
    }
}
